//! `cfg` and `cfg_attr`, on each macro and each part. `test` holds here, and `any()` never does.

use ooo_runtime::{Error, Regime, language, machine, semigroup};

use super::evaluate;

/// The `max_len` that a declaration was given, as its `new` reports it.
fn max_len<E>(new: fn(u64) -> Result<E, Error>) -> Option<u64> {
    match new(u64::MAX) {
        Err(Error::TooLong { max, .. }) if max < 1 << 48 => Some(max),
        _ => None,
    }
}

#[test]
fn a_cfg_on_any_part_removes_the_whole_declaration() {
    language! {
        #[cfg(not(test))]
        struct Either = "a";
        #[cfg(test)]
        struct Either = "b";
        #[cfg(test)]
        #[cfg(any())]
        struct Either = "c";
    }
    semigroup! {
        #[cfg(not(test))]
        struct Product;
        enum Element { Absent => [Absent] }

        struct Product;
        #[cfg(not(test))]
        type Element = syntactic_monoid("a");

        #[cfg(test)]
        struct Product;
        #[cfg(test)]
        enum Element { Present => [Present] }
    }
    machine! {
        struct Lamp;
        enum Light { On }
        enum Switch { Flip }
        match { _ => On }

        struct Lamp; #[cfg(any())] enum Light { Off } enum Switch { Flip } match { _ => Off }
        struct Lamp; enum Light { Off } #[cfg(any())] enum Switch { Flip } match { _ => Off }
        struct Lamp; enum Light { Off } enum Switch { Flip } #[cfg(any())] match { _ => Off }

        struct Door; enum State { Shut } enum Event { Push } #[cfg(test)] match { _ => Shut }
    }
    assert!(evaluate(Either::new(1), b"b"));
    assert_eq!(evaluate(Product::new(1), &Element::ALL), Element::Present);
    assert_eq!(evaluate(Lamp::new(1), &Switch::ALL), Light::On);
    assert_eq!(evaluate(Door::new(1), &Event::ALL), State::Shut);
}

#[test]
fn a_declaration_that_is_switched_off_may_have_any_mistake() {
    language! {
        #[cfg(any())] struct Kept = "(";
        #[cfg(any())] #[ooo(require = constant)] struct Kept = "a*b*a*";
        #[cfg(any())] #[ooo(unknown)] struct Kept<T> = PATTERN;
        #[cfg_attr(test, cfg(any()))] struct Kept = "(";
        #[cfg_attr(any(), ooo(require = constant, unknown), cfg(any()))] struct Kept = "a*b*a*";
    }
    semigroup! {
        struct Product;
        #[cfg(false)]
        enum Element { A => [B, A], B => [A, A] }

        struct Product;
        #[cfg_attr(test, cfg_attr(test, cfg(any())))]
        type Element = syntactic_monoid("(a{257})*");
    }
    machine! {
        struct Lamp;
        enum Light { Off, On }
        #[cfg(any())]
        enum Switch { Flip }
        match { (Off, Flip) => Dim }
    }
    assert_eq!(Kept::REGIME, Regime::Logarithmic);
}

#[test]
fn an_option_holds_where_its_condition_does() {
    language! {
        #[cfg_attr(test, ooo(max_len = 1))]
        struct Holds = "a*";

        #[cfg_attr(target_os = "none", ooo(max_len = 2))]
        struct Fails = "a*";

        #[cfg_attr(not(test), ooo(max_len = 3))]
        #[cfg_attr(test, ooo(max_len = 4))]
        struct Either = "a*";

        #[cfg_attr(test, cfg_attr(any(), ooo(max_len = 5)), cfg_attr(all(), ooo(max_len = 6)))]
        #[cfg_attr(any(), cfg_attr(test, ooo(max_len = 7)))]
        struct Nested = "a*";

        #[ooo(alphabet = "ab")]
        #[cfg(test)]
        #[cfg_attr(true, ooo(search), allow(non_camel_case_types), ooo(max_len = 8),)]
        struct several = "aa";
    }
    semigroup! {
        #[cfg_attr(test, ooo(max_len = 9, alphabet = "a"))]
        struct Words;
        type Word = syntactic_monoid("a*");
    }
    machine! {
        #[cfg_attr(any(), ooo(max_len = 10))]
        #[cfg_attr(all(test, not(any())), ooo(max_len = 11))]
        struct Lamp;
        enum Light { Off }
        enum Switch { Flip }
        match { _ => Off }
    }
    assert_eq!(max_len(Holds::new), Some(1));
    assert_eq!(max_len(Fails::new), None);
    assert_eq!(max_len(Either::new), Some(4));
    assert_eq!(max_len(Nested::new), Some(6));
    assert_eq!(max_len(several::new), Some(8));
    assert!(evaluate(several::new(3), b"baa") && several::REPORT.contains("over \"ab\""));
    assert_eq!((max_len(Words::new), Word::of(b"b")), (Some(9), None));
    assert_eq!(max_len(Lamp::new), Some(11));
}

#[test]
fn derives_and_deprecations_may_be_conditional() {
    machine! {
        #[cfg_attr(test, derive(Clone, Debug))]
        struct Lamp;
        #[cfg_attr(test, derive(Copy, Default))]
        #[cfg_attr(all(), repr(u16))]
        enum Light { Off, #[cfg_attr(test, default)] On, #[cfg_attr(all(), deprecated)] Dim }
        #[cfg_attr(any(), derive(Unknown))]
        enum Switch { #[cfg_attr(any(), cfg(any()))] Flip }
        match { _ => On }
    }
    assert_eq!(evaluate(Lamp::new(1).clone(), &Switch::ALL), Light::default());
    assert_eq!(size_of::<Light>(), 2);
}

#[test]
fn a_condition_can_come_through_the_fragments_of_another_macro() {
    macro_rules! declare {
        ($never:meta, $always:meta, $option:meta, $whole:meta, $off:meta, $system:literal) => {
            language! {
                #[cfg($never)] struct First = "(";
                #[$off] struct First = "(";
                #[cfg(target_os = $system)] struct First = "(";
                #[cfg($always)] #[cfg_attr($always, $option)] struct First = "a*";

                #[$whole] #[cfg_attr(target_os = $system, $option)] struct Second = "a*";
            }
        };
    }
    declare!(any(), test, ooo(max_len = 1), cfg_attr(test, ooo(max_len = 2)), cfg(any()), "none");
    assert_eq!([max_len(First::new), max_len(Second::new)], [Some(1), Some(2)]);
}

#[test]
fn a_conditional_declaration_may_end_a_block_and_go_unused() {
    let answer = {
        {
            language! { #[cfg(test)] struct Unused = "a"; }
        }
        language! { #[cfg(test)] struct Used = "a" }
        evaluate(Used::new(1), b"a")
    };
    assert!(answer);
}
