//! Reaches the macros only through a crate that renames and re-exports them.

use facade::{Error, Evaluator};

facade::rule!(Pair, "aa");
facade::semigroup! { struct Words; type Word = syntactic_monoid("a*"); }
facade::machine! { struct Lamp; enum Light { Off, On } enum Switch { Press } match { _ => On } }
facade::patterns! { enum Rule { Pair = "aa" } }

fn evaluate<E: Evaluator>(mut check: E, word: &[E::Letter]) -> Result<E::Answer, Error> {
    check.push_slice(0, word)?;
    check.finish()
}

fn main() -> Result<(), Error> {
    assert!(evaluate(facade::OneBurst::new(3)?, b"aba")?);
    assert!(evaluate(Pair::new(3)?, b"baa")?);
    assert!(!evaluate(facade::language!("a*").start(1)?, b"b")?);
    assert_eq!(Some(evaluate(Words::new(2)?, &Word::ALL)?), Word::of(b"b"));
    assert_eq!(evaluate(Lamp::new(1)?, &[Switch::Press])?, Light::On);

    let mut scan = Rule::set().scan();
    scan.push_slice(0, b"baa")?;
    assert!(scan.take_matches().map(|found| (found.pattern, found.end)).eq([(Rule::Pair, 3)]));
    Ok(())
}
