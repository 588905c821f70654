//! Element, state and event types, and what tables and arms mean.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use ooo_runtime::{Error, Evaluator, machine, semigroup};
use support::dice::Dice;
use support::words::chunks;

use crate::delivery::{deliver, words};
use crate::subjects::job_counts::{Event, State};
use crate::subjects::{Latch, Op, Reference};

semigroup! {
    #[ooo(alphabet = "ab")]
    pub struct Abba;
    pub type Element = syntactic_monoid("a*bba*");

    #[ooo(alphabet = "ab")]
    pub struct NonemptyAbba;
    pub type Nonempty = syntactic_semigroup("a*bba*");
}

/// The answer for a word that comes in shuffled chunks.
fn shuffled<E: Evaluator>(start: fn(u64) -> Result<E, Error>, word: &[E::Letter]) -> E::Answer {
    let mut check = start(word.len() as u64).unwrap();
    deliver(&mut check, word, &chunks(&mut Dice::seeded(word.len() as u64), word.len()));
    check.finish().unwrap()
}

#[test]
fn all_is_in_declared_order_and_each_value_prints_as_its_name() {
    fn names<T: Copy + Ord + Hash + Debug + Display, const N: usize>(all: [T; N]) -> [String; N] {
        assert!(all.is_sorted_by(|a, b| a < b));
        all.map(|value| value.to_string())
    }
    assert_eq!(names(Op::ALL), ["Keep", "Set", "Reset"]);
    assert_eq!(names(State::ALL), ["New", "Queued", "Running", "Done", "Invalid"]);
    assert_eq!(names(Event::ALL), ["Queue", "Start", "Log", "Finish"]);
    assert_eq!(names(Element::ALL), ["", "a", "b", "ab", "ba", "bb", "aba"]);
    assert_eq!(names(Nonempty::ALL), ["a", "b", "ab", "ba", "bb", "aba"]);
    assert_eq!(format!("{:>5}|{:?}|{:?}", Op::Set, Op::Set, Element::ALL[3]), "  Set|Set|[ab]");
}

#[test]
fn the_left_factor_is_the_earlier_letter() {
    for pair in words(&Op::ALL, 2) {
        assert_eq!(Some(pair[0] * pair[1]), Latch::expected(&pair));
    }
}

#[test]
fn words_have_one_element_exactly_when_no_context_tells_them_apart() {
    let regex = regex::bytes::Regex::new("^a*bba*$").unwrap();
    let up_to = |longest| (0..=longest).flat_map(|len| words(b"ab", len)).collect::<Vec<_>>();
    let contexts = up_to(2);
    let behaviour = |word: &[u8]| -> Vec<bool> {
        let sides =
            contexts.iter().flat_map(|u| contexts.iter().map(move |v| [u, word, v].concat()));
        sides.map(|whole| regex.is_match(&whole)).collect()
    };
    for x in up_to(4) {
        let element = Element::of(&x).unwrap();
        assert_eq!(behaviour(element.to_string().as_bytes()), behaviour(&x));
        let letters: Vec<_> = x.chunks(1).flat_map(Element::of).collect();
        assert_eq!(shuffled(Abba::new, &letters), element);
        for y in up_to(4) {
            let other = Element::of(&y).unwrap();
            assert_eq!(element == other, behaviour(&x) == behaviour(&y), "{x:?} {y:?}");
            assert_eq!(Some(element * other), Element::of(&[&x[..], &y].concat()));
        }
    }
}

#[test]
fn of_gives_none_outside_the_alphabet_and_for_an_empty_word_without_an_element() {
    assert_eq!([Element::of(b"c"), Element::of(b"abc")], [None; 2]);
    assert_eq!(Nonempty::of(b""), None);
    assert_eq!(Nonempty::of(b"aaabb").unwrap().to_string(), "bb");
}

#[test]
fn a_syntactic_type_takes_search_and_prints_odd_bytes_as_escapes() {
    semigroup! {
        #[ooo(search)]
        struct Lines;
        type Seen = syntactic_monoid(b"\n");
    }
    assert_eq!(Seen::ALL.map(|element| element.to_string()), ["", r"\n"]);
    assert_eq!([Seen::of(b"ab"), Seen::of(b"a\nb")], Seen::ALL.map(Some));
}

#[test]
fn a_syntactic_type_reads_a_byte_string_as_utf8_where_unicode_is_on() {
    semigroup! { struct Accents; type Accent = syntactic_monoid(b"(?u)\xC3\xA9*"); }
    assert_eq!(Accent::of("éé".as_bytes()), Accent::of("é".as_bytes()));
    assert_ne!(Accent::of("é".as_bytes()), Accent::of(b"x"));
    assert_eq!(Accent::of("Ã©".as_bytes()), Accent::of(b"x"));
}

#[test]
fn one_element_or_one_state_is_enough() {
    semigroup! { struct Trivial; enum Unit { One => [One] } }
    machine! { struct Still; enum Rest { Here } enum Time { Tick } match { (..) => Here } }
    for len in [0, 1, 3000] {
        assert_eq!(shuffled(Trivial::new, &vec![Unit::One; len]), Unit::One * Unit::One);
        assert_eq!(shuffled(Still::new, &vec![Time::Tick; len]), Rest::Here);
    }
}

#[test]
fn arms_mean_what_they_mean_to_rust() {
    macro_rules! check {
        ($({ $($arms:tt)* })*) => {$({
            use {Key::*, Mode::*};
            machine! {
                struct Editor;
                enum Mode { Normal, Insert, Visual, Unreached }
                enum Key { Escape, I, V, Other }
                match { $($arms)* }
            }
            #[allow(unreachable_patterns, unused_parens, unused_variables)]
            let step = |mode: Mode, &key: &Key| match (mode, key) { $($arms)* };
            for word in (0..=4).flat_map(|len| words(&Key::ALL, len)) {
                assert_eq!(shuffled(Editor::new, &word), word.iter().fold(Normal, step), "{word:?}");
            }
        })*};
    }
    check! {
        { (_, Escape) => Normal, (Normal, I) => Insert, (_, I | V) => Visual, (Insert, V) => Normal, (mode, _) => mode }
        { | (Normal, I) | (Visual, Other) => Mode::Insert, (Mode::Insert, Key::V) => { Visual } other => (Normal), }
        { (kept @ (Insert | Visual), I) | (kept, Other) => kept, ((Normal), key @ (I | V)) => Insert, (Insert, ..) => Visual, (.., Escape) => Insert, (..) => Normal }
    }
}

#[test]
fn variants_may_be_raw_lowercase_or_named_like_the_generated_items() {
    semigroup! {
        struct First;
        #[allow(non_camel_case_types)]
        enum Name {
            r#type => [r#type, r#type, r#type],
            Output => [Output, Output, Output],
            Error => [Error, Error, Error],
        }
    }
    assert_eq!(shuffled(First::new, &Name::ALL).to_string(), "type");
    assert_eq!(Name::Output * Name::Error, Name::Output);
}

macro_rules! with_256_names {
    ($declare:ident) => {
        $declare! {
        X00 X01 X02 X03 X04 X05 X06 X07 X08 X09 X0A X0B X0C X0D X0E X0F
        X10 X11 X12 X13 X14 X15 X16 X17 X18 X19 X1A X1B X1C X1D X1E X1F
        X20 X21 X22 X23 X24 X25 X26 X27 X28 X29 X2A X2B X2C X2D X2E X2F
        X30 X31 X32 X33 X34 X35 X36 X37 X38 X39 X3A X3B X3C X3D X3E X3F
        X40 X41 X42 X43 X44 X45 X46 X47 X48 X49 X4A X4B X4C X4D X4E X4F
        X50 X51 X52 X53 X54 X55 X56 X57 X58 X59 X5A X5B X5C X5D X5E X5F
        X60 X61 X62 X63 X64 X65 X66 X67 X68 X69 X6A X6B X6C X6D X6E X6F
        X70 X71 X72 X73 X74 X75 X76 X77 X78 X79 X7A X7B X7C X7D X7E X7F
        X80 X81 X82 X83 X84 X85 X86 X87 X88 X89 X8A X8B X8C X8D X8E X8F
        X90 X91 X92 X93 X94 X95 X96 X97 X98 X99 X9A X9B X9C X9D X9E X9F
        XA0 XA1 XA2 XA3 XA4 XA5 XA6 XA7 XA8 XA9 XAA XAB XAC XAD XAE XAF
        XB0 XB1 XB2 XB3 XB4 XB5 XB6 XB7 XB8 XB9 XBA XBB XBC XBD XBE XBF
        XC0 XC1 XC2 XC3 XC4 XC5 XC6 XC7 XC8 XC9 XCA XCB XCC XCD XCE XCF
        XD0 XD1 XD2 XD3 XD4 XD5 XD6 XD7 XD8 XD9 XDA XDB XDC XDD XDE XDF
        XE0 XE1 XE2 XE3 XE4 XE5 XE6 XE7 XE8 XE9 XEA XEB XEC XED XEE XEF
        XF0 XF1 XF2 XF3 XF4 XF5 XF6 XF7 XF8 XF9 XFA XFB XFC XFD XFE XFF
        }
    };
}

/// Lengths around the stretches in which a slice of enums is copied.
const LENGTHS: [usize; 7] = [1, 255, 1023, 1024, 1025, 2049, 10_000];

fn random<T: Copy>(all: &[T], len: usize) -> Vec<T> {
    let mut dice = Dice::seeded(len as u64);
    (0..len).map(|_| dice.pick(all)).collect()
}

#[test]
fn a_table_may_have_256_elements_and_no_identity() {
    macro_rules! right_zero {
        ($($name:ident)*) => { right_zero!([$($name),*] $($name)*); };
        ($row:tt $($name:ident)*) => { semigroup! { struct Last; enum Byte { $($name => $row),* } } };
    }
    with_256_names!(right_zero);
    assert_eq!(Last::SEMIGROUP_SIZE, Some(256));
    assert!(matches!(Last::new(0).unwrap().finish(), Err(Error::Empty { .. })));
    for byte in Byte::ALL {
        assert_eq!((shuffled(Last::new, &[Byte::XFF, byte]), Byte::X80 * byte), (byte, byte));
    }
}

#[test]
fn a_syntactic_monoid_may_have_256_elements() {
    semigroup! {
        #[ooo(alphabet = "a")]
        struct Cyclic;
        type Power = syntactic_monoid("(a{256})*");
    }
    assert_eq!(Power::of(&[b'a'; 511]), Some(Power::ALL[255]));
    for word in LENGTHS.map(|len| random(&Power::ALL, len)) {
        let exponent: usize = word.iter().map(|power| power.to_string().len()).sum();
        assert_eq!(shuffled(Cyclic::new, &word).to_string(), "a".repeat(exponent % 256));
    }
}

#[test]
fn a_machine_may_have_256_states_and_events_and_take_long_slices() -> Result<(), Error> {
    // The first event that is not X00 is held, until it comes again.
    macro_rules! lock {
        ($($name:ident)*) => {
            machine! {
                struct Lock;
                enum Holder { $($name),* }
                enum Request { $($name),* }
                match { $((X00, $name) => $name, ($name, $name) => X00,)* (holder, _) => holder }
            }
        };
    }
    with_256_names!(lock);
    for word in LENGTHS.map(|len| random(&Request::ALL, len)) {
        let step = |holder, &request| match (holder, request as usize) {
            (0, request) => request,
            (holder, request) if holder == request => 0,
            (holder, _) => holder,
        };
        let expected = Holder::ALL[word.iter().fold(0, step)];
        assert_eq!(shuffled(Lock::new, &word), expected);

        let mut check = Lock::new(word.len() as u64)?;
        let mut flow = Lock::stream::<1>();
        flow.set_len(word.len() as u64)?;
        deliver(&mut check, &word, &[1..word.len(), 0..1]);
        deliver(&mut flow, &word, &[1..word.len(), 0..1]);
        assert_eq!([check.finish()?, flow.finish()?], [expected; 2]);
    }
    Ok(())
}
