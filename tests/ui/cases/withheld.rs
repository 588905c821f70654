// What a sound declaration does not give.

use ooo_runtime::{Error, Merge, Regime, language};

language! {
    struct Unnamed = "a*b*a*";

    #[ooo(strategy = blocks)]
    struct Blocks = "a*b*a*";

    #[ooo(require = square_root)]
    struct SquareRoot = "a*";
}

fn needs_clone(_: impl Clone) {}

fn main() -> Result<(), Error> {
    let _ = Unnamed::new(1)?.to_bytes();
    Unnamed::from_bytes(&[])?;
    Blocks::new(1)?.merge(&Blocks::new(1)?)?;
    SquareRoot::new(1)?.merge(&SquareRoot::new(1)?)?;
    Blocks::stream::<1>().merge(&Blocks::stream::<2>())?;
    needs_clone(Unnamed::new_in(1, &mut [])?);
    let _ = Error::Empty {};
    Ok(())
}

fn exhaustive() {
    match Unnamed::REGIME {
        Regime::Constant | Regime::Logarithmic | Regime::SquareRoot | Regime::Linear => {}
    }
}
