use ooo_runtime::{Error, Evaluator, semigroup};

semigroup! {
    struct Game;
    #[derive(Default)]
    enum Hand {
        #[default]
        Rock => [Rock, Paper, Rock],
        Paper => [Paper, Paper, Scissors],
        Scissors => [Rock, Scissors, Scissors],
    }

    struct ShortRow;
    enum Short { A => [A, B], B => [B] }

    struct LongRow;
    enum Long { A => [A, A] }

    struct UnknownProduct;
    enum Unknown { A => [A, B], B => [B, C] }

    struct OtherOwner;
    enum Owned { A => [Short::A] }

    struct NoRow;
    enum Rowless { A, B }

    struct DuplicateVariant;
    enum Duplicate { A => [A, A], A => [A, A] }

    struct NoVariants;
    enum Nothing {}

    struct Reserved;
    enum Everything { ALL => [ALL] }

    struct Conditional;
    enum Sometimes { #[cfg(test)] A => [A] }

    struct UnknownStructure;
    type Group = syntactic_group("a");

    struct BadPattern;
    type Class = syntactic_monoid("[a");
}

fn main() -> Result<(), Error> {
    let mut game = Game::new(2)?;
    game.push_slice(0, &[Hand::default(), Hand::Paper * Hand::Scissors])?;
    match game.finish()? {
        Hand::Rock | Hand::Paper | Hand::Scissors => println!("{}", Hand::ALL.len()),
    }
    ShortRow::new(1)?.push(0, Short::B)?;
    NoRow::new(1)?.push(0, Rowless::B)?;
    DuplicateVariant::new(1)?.push(0, Duplicate::A)?;
    NoVariants::new(0)?.push_slice(0, &Nothing::ALL)?;
    Conditional::new(1)?.push(0, Sometimes::A)?;
    BadPattern::new(1)?.push(0, Class::of(b"a").unwrap())
}
