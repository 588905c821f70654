//! Declarations in odd surroundings. What needs a crate of its own is in tests/consumers.

#![deny(warnings)]

mod conditions;
mod fragments;

use ooo_runtime::{Evaluator, PatternSet, language, machine, patterns, semigroup};

/// Uses every form, and gives a module the function `answers`.
macro_rules! declare_everything {
    () => {
        ::ooo_runtime::language! {
            #[ooo(strategy = runs)]
            pub struct Burst = "a*b*a*";
            #[ooo(strategy = blocks, alphabet = "ab")]
            pub struct InBlocks = "a*b*";
            #[ooo(search, max_len = 9)]
            pub struct Pair = b"aa";
            #[cfg(test)]
            #[cfg_attr(test, ooo(search))]
            pub struct Conditional = b"b";
        }
        ::ooo_runtime::semigroup! {
            pub struct Parity;
            pub enum Bit { Even => [Even, Odd], Odd => [Odd, Even] }

            pub struct Words;
            pub type Word = syntactic_monoid("a*");
        }
        ::ooo_runtime::machine! {
            pub struct Lamp;
            pub enum Light { Off, On }
            pub enum Switch { Flip }
            match { (Off, Flip) => On, (On, Flip) => Off }
        }
        ::ooo_runtime::patterns! {
            #[cfg_attr(test, ooo(once))]
            pub enum Rule { First = "a", Second = b"b" }
        }

        #[test]
        fn every_form_works() {
            use crate::hygiene::evaluate;
            ::std::assert!(evaluate(Burst::new(2), b"ba") && !evaluate(InBlocks::new(2), b"ba"));
            ::std::assert!(evaluate(Pair::new(3), b"baa") && evaluate(Conditional::new(2), b"ab"));
            ::std::assert!(evaluate(::ooo_runtime::language!("ab").start(2), b"ab"));
            ::std::assert_eq!(evaluate(Parity::new(2), &Bit::ALL), Bit::Odd);
            ::std::assert_eq!(evaluate(Words::new(2), &Word::ALL), Word::of(b"ab").unwrap());
            ::std::assert_eq!(evaluate(Lamp::new(1), &Switch::ALL), Light::On);
            ::std::assert_eq!(
                crate::hygiene::search(Rule::set(), b"bab"),
                [Rule::Second, Rule::First]
            );
        }
    };
}

fn evaluate<E: Evaluator>(started: Result<E, ooo_runtime::Error>, word: &[E::Letter]) -> E::Answer {
    let mut check = started.unwrap();
    check.push_slice(0, word).unwrap();
    check.finish().unwrap()
}

/// The pattern of each match.
fn search<Id>(set: &PatternSet<Id>, word: &[u8]) -> Vec<Id> {
    let mut scan = set.scan();
    scan.push_slice(0, word).unwrap();
    scan.take_matches().map(|found| found.pattern).collect()
}

#[allow(dead_code, non_camel_case_types, unused_macros)]
mod beside_names_of_the_prelude {
    struct Result;
    struct Option;
    struct None;
    struct Some;
    struct Ok;
    struct Err;
    struct Vec;
    struct Error;
    struct u8;
    struct u16;
    struct u64;
    struct usize;
    struct bool;
    struct str;
    trait Clone {}
    trait Sized {}
    mod core {}
    mod std {}
    mod fmt {}
    mod ooo_runtime {}
    macro_rules! write {
        () => {};
    }

    declare_everything!();
}

#[allow(dead_code, clippy::upper_case_acronyms)]
mod beside_names_that_the_expansion_uses {
    struct Language;
    struct Starter;
    struct PIECES;
    const MACHINE: () = ();
    const STRATEGY: () = ();
    const LABELS: () = ();
    const MAX_LEN: () = ();
    const WORDS: () = ();
    const VARIANTS: () = ();
    static NEXT: () = ();
    static SET: () = ();

    declare_everything!();
}

mod without_a_prelude {
    #![no_implicit_prelude]

    declare_everything!();
}

#[test]
#[allow(clippy::upper_case_acronyms, clippy::self_named_constructors)]
fn a_type_may_be_named_like_something_that_the_expansion_uses() {
    semigroup! {
        struct MACHINE;
        enum Result { Ok => [Ok, Err], Err => [Err, Err] }

        struct PIECES;
        type NEXT = syntactic_monoid("a*");
    }
    patterns! {
        enum SET { Some = "a", None = "b" }
        enum LABELS { VARIANTS = "a" }
    }
    assert_eq!(search(SET::set(), b"ba"), [SET::None, SET::Some]);
    assert_eq!(search(LABELS::set(), b"a"), LABELS::ALL);
    assert_eq!(evaluate(MACHINE::new(2), &Result::ALL), Result::Err);
    assert_eq!(evaluate(PIECES::new(2), &NEXT::ALL), NEXT::ALL[1]);
}

#[test]
fn a_deprecated_part_gives_no_warning_until_it_is_used() {
    language! { #[deprecated] struct Old = "a"; }
    semigroup! {
        struct Words;
        #[deprecated]
        type Word = syntactic_monoid("a*");
    }
    machine! {
        struct Lamp;
        enum Light { Off, #[deprecated] Dim }
        enum Switch { Flip }
        match { (light, _) => light }
    }
    patterns! { enum Rule { New = "a", #[deprecated] Old = "b" } }
    assert_eq!(search(Rule::set(), b"a"), [Rule::New]);
    assert_eq!(evaluate(Lamp::new(1), &[Switch::Flip]), Light::Off);
    #[expect(deprecated)]
    let old = Old::new(1);
    assert!(evaluate(old, b"a"));
}

#[test]
fn derives_pass_through_and_may_repeat_what_is_given_anyway() {
    machine! {
        #[derive(Clone, Debug)]
        struct Lamp;
        #[derive(Debug, Default, Clone, Copy, PartialEq, core::cmp::Eq)]
        #[repr(u16)]
        #[non_exhaustive]
        enum Light { Off, #[default] On }
        #[derive(Hash)]
        enum Switch { Flip }
        match { _ => On }
    }
    assert_eq!(evaluate(Lamp::new(1).clone(), &Switch::ALL), Light::default());
    assert_eq!(size_of::<Light>(), 2);
}
