//! The usual way: fill a buffer that is already allocated, then match it in order.

use ooo_runtime::dynamic::{self, Strategy};
use regex::bytes::RegexBuilder;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};

use common::recorder::{Peer, Recorder};

/// A declaration's pattern, for the peers and for making it again at run time.
#[derive(Clone, Copy)]
pub struct Language {
    pub pattern: &'static str,
    pub search: bool,
    /// Whether the declaration names one.
    pub strategy: Option<Strategy>,
}

/// Checks a word that is in order.
pub type Matcher<'a> = &'a dyn Fn(&[u8]) -> bool;

#[derive(Clone, Copy, PartialEq)]
pub enum Peers {
    Both,
    DenseOnly,
}

/// Declares a struct with `language!`, and the same pattern as its `LANGUAGE`.
macro_rules! declare {
    ($($name:ident: $kind:ident $pattern:literal $(, $option:ident = $value:tt)?;)*) => {$(
        $crate::peer::declare!(@$kind $name $pattern $($option = $value)?);
        impl $name {
            pub const LANGUAGE: $crate::peer::Language = $crate::peer::Language {
                pattern: match str::from_utf8($pattern) { Ok(text) => text, Err(_) => panic!("not text") },
                search: matches!(stringify!($kind).as_bytes(), b"search"),
                strategy: $crate::peer::declare!(@strategy $($option = $value)?),
            };
        }
    )*};
    (@strategy $(alphabet = $bytes:tt)?) => { None };
    (@strategy strategy = extremes) => { Some(ooo_runtime::dynamic::Strategy::Extremes) };
    (@strategy strategy = blocks) => { Some(ooo_runtime::dynamic::Strategy::Blocks) };
    (@strategy strategy = intervals) => { Some(ooo_runtime::dynamic::Strategy::Intervals) };
    (@whole $name:ident $pattern:literal $($option:tt)*) => {
        ooo_runtime::language! { #[ooo($($option)*)] pub struct $name = $pattern; }
    };
    (@search $name:ident $pattern:literal $($option:tt)*) => {
        ooo_runtime::language! { #[ooo(search, $($option)*)] pub struct $name = $pattern; }
    };
}
pub(crate) use declare;

impl Language {
    /// A search finds nothing and any other pattern matches, so that nobody can stop early.
    pub fn answer(self) -> bool {
        !self.search
    }

    /// The same declaration, but for an alphabet.
    pub fn at_run_time(self) -> dynamic::Language {
        let mut builder = dynamic::Language::builder().unicode(false).search(self.search);
        if let Some(strategy) = self.strategy {
            builder = builder.strategy(strategy);
        }
        builder.build(self.pattern).unwrap()
    }

    /// `text`, with the last byte of each match of a search struck out.
    pub fn without_matches(self, text: &[u8]) -> Vec<u8> {
        let regex = RegexBuilder::new(self.pattern).unicode(false).build().unwrap();
        let mut text = text.to_vec();
        let mut at = 0;
        while let Some(found) = regex.find_at(&text, at).map(|found| found.range()) {
            text[found.end - 1] = b'~';
            at = found.start;
        }
        text
    }

    /// Times each peer, with `fill` putting `len` letters in order.
    pub fn time_peers(
        self,
        recorder: &mut Recorder,
        group: &str,
        row: &str,
        peers: Peers,
        len: usize,
        fill: impl Fn(&mut [u8]),
    ) -> Vec<Peer> {
        let pattern =
            if self.search { self.pattern.into() } else { format!(r"\A(?:{})\z", self.pattern) };
        let regex = RegexBuilder::new(&pattern).unicode(false).build().unwrap();
        let dense = dense::Builder::new()
            .configure(dense::Config::new().start_kind(StartKind::Both))
            .syntax(syntax::Config::new().unicode(false).utf8(false))
            .thompson(thompson::Config::new().utf8(false))
            .build(&pattern)
            .unwrap();
        let anchored = if self.search { Anchored::No } else { Anchored::Yes };
        let by_dense = |word: &[u8]| {
            dense
                .try_search_fwd(&Input::new(word).anchored(anchored).earliest(true))
                .unwrap()
                .is_some()
        };
        let by_regex = |word: &[u8]| regex.is_match(word);

        let mut engines: Vec<(_, Matcher)> = vec![("dense DFA", &by_dense)];
        if peers == Peers::Both {
            engines.push(("regex", &by_regex));
        }
        let mut buffer = vec![1; len];
        let mut timed = Vec::new();
        for (name, matches) in engines {
            let seconds = recorder.time(group, &format!("{row}/{name}"), &self.answer(), || {
                fill(&mut buffer);
                matches(&buffer)
            });
            if let Some(seconds) = seconds {
                timed.push(Peer { name, seconds });
            }
        }
        timed
    }
}
