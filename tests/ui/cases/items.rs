use ooo_runtime::{Error, Evaluator, language, machine, semigroup};

language! { struct Generic<T> = "a"; }
language! { NoKeyword = "a"; }
language! { pub enum WrongKeyword = "a"; }
language! { struct First = "a"; static Later = "b"; }
language! { struct NoEquals "a"; }
language! { struct NoSemicolon = "a" struct Next = "b"; }
language! { struct Twice = "a"; struct Twice = "b"; }

semigroup! { struct NoElements; }
semigroup! { enum NoStruct { E => [E] } }
semigroup! { struct Same; enum Same { E => [E] } }
semigroup! { struct GenericElements; enum Element<T> { E => [E] } }

machine! { struct NoEvents; enum Lonely { Only } match { _ => Only } }
machine! { struct SameEnums; enum Both { A } enum Both { B } match { _ => A } }

mod inner {
    ooo_runtime::semigroup! {
        pub struct Public;
        enum Private { E => [E] }

        pub(crate) struct InCrate;
        type Hidden = syntactic_monoid("a");
    }
}

fn main() -> Result<(), Error> {
    Generic::new(1)?.push(0, b'a')?;
    NoKeyword::new(1)?.push(0, b'a')?;
    WrongKeyword::new(1)?.push(0, b'a')?;
    Later::new(1)?.push(0, b'a')?;
    NoEquals::new(1)?.push(0, b'a')?;
    Next::new(1)?.push(0, b'a')?;
    Twice::new(1)?.push(0, b'a')?;
    NoElements::new(0)?.finish()?;
    Same::new(0)?.finish()?;
    println!("{} {}", NoStruct::E * NoStruct::E, Element::E);
    assert_eq!(NoEvents::new(0)?.finish()?, Lonely::Only);
    assert_eq!(SameEnums::new(0)?.finish()?, Both::A);
    inner::Public::new(0)?.finish()?;
    inner::InCrate::new(0)?.finish()?;
    Ok(())
}
