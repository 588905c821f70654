//! Declarations that another macro writes, with each kind of fragment in each place where it fits.

use ooo_runtime::{language, machine, semigroup};

use super::evaluate;
use crate::delivery::words;

/// Calls a macro once for each list of fragment kinds, each time in a scope of its own. It is given
/// a `$` too, with which to write a macro of its own.
macro_rules! for_each_kind {
    ($check:ident $dollar:tt $([$($kind:ident)*])*) => {$({
        $check!($dollar $($kind)*);
    })*};
}

#[test]
fn a_pattern_and_its_options_can_be_fragments() {
    macro_rules! check {
        ($d:tt $value:ident $word:ident) => {
            macro_rules! declare {
                ($d pattern:$value, $d bytes:$value, $d len:$value, $d flag:$word, $d how:$word) => {
                    language! {
                        #[ooo($d flag, alphabet = $d bytes, max_len = $d len, strategy = $d how)]
                        struct Named = $d pattern;
                    }
                    semigroup! {
                        #[ooo(alphabet = $d bytes, $d flag)]
                        struct Words;
                        type Word = syntactic_monoid($d pattern);
                    }
                    let unnamed = language!($d pattern, max_len = $d len, strategy = $d how, $d flag);
                    assert!(evaluate(unnamed.start(3), b"bab") && unnamed.start(4).is_err());
                };
            }
            declare!("a", b"ab", 3, search, intervals);
            assert!(evaluate(Named::new(3), b"bab") && Named::new(4).is_err());
            assert!(Named::REPORT.contains("`intervals`"));
            assert_eq!((Word::ALL.len(), Word::of(b"c")), (2, None));
        };
    }
    for_each_kind!(check $ [literal ident] [expr expr] [pat pat] [tt path] [literal ty] [expr meta]);
}

#[test]
fn attributes_visibilities_and_whole_options_can_be_fragments() {
    macro_rules! declare {
        ($(#[$attribute:meta] $visible:vis $name:ident [$option:meta] [$other:expr];)*) => {
            language! {$(
                #[$attribute] #[ooo($option, $other)] $visible struct $name = "a+b";
            )*}
            $(assert!(evaluate(language!("a+b", $option, $other).start(2), b"ab"));)*
        };
    }
    declare! {
        #[ooo(search)] Private [max_len = 3] [alphabet = "ab"];
        #[doc = "Seen by the crate."] pub(crate) Shared [require = logarithmic] [max_len = 3];
    }
    assert!(evaluate(Private::new(3), b"abb") && !evaluate(Shared::new(3), b"abb"));
    assert!(Private::new(4).is_err() && Shared::new(4).is_err());
}

#[test]
fn a_variant_can_be_any_fragment_that_can_name_one() {
    macro_rules! check {
        ($d:tt $kind:ident) => {
            macro_rules! declare {
                ($d odd:$kind, $d shut:$kind, $d push:$kind, $d open:$kind) => {
                    semigroup! {
                        struct Parity;
                        enum Bit { Even => [Even, $d odd], Odd => [$d odd, Even] }
                    }
                    machine! {
                        struct Door;
                        enum State { Shut, Open }
                        enum Event { Push, Pull }
                        match { ($d shut, $d push) => $d open, (s @ $d open, $d push) => s, _ => $d shut }
                    }
                };
            }
            declare!(Bit::Odd, Shut, Event::Push, Open);
            assert_eq!(evaluate(Parity::new(2), &Bit::ALL), Bit::Odd);
            assert_eq!(evaluate(Door::new(2), &[Event::Push; 2]), State::Open);
            assert_eq!(evaluate(Door::new(2), &Event::ALL), State::Shut);
        };
    }
    for_each_kind!(check $ [path] [expr] [pat] [pat_param] [ty] [meta]);
}

#[test]
fn types_rows_bodies_and_whole_items_can_be_fragments() {
    macro_rules! declare {
        ($visible:vis, $derive:path, $bit:ty, $row:expr, $monoid:expr, $arm:pat => $body:block, $($item:item)*) => {
            semigroup! {
                $visible struct Parity;
                #[derive($derive, Copy)]
                $visible enum Bit { #[default] Even => $row, Odd => [<$bit>::Odd, Even] }

                $visible struct Words;
                $visible type Word = $monoid;
            }
            machine! { $($item)* match { $arm => $body _ => Shut } }
        };
    }
    declare! {
        pub(crate), Default, Bit, [Even, Odd], syntactic_monoid("a*"),
        (Shut, Push) | (Open, Pull) => { State::Open },
        #[ooo(max_len = 2)] struct Door;
        enum State { Shut, Open }
        enum Event { Push, Pull }
    }
    assert_eq!(evaluate(Parity::new(2), &[Bit::Odd; 2]), Bit::default());
    assert_eq!(Word::ALL.len(), 2);
    assert_eq!(evaluate(Door::new(2), &Event::ALL), State::Open);
    assert!(Door::new(3).is_err());
}

#[test]
fn a_pattern_fragment_stays_one_pattern_as_it_does_in_rust() {
    macro_rules! check {
        ($($arms:tt)*) => {{
            use {Key::*, Mode::*};
            machine! {
                struct Editor;
                enum Mode { X, Y, Z }
                enum Key { P, Q, R }
                match { $($arms)* }
            }
            #[allow(unreachable_patterns, unused_variables)]
            let step = |mode: Mode, &key: &Key| match (mode, key) { $($arms)* };
            for word in (0..=4).flat_map(|len| words(&Key::ALL, len)) {
                let answer = evaluate(Editor::new(word.len() as u64), &word);
                assert_eq!(answer, word.iter().fold(X, step), "{word:?}");
            }
        }};
    }
    macro_rules! with {
        ($modes:pat, $keys:pat) => {
            check!((s @ $modes, P) => s, (Z, k @ $keys) => X, (X, _) | (Z, P) => Y, _ => Z);
        };
    }
    macro_rules! nested {
        ($inner:pat) => {
            with!($inner | Z, Q);
        };
    }
    with!(X | Y, Q | R);
    with! { | Y | Mode::Z, Key::R }
    nested!(X | Y);
}
