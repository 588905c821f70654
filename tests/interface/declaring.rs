//! Patterns, options, constants, and where the declared types can be written.

use std::fmt::Debug;
use std::sync::Mutex;

use ooo_runtime::{
    Borrowed, Capacity, Error, Evaluator, Growing, Inline, Merge, Regime, Storage, Stream,
    language, machine, semigroup,
};

use crate::delivery::words;
use crate::subjects::{CountsExact, IntervalsTable, Latch, Sum, job_counts::Job};

language! {
    /// At most one burst of b's.
    pub struct OneBurst = "a*b*a*";

    #[ooo(require = constant)]
    pub struct TransportStream = br"(?s)(\x47.{187})*";

    #[ooo(search)]
    pub struct Leak = br"password=[0-9a-z]{4}";

    #[ooo(search, alphabet = "ab", max_len = 1000)]
    pub struct Bounded = "aa";
}

/// The answer when the letters come one by one, last first.
fn backwards<E: Evaluator>(
    start: impl Fn(u64) -> Result<E, Error>,
    word: &[E::Letter],
) -> E::Answer {
    let mut check = start(word.len() as u64).unwrap();
    for (position, &letter) in word.iter().enumerate().rev() {
        check.push(position as u64, letter).unwrap();
    }
    check.finish().unwrap()
}

#[test]
fn a_literal_means_what_it_means_to_regex() {
    macro_rules! check {
        ($($pattern:literal $(, $search:ident)? => $reference:literal;)*) => {$(
            let regex = regex::bytes::Regex::new($reference).unwrap();
            for word in (0..=4).flat_map(|len| words(b"aK \n\xC3\xA9", len)) {
                let answer = backwards(|len| language!($pattern $(, $search)?).start(len), &word);
                assert_eq!(answer, regex.is_match(&word), "{} on {word:?}", $reference);
            }
        )*};
    }
    check! {
        "" => "^$";
        "", search => "";
        "[a&&b]" => "[a&&b]";
        ".." => "^..$";
        b".." => "(?-u)^..$";
        r"[^\pL]" => r"^[^\pL]$";
        "(?i)k|\u{e9}+" => "^(?i:k|é+)$";
        b"\xC3.|\\xA9" => r"(?-u)^(\xC3.|\xA9)$";
        b"(?u)a\xC3\xA9+" => "^aé+$";
        r"(?m)^a$", search => "(?m)^a$";
        r"(?-u:\b)K\z", search => r"(?-u:\b)K\z";
    }
}

#[test]
fn a_dot_ranges_over_the_alphabet() {
    let start = |len| language!(b"\xFF.*\x00", alphabet = b"\x00\xFF").start(len);
    assert!(backwards(start, b"\xFF\x00\xFF\x00"));
    assert!(!backwards(start, b"\xFF\x00\xFF"));
}

#[test]
fn the_expression_form_is_a_zero_sized_value_that_can_be_used_again() -> Result<(), Error> {
    let pattern = language!("a.*b", alphabet = "ab", require = constant, max_len = 3,);
    assert_eq!(size_of_val(&pattern), 0);
    assert!(backwards(|len| pattern.start(len), b"abb"));
    assert!(matches!(pattern.start(4), Err(Error::TooLong { len: 4, max: 3, .. })));
    let mut flow = pattern.stream::<1>();
    flow.push(0, b'b')?;
    assert_eq!(flow.decided(), Some(false));
    Ok(())
}

#[test]
fn a_record_format_is_checked_at_any_length() {
    let mut packets = [[0x47; 188]; 3].concat();
    packets[187] = 0xFF;
    assert!(backwards(TransportStream::new, &packets));
    assert!(!backwards(TransportStream::new, &packets[1..]));
    packets[376] = 0;
    assert!(!backwards(TransportStream::new, &packets));
}

#[test]
fn the_constants_are_those_of_the_literature() {
    use Regime::{Constant, Linear, Logarithmic, SquareRoot};
    language! {
        #[ooo(alphabet = "ab")] struct Alternating = "(ab)*";
        #[ooo(alphabet = "ab")] struct Burst = "a*b*a*";
        #[ooo(alphabet = "ab")] struct LastRun = ".*ab(bb)*a*";
        #[ooo(alphabet = "ab", require = square_root)] struct LastRunInBlocks = ".*ab(bb)*a*";
        #[ooo(alphabet = "ab", require = square_root)] struct BetterThanAsked = "(ab)*";
    }
    semigroup! {
        #[ooo(alphabet = "ab")] struct AbbaSemigroup; type Nonempty = syntactic_semigroup("a*bba*");
        #[ooo(alphabet = "ab")] struct AbbaMonoid; type Any = syntactic_monoid("a*bba*");
    }
    macro_rules! constants {
        ($name:ident) => {
            ($name::REGIME, $name::LOWER_BOUND, $name::SEMIGROUP_SIZE)
        };
    }
    assert!([Constant, Logarithmic, SquareRoot, Linear].is_sorted_by(|a, b| a < b));
    assert_eq!(constants!(Alternating), (Constant, Constant, Some(5)));
    assert_eq!(constants!(BetterThanAsked), (Constant, Constant, Some(5)));
    assert_eq!(constants!(Burst), (Logarithmic, Logarithmic, Some(6)));
    assert_eq!(constants!(Bounded), (Linear, Linear, Some(5)));
    assert_eq!(constants!(AbbaSemigroup), (Logarithmic, Logarithmic, Some(6)));
    assert_eq!(constants!(AbbaMonoid), (Linear, Linear, Some(7)));
    assert_eq!(constants!(Sum), (Constant, Constant, Some(3)));
    assert_eq!(constants!(Latch), (Logarithmic, Logarithmic, Some(3)));
    assert_eq!((LastRun::REGIME, LastRun::LOWER_BOUND), (Linear, SquareRoot));
    assert_eq!(LastRunInBlocks::REGIME, SquareRoot);
    assert!(LastRun::REPORT.contains("blocks") && LastRun::REPORT.contains(".*ab(bb)*a*"));
    assert_eq!((Job::REGIME, Job::LOWER_BOUND), (Constant, Constant));
    // Its 2¹³ prefixes of 13 letters all act differently.
    assert_eq!(CountsExact::SEMIGROUP_SIZE, None);
}

#[test]
fn max_len_bounds_every_way_to_give_a_length() -> Result<(), Error> {
    let mut check = Bounded::new(2)?;
    check.reset(1000)?;
    check.push_slice(500, &[b'a'; 500])?;
    let mut storage = [u64::MAX; Bounded::words_needed(1000)];
    let mut lent = Bounded::new_in(1000, &mut storage)?;
    lent.push_slice(0, &[b'b'; 500])?;
    check.merge(&lent)?;
    assert!(check.finish()?);

    let refusals = [
        Bounded::new(1001).map(drop),
        Bounded::new_in(1001, &mut [0; 999]).map(drop),
        check.reset(1001),
        Bounded::stream::<1>().set_len(1001),
        Bounded::stream::<1>().push(1000, b'a'),
    ];
    for refusal in refusals {
        assert!(matches!(refusal, Err(Error::TooLong { len: 1001, max: 1000, .. })), "{refusal:?}");
    }
    assert_eq!(Bounded::words_needed(1001), usize::MAX);
    Ok(())
}

#[test]
fn tables_and_machines_take_require_and_max_len() {
    semigroup! {
        #[ooo(require = constant, max_len = 2)]
        struct Last;
        enum Side { Left => [Left, Right], Right => [Left, Right] }
    }
    machine! {
        #[ooo(strategy = intervals)]
        #[ooo(max_len = 2)]
        struct Lamp;
        enum Light { Off, On }
        enum Switch { Flip }
        match { (Off, _) => On, (On, _) => Off }
    }
    assert_eq!(backwards(Last::new, &[Side::Right, Side::Left]), Side::Left);
    assert_eq!(backwards(Lamp::new, &[Switch::Flip]), Light::On);
    assert!(matches!(Last::new(3), Err(Error::TooLong { max: 2, .. })));
    assert!(matches!(Lamp::new(3), Err(Error::TooLong { max: 2, .. })));
}

#[test]
fn every_type_can_be_a_field_or_a_static_and_cross_threads() -> Result<(), Error> {
    #[derive(Clone, Debug)]
    struct Connection {
        check: OneBurst,
        inline: Stream<Leak, Inline<8>>,
        growing: Stream<Leak, Growing>,
    }
    #[derive(Debug)]
    struct Worker<'a>(IntervalsTable<Borrowed<'a>>);
    static FLOW: Mutex<Stream<Leak, Inline<8>>> = Mutex::new(Leak::stream());
    static CHECK: Mutex<Option<OneBurst>> = Mutex::new(None);
    fn shareable(value: &(impl Debug + Send + Sync)) -> String {
        format!("{value:?}")
    }

    std::thread::scope(|scope| {
        scope.spawn(|| FLOW.lock().unwrap().push_slice(9, b"abcd").unwrap());
        scope.spawn(|| FLOW.lock().unwrap().push_slice(0, b"password=").unwrap());
        scope.spawn(|| *CHECK.lock().unwrap() = OneBurst::new(5).ok());
    });
    let check = CHECK.lock().unwrap().take().unwrap();
    let inline = FLOW.lock().unwrap().clone();
    let connection = Connection { check, inline, growing: Leak::stream_with_limit(9) }.clone();
    assert_eq!((connection.inline.decided(), connection.growing.decided()), (Some(true), None));
    assert_eq!(shareable(&connection.check), "OneBurst { len: 5, received: 0, .. }");
    assert!(shareable(&connection).contains("Stream<Leak>"));

    let mut storage = [0; IntervalsTable::words_needed(9)];
    let mut worker = Worker(IntervalsTable::new_in(9, &mut storage)?);
    worker.0.push(8, b'a')?;
    assert!(shareable(&worker).contains("received: 1"));
    Ok(())
}

#[test]
fn the_traits_can_be_named_in_bounds_and_as_objects() -> Result<(), Error> {
    fn restart<S: Storage>(mut check: OneBurst<S>) -> Result<OneBurst<S>, Error> {
        check.reset(2)?;
        Ok(check)
    }
    fn close<C: Capacity>(mut flow: Stream<OneBurst, C>) -> Result<Stream<OneBurst, C>, Error> {
        flow.set_len(2)?;
        Ok(flow)
    }
    let checks: [&mut dyn Evaluator<Letter = u8, Answer = bool>; 4] = [
        &mut restart(OneBurst::new(0)?)?,
        &mut restart(OneBurst::new_in(0, &mut [])?)?,
        &mut close(OneBurst::stream::<0>())?,
        &mut close(OneBurst::stream_with_limit(0))?,
    ];
    for check in checks {
        check.push_slice(0, b"ba")?;
        assert!(check.finish()?);
    }
    Ok(())
}
