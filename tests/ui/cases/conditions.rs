use ooo_runtime::{Error, Evaluator, language, machine, semigroup};

language! {
    #[cfg(all())]
    struct SwitchedOn = "(";

    #[cfg_attr(all(), ooo(serach))]
    struct Unknown = "a";

    #[ooo(max_len = 1)]
    #[cfg_attr(all(), cfg_attr(all(), ooo(max_len = 2)))]
    struct Twice = "a";
}

semigroup! {
    struct OnTheEnum;
    #[cfg_attr(all(), ooo(max_len = 3))]
    enum One { E => [E] }

    struct OnAVariant;
    enum Sometimes { #[cfg_attr(all(), cfg(any()))] E => [E] }
}

machine! {
    struct OnTheMatch;
    enum State { Only }
    enum Event { Tick }
    #[ooo(max_len = 3)]
    match { _ => Only }
}

fn main() -> Result<(), Error> {
    SwitchedOn::new(1)?.push(0, b'a')?;
    Unknown::new(1)?.push(0, b'a')?;
    Twice::new(1)?.push(0, b'a')?;
    OnTheEnum::new(1)?.push(0, One::E)?;
    OnAVariant::new(1)?.push(0, Sometimes::E)?;
    OnTheMatch::new(1)?.push(0, Event::Tick)
}
