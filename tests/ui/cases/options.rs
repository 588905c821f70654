use ooo_runtime::{Error, Evaluator, language, machine, semigroup};

language! {
    #[ooo(serach)]
    struct Unknown = "a";
    #[ooo("search")]
    struct Quoted = "a";
    #[ooo]
    struct Bare = "a";
    #[ooo(search)]
    #[ooo(search)]
    struct Twice = "a";
    #[ooo(search = true)]
    struct WithValue = "a";
    #[ooo(alphabet)]
    struct WithoutValue = "a";
    #[ooo(search max_len = 3)]
    struct WithoutComma = "a";
    #[ooo(alphabet = "aé")]
    struct NotAscii = "a";
    #[ooo(alphabet = "")]
    struct NoLetters = "a";
    #[ooo(require = linear)]
    struct UnknownRegime = "a";
    #[ooo(strategy = "runs")]
    struct QuotedStrategy = "a";
    #[ooo(max_len = 1 << 10)]
    struct Computed = "a";
    #[ooo(max_len = -1)]
    struct Negative = "a";
    struct AfterThePattern = "a", search;
}

semigroup! {
    #[ooo(search)]
    struct Searched;
    enum One { E => [E] }

    struct OnTheEnum;
    #[ooo(max_len = 3)]
    enum Two { E => [E] }

    struct OnAVariant;
    enum Three { #[ooo(search)] E => [E] }

    struct InTheCall;
    type Four = syntactic_monoid("a", alphabet = "ab");
}

machine! {
    #[ooo(alphabet = "ab")]
    struct Lettered;
    enum State { Only }
    enum Event { Tick }
    match { _ => Only }
}

fn main() -> Result<(), Error> {
    Unknown::new(1)?.push(0, b'a')?;
    AfterThePattern::new(1)?.push(0, b'a')?;
    OnTheEnum::new(1)?.push(0, Two::E * Two::E)?;
    OnAVariant::new(1)?.push(0, Three::E)?;
    InTheCall::new(1)?.push(0, Four::of(b"a").unwrap())?;
    let _: State = Lettered::new(0)?.finish()?;
    language!("a", alphabet = 'a').start(1)?.push(0, b'a')
}
