//! One declaration for each macro and strategy, each with a naive reference. All name a strategy,
//! so that a snapshot can show whether two states are equal.

use std::fmt::Debug;
use std::sync::LazyLock;

use ooo_runtime::{Error, Evaluator, Regime, language, semigroup};
use support::dice::Dice;

/// Right answers, found without the library.
pub trait Reference: Evaluator {
    const LETTERS: &[Self::Letter];
    /// `None` for the empty word without an identity.
    fn expected(word: &[Self::Letter]) -> Option<Self::Answer>;
    /// A word whose answer is still open near its end. The fixtures hold these.
    fn typical(len: usize) -> Vec<Self::Letter>;
}

/// The inherent methods of a declared struct, for generic tests.
pub trait Subject: Reference + Clone + Debug + Send + Sync {
    type Lent<'a>: Evaluator<Letter = Self::Letter, Answer = Self::Answer> + Debug + Send + Sync;
    const REGIME: Regime;
    const LOWER_BOUND: Regime;
    const REPORT: &str;
    fn new(len: u64) -> Result<Self, Error>;
    fn new_in(len: u64, storage: &mut [u64]) -> Result<Self::Lent<'_>, Error>;
    fn words_needed(len: u64) -> usize;
    fn reset(&mut self, len: u64) -> Result<(), Error>;
    fn reset_lent(lent: &mut Self::Lent<'_>, len: u64) -> Result<(), Error>;
    fn snapshot_len(&self) -> usize;
    fn write_to(&self, out: &mut [u8]) -> Result<usize, Error>;
    fn to_bytes(&self) -> Vec<u8>;
    fn lent_to_bytes(lent: &Self::Lent<'_>) -> Vec<u8>;
    fn from_bytes(bytes: &[u8]) -> Result<Self, Error>;
    fn from_bytes_in<'a>(bytes: &[u8], storage: &'a mut [u64]) -> Result<Self::Lent<'a>, Error>;
}

macro_rules! subject {
    ($name:ident, $letters:expr, $expected:expr, $typical:expr) => {
        impl Reference for $name {
            const LETTERS: &[Self::Letter] = $letters;
            fn expected(word: &[Self::Letter]) -> Option<Self::Answer> {
                $expected(word)
            }
            fn typical(len: usize) -> Vec<Self::Letter> {
                (0..len).map(|at| $typical(at, len)).collect()
            }
        }

        impl Subject for $name {
            type Lent<'a> = $name<ooo_runtime::Borrowed<'a>>;
            const REGIME: Regime = $name::REGIME;
            const LOWER_BOUND: Regime = $name::LOWER_BOUND;
            const REPORT: &str = $name::REPORT;
            fn new(len: u64) -> Result<Self, Error> {
                $name::new(len)
            }
            fn new_in(len: u64, storage: &mut [u64]) -> Result<Self::Lent<'_>, Error> {
                $name::new_in(len, storage)
            }
            fn words_needed(len: u64) -> usize {
                $name::words_needed(len)
            }
            fn reset(&mut self, len: u64) -> Result<(), Error> {
                $name::reset(self, len)
            }
            fn reset_lent(lent: &mut Self::Lent<'_>, len: u64) -> Result<(), Error> {
                lent.reset(len)
            }
            fn snapshot_len(&self) -> usize {
                $name::snapshot_len(self)
            }
            fn write_to(&self, out: &mut [u8]) -> Result<usize, Error> {
                $name::write_to(self, out)
            }
            fn to_bytes(&self) -> Vec<u8> {
                $name::to_bytes(self)
            }
            fn lent_to_bytes(lent: &Self::Lent<'_>) -> Vec<u8> {
                lent.to_bytes()
            }
            fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
                $name::from_bytes(bytes)
            }
            fn from_bytes_in<'a>(
                bytes: &[u8],
                storage: &'a mut [u64],
            ) -> Result<Self::Lent<'a>, Error> {
                $name::from_bytes_in(bytes, storage)
            }
        }
    };
}

/// Calls a generic function for each subject that can merge.
macro_rules! for_each_merging {
    ($check:ident) => {
        $crate::subjects::call!(
            $check: CountsFlag, CountsProduct, CountsCapped, CountsExact, Extremes, Runs,
            IntervalsTable, IntervalsMaps, Sum, Latch, sorted_runs::Sorted,
            sorted_intervals::Sorted, job_counts::Job, job_extremes::Job, job_runs::Job,
            job_intervals::Job
        )
    };
}

/// Calls a generic function for each subject.
macro_rules! for_each_subject {
    ($check:ident) => {
        $crate::subjects::for_each_merging!($check);
        $crate::subjects::call!($check: Blocks, sorted_blocks::Sorted, job_blocks::Job);
    };
}

macro_rules! call {
    ($check:ident: $($($subject:ident)::+),*) => {{$(
        // A failing test shows its output, and the last line names the culprit.
        println!("{}", stringify!($($subject)::+));
        $check::<$crate::subjects::$($subject)::+>();
    )*}};
}

pub(crate) use {call, for_each_merging, for_each_subject};

macro_rules! pattern {
    ($name:ident, $strategy:ident, $alphabet:literal, $pattern:literal, $typical:expr) => {
        language! {
            #[ooo(alphabet = $alphabet, strategy = $strategy)]
            pub struct $name = $pattern;
        }
        subject!(
            $name,
            $alphabet,
            |word| {
                static REGEX: LazyLock<regex::bytes::Regex> = LazyLock::new(|| {
                    regex::bytes::Regex::new(concat!("^(?:", $pattern, ")$")).unwrap()
                });
                Some(REGEX.is_match(word))
            },
            $typical
        );
    };
}

fn alternating(at: usize, _: usize) -> u8 {
    b"ab"[at % 2]
}

/// Six runs of about one length.
fn six_runs(at: usize, len: usize) -> u8 {
    b"ab"[6 * at / len % 2]
}

/// Two a's meet only at the very end.
fn late_pair(at: usize, len: usize) -> u8 {
    if at + 2 >= len { b'a' } else { b"bbacb"[(at + 4) % 5] }
}

pattern!(CountsFlag, counts, b"ab", "(ab)*", alternating);
pattern!(CountsProduct, counts, b"ab", "a(b*ab*a)*b*b", six_runs);
pattern!(CountsCapped, counts, b"ab", "((b.)*a.(b.)*a.)*(b.)*", six_runs);
pattern!(CountsExact, counts, b"ab", ".{12}a.((b.)*a.(b.)*a.)*(b.)*", six_runs);
pattern!(Extremes, extremes, b"abe", ".*a.*b.*", |at, len| b"ebeaeb"[6 * at / len]);
pattern!(Runs, runs, b"ab", "a*b*a*b*a*b*", six_runs);
pattern!(Blocks, blocks, b"ab", ".*ab(bb)*a*", |at, len| b"ab"[23 * at / len % 2]);
pattern!(IntervalsTable, intervals, b"abc", ".*aa.*", late_pair);
pattern!(IntervalsMaps, intervals, b"abc", ".{8}a[^a]*(a[^a]+)*aa[ab]*", late_pair);

semigroup! {
    #[ooo(strategy = counts)]
    pub struct Sum;
    pub enum Residue { Zero => [Zero, One, Two], One => [One, Two, Zero], Two => [Two, Zero, One] }

    #[ooo(strategy = extremes)]
    pub struct Latch;
    pub enum Op {
        Keep  => [Keep,  Set, Reset],
        Set   => [Set,   Set, Reset],
        Reset => [Reset, Set, Reset],
    }
}

subject!(
    Sum,
    &Residue::ALL,
    |word: &[Residue]| Some(Residue::ALL[word.iter().map(|&x| x as usize).sum::<usize>() % 3]),
    |at, _| Residue::ALL[at * at % 7 % 3]
);
subject!(
    Latch,
    &Op::ALL,
    |word: &[Op]| word.iter().copied().rfind(|&op| op != Op::Keep).or(Some(Op::Keep)),
    |at, len| Op::ALL[7 * at / len % 3]
);

/// The semigroup of `a*b*`, which has no identity.
macro_rules! sorted {
    ($($module:ident: $strategy:ident),*) => {$(
        pub mod $module {
            use super::*;
            use Shape::*;

            semigroup! {
                #[ooo(strategy = $strategy)]
                pub struct Sorted;
                pub enum Shape {
                    A    => [A,    Ab,   Ab,   Zero],
                    B    => [Zero, B,    Zero, Zero],
                    Ab   => [Zero, Ab,   Zero, Zero],
                    Zero => [Zero, Zero, Zero, Zero],
                }
            }

            fn product(word: &[Shape]) -> Option<Shape> {
                let text: String = word.iter().map(|&x| ["a", "b", "ab", "ba"][x as usize]).collect();
                match (text.contains('a'), text.contains('b')) {
                    _ if text.contains("ba") => Some(Zero),
                    (true, true) => Some(Ab),
                    (true, false) => Some(A),
                    (false, true) => Some(B),
                    (false, false) => None,
                }
            }

            subject!(Sorted, &Shape::ALL, product, |at, len| if 3 * at < len { A } else { B });
        }
    )*};
}

sorted!(sorted_runs: runs, sorted_blocks: blocks, sorted_intervals: intervals);

macro_rules! job_machine {
    ($($options:tt)*) => {
        ooo_runtime::machine! {
            #[ooo($($options)*)]
            pub struct Job;
            pub enum State { New, Queued, Running, Done, Invalid }
            pub enum Event { Queue, Start, Log, Finish }
            match {
                (New, Queue) => Queued,
                (Queued, Start) => Running,
                (Running, Log) => Running,
                (Running, Finish) => Done,
                _ => Invalid,
            }
        }
    };
}

/// The same machine as the planner has it. It names no strategy, and so is no `Subject`.
pub mod job_planned {
    job_machine!();
}

macro_rules! job {
    ($($module:ident: $strategy:ident),*) => {$(
        pub mod $module {
            use super::*;
            use {Event::*, State::*};

            job_machine!(strategy = $strategy);

            fn last_state(word: &[Event]) -> Option<State> {
                let are_logs = |events: &[Event]| events.iter().all(|&event| event == Log);
                Some(match word {
                    [] => New,
                    [Queue] => Queued,
                    [Queue, Start, rest @ ..] if are_logs(rest) => Running,
                    [Queue, Start, rest @ .., Finish] if are_logs(rest) => Done,
                    _ => Invalid,
                })
            }

            subject!(Job, &Event::ALL, last_state, |at, len| match at {
                0 => Queue,
                1 => Start,
                _ if at + 1 < len => Log,
                _ => Finish,
            });
        }
    )*};
}

job!(job_counts: counts, job_extremes: extremes, job_runs: runs, job_blocks: blocks, job_intervals: intervals);

/// A typical word of up to 5,000 letters, or one that is a letter or two away from that.
pub fn word<S: Reference>(dice: &mut Dice) -> Vec<S::Letter> {
    let longest = dice.pick(&[4, 40, 600, 5000]);
    let mut word = S::typical(dice.below(longest));
    for _ in 0..dice.below(3).min(word.len()) {
        let anywhere = dice.below(word.len());
        let near_an_end = dice.below(word.len().min(3));
        let place = dice.pick(&[anywhere, near_an_end, word.len() - 1 - near_an_end]);
        word[place] = dice.pick(S::LETTERS);
    }
    word
}

/// What `finish` gives for a complete word, in the form of `Reference::expected`.
pub fn answer<A>(finished: Result<A, Error>) -> Option<A> {
    match finished {
        Err(Error::Empty { .. }) => None,
        other => Some(other.unwrap()),
    }
}
