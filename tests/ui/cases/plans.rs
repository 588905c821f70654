use ooo_runtime::{Error, Evaluator, language, machine, semigroup};

language! {
    #[ooo(require = constant)]
    struct NeedsPositions = "a*b*a*";

    #[ooo(require = constant)]
    struct PassesWithoutUnicode = "(?s)a.*b";

    #[ooo(alphabet = "ab", require = logarithmic)]
    struct PassesWithSquareRoot = ".*ab(bb)*a*";

    #[ooo(alphabet = "ab", require = logarithmic)]
    struct NeedsSquareRootInLanes = "(..)*(aa|bb|ba)ab(abab)*(ba)*";

    #[ooo(alphabet = "ab", require = logarithmic)]
    struct OnlyLogarithmIsProved = "(a*b*){10}";

    #[ooo(require = logarithmic, strategy = intervals)]
    struct PassesWithoutStrategy = "a*b*a*";

    #[ooo(strategy = counts)]
    struct NotCounts = "a*b*";

    #[ooo(alphabet = "ab", strategy = extremes)]
    struct NotExtremes = ".*aa.*";

    #[ooo(alphabet = "ab", strategy = runs)]
    struct NoSink = ".*a";

    #[ooo(alphabet = "ab", strategy = runs)]
    struct TooManyRuns = "(a*b*){10}";

    #[ooo(alphabet = "abc", strategy = blocks)]
    struct NotBlocks = ".*a.*b.*c.*";
}

semigroup! {
    #[ooo(require = constant)]
    struct Latch;
    enum Op { Keep => [Keep, Set, Reset], Set => [Set, Set, Reset], Reset => [Reset, Set, Reset] }
}

machine! {
    #[ooo(strategy = counts)]
    struct Door;
    enum State { Shut, Open }
    enum Event { Push, Pull, Knock }
    match { (_, Push) => Open, (_, Pull) => Shut, (state, Knock) => state }
}

fn main() -> Result<(), Error> {
    NeedsPositions::new(1)?.push(0, b'a')?;
    Latch::new(1)?.push(0, Op::Set)?;
    Door::new(1)?.push(0, Event::Knock)?;
    language!("aa", search, alphabet = "ab", require = square_root).start(1)?.push(0, b'a')
}
