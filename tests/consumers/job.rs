//! The main job, with each form of each macro. It is built in every edition, and against the
//! packages and a git URL.

#![deny(warnings, rust_2018_idioms)]

use ooo_runtime::{Error, Evaluator, Merge, PatternSet, language, machine, patterns, semigroup};

language! {
    #[ooo(strategy = runs)]
    struct OneBurst = "a*b*a*";

    #[ooo(search)]
    struct Leak = br"password=[0-9a-z]{4}";
}

semigroup! {
    struct Parity;
    enum Bit { Even => [Even, Odd], Odd => [Odd, Even] }

    #[ooo(alphabet = "ab")]
    struct Abba;
    type Element = syntactic_monoid("a*bba*");
}

patterns! {
    #[ooo(once)]
    enum Secret { Password = br"password=[0-9a-z]{4}", Key = "BEGIN.*END" }
}

fn main() -> Result<(), Error> {
    let mut front = OneBurst::new(5)?;
    let mut back = OneBurst::new(5)?;
    back.push_slice(3, b"ba")?;
    front.push_slice(0, b"aab")?;
    front.merge(&OneBurst::from_bytes(&back.to_bytes())?)?;
    assert!(front.finish()?);

    let mut text = vec![b'.'; 10_000];
    text[1455..1468].copy_from_slice(b"password=ab12");
    let mut check = Leak::new(10_000)?;
    let mut flow = Leak::stream::<1>();
    let mut scan = Secret::set().scan();
    for (index, packet) in text.chunks(1460).enumerate().rev() {
        check.push_slice(1460 * index as u64, packet)?;
        flow.push_slice(1460 * index as u64, packet)?;
        scan.push_slice(1460 * index as u64, packet)?;
    }
    assert!(check.finish()?);
    assert_eq!(flow.decided(), Some(true));

    // A stored set loads without the `compile` feature.
    let mut loaded = PatternSet::from_bytes(&Secret::set().to_bytes())?.scan();
    loaded.restore(&scan.to_bytes())?;
    assert_eq!(loaded.take_matches().map(|found| found.end).collect::<Vec<_>>(), [1468]);
    assert!(scan.take_matches().map(|found| found.pattern).eq([Secret::Password]));

    let mut check = language!("a.*b", alphabet = "ab").start(2)?;
    check.push_slice(0, b"ba")?;
    assert!(!check.finish()?);

    assert_eq!(Bit::Odd * Bit::Odd, Parity::new(0)?.finish()?);
    assert_eq!(Element::of(b""), Some(Abba::new(0)?.finish()?));

    machine! {
        struct Door;
        enum State { Shut, Open }
        enum Event { Push, Pull }
        match { (_, Push) => Open, (_, Pull) => Shut }
    }
    let mut door = Door::new(2)?;
    door.push(1, Event::Push)?;
    door.push(0, Event::Pull)?;
    assert_eq!(door.finish()?, State::Open);
    Ok(())
}
