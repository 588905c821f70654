use ooo_runtime::{Error, Evaluator, machine};

macro_rules! door {
    ($module:ident, $($arms:tt)*) => {
        mod $module {
            ooo_runtime::machine! {
                pub struct Door;
                pub enum State { Shut, Open }
                pub enum Event { Push, Pull }
                $($arms)*
            }
        }
    };
}

door!(uncovered, match { (Shut, Push) => Open, (Open, Pull) => Shut });
door!(misspelt, match { (Shot, Push) => Open, _ => Shut });
door!(swapped, match { (Push, Shut) => Open, _ => Shut });
door!(unknown_target, match { _ => Ajar });
door!(event_as_target, match { (_, event) => event });
door!(half_bound, match { (state, Push) | (_, Pull) => state });
door!(computed, match { _ => next() });
door!(guarded, match { (_, Push) if true => Open, _ => Shut });
door!(not_a_pair, match { Shut => Open });
door!(triple, match { (Shut, Push, Pull) => Open });
door!(literal, match { (0, _) => Open });
door!(attributed, match { #[cfg(test)] _ => Open });
door!(scrutinee, match (state, event) { _ => Open });
door!(trailing, match { _ => Open } fn extra() {});

machine! {
    struct ManyUncovered;
    enum Digit { D0, D1, D2, D3, D4, D5, D6, D7, D8, D9 }
    enum Key { Up, Down, Clear }
    match { (D0, Up) => D1 }

    struct ManyVariants;
    enum Place { P0, P1, P2, P3, P4, P5, P6, P7, P8, P9 }
    enum Step { Forward }
    match { _ => P10 }

    struct WithFields;
    enum Phase { Idle, Busy(u8) }
    enum Signal { Go }
    match { _ => Idle }

    struct WithDiscriminant;
    enum Level { Low = 1 }
    enum Edge { Rise }
    match { _ => Low }
}

fn main() -> Result<(), Error> {
    let mut door = uncovered::Door::new(1)?;
    door.push(0, uncovered::Event::Push)?;
    assert_eq!(door.finish()?, uncovered::State::Open);
    ManyUncovered::stream::<2>().push_slice(0, &Key::ALL)?;
    assert_eq!(WithFields::new(0)?.finish()?, Phase::Idle);
    Ok(())
}
