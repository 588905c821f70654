//! A program with neither `std` nor an allocator: it would not link if anything needed one.
//! Build it with `-C panic=abort`.

#![no_std]
#![no_main]

#[cfg(not(target_os = "none"))]
mod hosted;
#[cfg(target_os = "none")]
mod unhosted;

use ooo_runtime::{Error, Evaluator, language, machine};

language! {
    #[ooo(strategy = runs)]
    struct OneBurst = "a*b*a*";

    #[ooo(search)]
    struct Pair = b"aa";

    #[ooo(search, max_len = 100)]
    struct ShortPair = b"aa";
}

machine! {
    struct Lamp;
    enum Light { Off, On }
    enum Switch { Flip }
    match { (Off, _) => On, (On, _) => Off }
}

fn evaluate<E: Evaluator>(check: &mut E, word: &[E::Letter]) -> Result<E::Answer, Error> {
    check.push_slice(1, &word[1..])?;
    check.push(0, word[0])?;
    check.finish()
}

fn run() -> Result<(), Error> {
    let mut check = OneBurst::new(3)?;
    assert!(evaluate(&mut check, b"aba")?);
    let mut bytes = [0; 200];
    let written = check.write_to(&mut bytes)?;
    assert!(OneBurst::from_bytes(&bytes[..written])?.finish()?);

    assert!(matches!(Pair::new(3), Err(Error::Storage { available: None, .. })));
    assert!(evaluate(&mut Pair::new_in(3, &mut [0; Pair::words_needed(3)])?, b"baa")?);
    assert!(!evaluate(&mut ShortPair::new(3)?, b"aba")?);
    assert_eq!(evaluate(&mut Lamp::new(3)?, &[Switch::Flip; 3])?, Light::On);

    let mut flow = Pair::stream::<1>();
    flow.set_len(3)?;
    assert!(evaluate(&mut flow, b"aab")?);
    Ok(())
}
