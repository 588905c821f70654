//! One rule set, compiled for each side when a row first needs it.

use std::cell::OnceCell;

#[cfg(feature = "hyperscan")]
use common::hyperscan::Hyperscan;
use common::tally::Tally;
use ooo_runtime::{PatternSet, Scan};

use crate::rules::Rules;
use crate::traffic::Traffic;

pub struct Subject {
    pub rules: Rules,
    shared_patterns: OnceCell<Vec<String>>,
    set: OnceCell<PatternSet>,
    #[cfg(feature = "hyperscan")]
    peer: OnceCell<Hyperscan>,
}

impl Subject {
    pub fn new(rules: Rules) -> Self {
        Self {
            rules,
            shared_patterns: OnceCell::new(),
            set: OnceCell::new(),
            #[cfg(feature = "hyperscan")]
            peer: OnceCell::new(),
        }
    }

    /// The rules that both sides take.
    pub fn patterns(&self) -> &[String] {
        self.shared_patterns.get_or_init(|| {
            let patterns = self.rules.patterns.iter().cloned();
            #[cfg(feature = "hyperscan")]
            let patterns = patterns.filter(|pattern| Hyperscan::takes(pattern));
            patterns.collect()
        })
    }

    pub fn set(&self) -> &PatternSet {
        self.set.get_or_init(|| build(self.patterns(), false))
    }

    #[cfg(feature = "hyperscan")]
    pub fn peer(&self) -> &Hyperscan {
        self.peer.get_or_init(|| Hyperscan::new(self.patterns()))
    }
}

pub fn build(patterns: &[impl AsRef<str>], once: bool) -> PatternSet {
    PatternSet::builder().unicode(false).once(once).build(patterns).unwrap()
}

/// Searches each flow, and takes the matches after every packet.
pub fn search(set: &PatternSet, traffic: &Traffic) -> Tally {
    let mut tally = Tally::default();
    let mut scans = vec![set.scan(); traffic.flows()];
    traffic.deliver(|flow, offset, packet| {
        scans[flow].push_slice(offset, packet).unwrap();
        take_matches(&mut scans[flow], &mut tally);
    });
    for scan in &mut scans {
        scan.set_len(traffic.flow_len()).unwrap();
        take_matches(scan, &mut tally);
        assert!(scan.is_complete());
    }
    tally
}

#[inline]
fn take_matches(scan: &mut Scan, tally: &mut Tally) {
    for found in scan.take_matches() {
        tally.add(found.pattern, found.end);
    }
}

#[cfg(feature = "hyperscan")]
pub fn search_by_peer(peer: &Hyperscan, traffic: &Traffic) -> Tally {
    let mut tally = Tally::default();
    let mut flows: Vec<_> = (0..traffic.flows()).map(|_| peer.open()).collect();
    traffic.deliver(|flow, offset, packet| flows[flow].push(offset, packet, &mut tally));
    for flow in flows {
        flow.close(&mut tally);
    }
    tally
}
