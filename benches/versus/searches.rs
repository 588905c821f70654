//! One search in real text, beside a queue in front of Hyperscan.

use common::inputs::SIZE;
use common::packets::{PACKET_BYTES, Packets, SHORT_PACKET_BYTES};
use common::queue::HYPERSCAN;
use common::real_text;
use common::recorder::{Peer, Recorder};
use ooo_runtime::Declaration;

use crate::delivery::{Flow, through_stream};
use crate::packets::{Bench, Classes, Keywords, Literal, Signatures};
use crate::peer::{Language, Peers};

/// The groups, and their sizes of packets.
pub const GROUPS: [(&str, usize); 2] =
    [("search", PACKET_BYTES), ("short search", SHORT_PACKET_BYTES)];

/// Source code, and then as much prose.
pub fn text() -> Vec<u8> {
    [real_text::source_code(SIZE / 2), real_text::prose(SIZE / 2)].concat()
}

pub fn in_real_text(recorder: &mut Recorder, text: &[u8]) {
    for (group, packet) in GROUPS {
        let bench = &mut Bench { recorder, group, packet, peers: Peers::Both, at_run_time: false };
        let classes = Search { name: "search by classes", sample: b"AB123456C", text };
        classes.time(bench, Classes::LANGUAGE, &Classes::stream());
        let literal = Search { name: "literal", sample: b"password=", text };
        literal.time(bench, Literal::LANGUAGE, &Literal::stream());
        let keywords = Search { name: "8 keywords", sample: b"Union Select", text };
        keywords.time(bench, Keywords::LANGUAGE, &Keywords::stream());
        let name = &format!("{} states", Signatures::machine().states);
        let signatures = Search { name, sample: b"xoxb-123456789012", text };
        signatures.time(bench, Signatures::LANGUAGE, &Signatures::stream());
    }
}

struct Search<'a> {
    name: &'a str,
    /// A match.
    sample: &'a [u8],
    text: &'a [u8],
}

impl Search<'_> {
    /// Times a text with no match, in which nobody can stop early. Each side must also find a match
    /// that lies across two packets.
    fn time<D: Declaration<Letter = u8, Answer = bool>>(
        &self,
        bench: &mut Bench,
        language: Language,
        empty: &Flow<D>,
    ) {
        let clean = language.without_matches(self.text);
        let mut planted = clean.clone();
        let seam = SIZE / 2 / bench.packet * bench.packet;
        planted[seam - self.sample.len() / 2..][..self.sample.len()].copy_from_slice(self.sample);
        let planted = Packets::new(&planted, bench.packet);
        assert!(through_stream(empty.clone(), &planted), "{} is found", self.name);

        let rows_before = bench.recorder.rows.len();
        bench.stream(self.name, language, &clean, empty);
        let seconds = self.time_hyperscan(bench, language, &clean, &planted);
        if let (Some(row), Some(seconds)) = (bench.recorder.rows.get_mut(rows_before), seconds) {
            row.peers.push(Peer { name: HYPERSCAN, seconds });
        }
    }

    #[cfg(feature = "hyperscan")]
    fn time_hyperscan(
        &self,
        bench: &mut Bench,
        language: Language,
        clean: &[u8],
        planted: &Packets,
    ) -> Option<f64> {
        let peer = common::hyperscan::Hyperscan::new(&[language.pattern]);
        let finds = |packets| peer.search(packets).matches > 0;
        assert!(finds(planted), "Hyperscan finds {}", self.name);
        let packets = Packets::new(clean, bench.packet);
        let name = format!("{}/Hyperscan", self.name);
        bench.recorder.time(bench.group, &name, &language.answer(), || finds(&packets))
    }

    #[cfg(not(feature = "hyperscan"))]
    fn time_hyperscan(&self, _: &mut Bench, _: Language, _: &[u8], _: &Packets) -> Option<f64> {
        None
    }
}
