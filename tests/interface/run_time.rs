//! Declarations that are made at run time: their options, their errors and their memory.

use allocation_counter::measure;
use ooo_runtime::dynamic::{Declared, Language, Machine, Semigroup, Strategy, Summary};
use ooo_runtime::{
    BuildError, Error, Evaluator, Growing, Merge, Part, Regime, Stream, language, machine,
};
use support::dice::Dice;

machine! {
    #[ooo(locate, strategy = intervals)]
    struct Job;
    enum State { New, Running, Failed, Unreached }
    enum Event { Start, Log, Stop }
    match {
        #[count]
        (New, Start) => Running,
        (Running, Stop) => New,
        (state, Log) => state,
        _ => Failed,
    }
}

const JOB: [[u8; 3]; 4] = [[1, 0, 2], [2, 1, 0], [2, 2, 2], [2, 3, 2]];
const STATES: [&str; 4] = ["New", "Running", "Failed", "Unreached"];
const EVENTS: [&str; 3] = ["Start", "Log", "Stop"];

fn job(states: Option<[&str; 4]>, events: Option<[&str; 3]>) -> Machine {
    let mut builder = Machine::builder().locate(true).strategy(Strategy::Intervals).count([(0, 0)]);
    if let Some(states) = states {
        builder = builder.states(states);
    }
    if let Some(events) = events {
        builder = builder.events(events);
    }
    builder.build(&JOB).unwrap()
}

#[track_caller]
fn refusal<T: std::fmt::Debug>(built: Result<T, BuildError>) -> String {
    built.unwrap_err().to_string()
}

#[test]
fn a_named_machine_has_the_macros_report_steps_sums_and_snapshots() {
    let declared = job(Some(STATES), Some(EVENTS));
    assert_eq!(declared.report(), Job::REPORT);
    for (state, event) in
        State::ALL.into_iter().flat_map(|state| Event::ALL.map(|event| (state, event)))
    {
        assert_eq!(declared.step(state as u8, event as u8), Some(Job::step(state, event) as u8));
    }
    assert_eq!([declared.step(4, 0), declared.step(0, 3)], [None; 2]);

    let mut by_macro = Job::stream::<2>();
    by_macro.start_at(100, State::Running, 7).unwrap();
    by_macro.push_slice(102, &[Event::Log, Event::Start, Event::Stop]).unwrap();
    let mut stream = declared.stream();
    stream.start_at(100, 1, 7).unwrap();
    stream.push_slice(102, &[1, 0, 2]).unwrap();
    assert_eq!(stream.to_bytes(), by_macro.to_bytes());

    stream.push_slice(100, &[2, 0]).unwrap();
    assert_eq!(stream.prefix(), Ok((105, State::Failed as u8)));
    assert_eq!((stream.try_count(), stream.try_decided_at()), (Ok(8), Ok(Some(104))));
    by_macro.restore(&stream.to_bytes()).unwrap();
    assert_eq!((by_macro.count(), by_macro.decided_at()), (8, Some(104)));

    for unreached in [3, 200] {
        assert!(matches!(declared.stream().start_at(5, unreached, 0), Err(Error::Start { .. })));
    }
}

#[test]
fn only_the_names_that_were_given_are_checked() {
    let exchanged_states = Some(["Running", "New", "Failed", "Unreached"]);
    let exchanged_events = Some(["Stop", "Log", "Start"]);
    for (states, events, is_same) in [
        (None, None, true),
        (Some(STATES), None, true),
        (None, Some(EVENTS), true),
        (exchanged_states, None, false),
        (None, exchanged_events, false),
    ] {
        let declared = job(states, events);
        let stream = declared.stream();
        let evaluator = declared.evaluator(3).unwrap();
        let named = job(Some(STATES), Some(EVENTS));
        let outcomes = [
            stream.clone().restore(&Job::stream::<1>().to_bytes()).is_ok(),
            Job::stream::<1>().restore(&stream.to_bytes()).is_ok(),
            declared.evaluator_from_bytes(&Job::new(3).unwrap().to_bytes()).is_ok(),
            Job::from_bytes(&evaluator.to_bytes().unwrap()).is_ok(),
            named.stream().merge(&stream).is_ok(),
            named.evaluator(3).unwrap().merge(&evaluator).is_ok(),
        ];
        assert_eq!(outcomes, [is_same; 6], "{states:?}, {events:?}");
    }
}

#[test]
fn a_machine_of_256_unnamed_events_is_the_macros_machine_over_bytes() {
    machine! {
        struct Lines;
        enum Kind { Text, Binary }
        type Byte = u8;
        match { #[count] (Text, b'\n') => Text, (Text, 1..) => Text, _ => Binary }
    }
    let mut rows = [[0; 256], [1; 256]];
    rows[0][0] = 1;
    let lines =
        Machine::builder().states(["Text", "Binary"]).count([(0, b'\n')]).build(&rows).unwrap();
    assert_eq!(lines.report(), Lines::REPORT);
    let (mut part, mut by_macro) = (lines.part(), Lines::part());
    part.push_slice(b"a\nb\n\0\n").unwrap();
    by_macro.push_slice(b"a\nb\n\0\n").unwrap();
    assert_eq!((part.finish(), part.try_count()), (Ok(1), Ok(2)));
    assert_eq!(part.to_bytes(), by_macro.to_bytes());
}

#[test]
fn each_option_of_a_language_is_the_macros() {
    language! {
        #[ooo(search, locate, max_len = 100)]
        struct Searched = b"k\xff.";
        #[ooo(count, alphabet = "ab", require = square_root)]
        struct Counted = ".*ab(bb)*a*";
        struct Bytewise = b"a.*b";
    }
    let searched =
        Language::builder().search(true).locate(true).max_len(100).build_bytes(b"k\xff.").unwrap();
    let counted = Language::builder().count(true).alphabet("ab").require(Regime::SquareRoot);
    let counted = counted.build(".*ab(bb)*a*").unwrap();
    let bytewise = Language::builder().unicode(false).build("a.*b").unwrap();
    let reports = [searched.report(), counted.report(), bytewise.report()];
    assert_eq!(reports, [Searched::REPORT, Counted::REPORT, Bytewise::REPORT]);
    assert_eq!(searched.stream().to_bytes(), Searched::stream::<0>().to_bytes());
    assert_eq!(counted.stream().to_bytes(), Counted::stream::<0>().to_bytes());

    assert!(matches!(searched.evaluator(101), Err(Error::TooLong { max: 100, .. })));
    assert!(matches!(searched.stream().push(100, b'k'), Err(Error::TooLong { max: 100, .. })));
    assert!(matches!(
        counted.stream().push(3, b'c'),
        Err(Error::NotInAlphabet { position: 3, .. })
    ));
    assert!(matches!(counted.stream_with_limit(0).push(3, b'a'), Err(Error::TooManyGaps { .. })));
}

#[test]
fn a_semigroup_multiplies_as_its_table_says_and_may_lack_an_identity() {
    let latch = [[0, 1, 2], [1, 1, 2], [2, 1, 2]];
    let declared = Semigroup::new(&latch).unwrap();
    for (x, row) in (0..).zip(latch) {
        assert_eq!([0, 1, 2].map(|y| declared.multiply(x, y)), row.map(Some));
    }
    assert_eq!([declared.multiply(3, 0), declared.multiply(0, 3)], [None; 2]);
    assert_eq!(declared.evaluator(0).unwrap().finish(), Ok(0));
    assert!(matches!(
        declared.part().push_slice(&[0, 3]),
        Err(Error::NotInAlphabet { position: 1, .. })
    ));

    // The empty word's answer has the number after the last of these.
    let first_wins: Vec<_> = (0..=u8::MAX).map(|x| [x; 256]).collect();
    let declared = Semigroup::new(&first_wins).unwrap();
    let mut part = declared.part();
    assert!(matches!(part.finish(), Err(Error::Empty { .. })));
    part.push_slice(&[255, 0]).unwrap();
    assert_eq!((part.finish(), declared.multiply(254, 255)), (Ok(255), Some(254)));
}

#[test]
fn a_mistake_is_refused_in_the_macros_words() {
    let hands = Semigroup::builder().elements(["Rock", "Paper", "Scissors"]);
    assert_eq!(
        refusal(hands.build(&[[0, 1, 0], [1, 1, 2], [0, 2, 2]])),
        "the table is not associative: (Rock · Paper) · Scissors = Scissors, but Rock · (Paper · Scissors) = Rock"
    );
    let language = Language::builder;
    for (built, start) in [
        (Language::new("a[b"), "invalid pattern: unclosed character class\n    a[b\n     ^"),
        (Language::new(r"\bcat"), "invalid pattern: a Unicode word boundary"),
        (Language::new("[ab]*a[ab]{30}"), "while it is built, the pattern's automaton passes"),
        (language().build_bytes(b"(?u)\xff"), "invalid pattern: Unicode is on here"),
        (language().alphabet("").build("a"), "the alphabet needs at least one byte"),
        (language().require(Regime::Constant).build("a*b*a*"), "`require = constant` is not met"),
        (language().strategy(Strategy::Counts).build("a*b*a*"), "`counts` does not apply"),
        (language().search(true).count(true).build("a"), "`count` with `search`"),
        (language().max_len(u64::MAX).build("a"), "`max_len` passes the limit of 2^48"),
    ] {
        let message = refusal(built);
        assert!(message.starts_with(start), "{message}");
    }
}

#[test]
fn a_table_that_is_out_of_shape_is_refused_with_the_place() {
    let machine = Machine::builder;
    let no_rows: [[u8; 1]; 0] = [];
    for (built, message) in [
        (Machine::new(&no_rows), "the table needs at least one state"),
        (Machine::new(&[[]]), "the table needs at least one event"),
        (Machine::new(&[[0]; 257]), "the table has 257 states, past the limit of 256"),
        (Machine::new(&[[0; 257]]), "the table has 257 events, past the limit of 256"),
        (
            Machine::new(&[vec![0, 1], vec![1]]),
            "expected one state for each event, which makes 2, but the row of `1` has 1",
        ),
        (
            machine().states(["Shut"]).build(&[[0, 1]]),
            "the row of `Shut` has 1, but the states go from 0 to 0",
        ),
        (
            machine().events(["Push"]).build(&[[0, 0]]),
            "expected one name for each event, which makes 2, but there are 1",
        ),
        (machine().states(["A", "A"]).build(&[[0], [1]]), "the state `A` is declared twice"),
        (
            machine().count([(1, 0)]).build(&[[0, 0]]),
            "the counted pair (1, 0) has 1, but the states go from 0 to 0",
        ),
        (
            machine().count([(0, 2)]).build(&[[0, 0]]),
            "the counted pair (0, 2) has 2, but the events go from 0 to 1",
        ),
    ] {
        assert_eq!(refusal(built), message);
    }
    for (built, message) in [
        (Semigroup::new(&no_rows), "the table needs at least one element"),
        (
            Semigroup::new(&[[0, 0]]),
            "expected one product for each element, which makes 1, but the row of `0` has 2",
        ),
        (
            Semigroup::new(&[[0, 1], [1, 2]]),
            "the row of `1` has 2, but the elements go from 0 to 1",
        ),
    ] {
        assert_eq!(refusal(built), message);
    }
}

#[test]
fn what_a_macro_would_not_compile_is_an_error_that_names_the_option() {
    let plain = Language::new("a*b*a*").unwrap();
    let located = Language::builder().locate(true).build("a*").unwrap();
    let counted = Language::builder().count(true).build("a*").unwrap();
    let named = Language::builder().strategy(Strategy::Runs).build("a*b*a*").unwrap();
    let snapshot = named.evaluator(5).unwrap().to_bytes().unwrap();
    let merge = |declared: Language| declared.evaluator(5)?.merge(&declared.evaluator(5)?);
    for (outcome, option) in [
        (plain.stream().try_count().map(drop), "`count`"),
        (located.part().try_count().map(drop), "`count`"),
        (plain.part().try_decided_at().map(drop), "`locate`"),
        (counted.stream().try_decided_at().map(drop), "`locate`"),
        (plain.evaluator(5).unwrap().to_bytes().map(drop), "`strategy`"),
        (plain.evaluator_from_bytes(&snapshot).map(drop), "`strategy`"),
        (
            merge(Language::builder().strategy(Strategy::Blocks).build("a*b*a*").unwrap()),
            "`blocks`",
        ),
        (
            merge(Language::builder().require(Regime::SquareRoot).build("a*").unwrap()),
            "`square_root`",
        ),
    ] {
        let error = outcome.unwrap_err();
        assert!(
            matches!(error, Error::NotDeclared { .. }) && error.to_string().contains(option),
            "{error}"
        );
    }
}

#[test]
fn equal_declarations_join_and_others_are_refused_without_a_change() {
    let ours = Language::new("a*b*a*").unwrap();
    let build = |pattern| Language::new(pattern).unwrap();
    let located = Language::builder().locate(true).build("a*b*a*").unwrap();
    let in_intervals = Language::builder().strategy(Strategy::Intervals).build("a*b*a*").unwrap();
    for (theirs, streams_join, evaluators_join) in [
        (build("a*(b+a*)?"), true, true),
        (build("b*a*b*"), false, false),
        (build("(?s).*a.{8}"), false, false),
        (located, false, true),
        (in_intervals, true, false),
    ] {
        let (mut stream, mut part, mut evaluator) =
            (ours.stream(), ours.part(), ours.evaluator(2).unwrap());
        let (mut their_stream, mut their_part) = (theirs.stream(), theirs.part());
        let mut their_evaluator = theirs.evaluator(2).unwrap();
        their_stream.push(1, b'b').unwrap();
        their_part.push_slice(b"b").unwrap();
        their_evaluator.push(1, b'b').unwrap();
        let outcomes = [
            stream.merge(&their_stream),
            stream.push_part(0, &their_part),
            part.append(&their_part),
        ];
        for outcome in outcomes {
            assert!(matches!(
                (outcome, streams_join),
                (Ok(()), true) | (Err(Error::OtherDeclaration { .. }), false)
            ));
        }
        let expected = if streams_join { (2, 1) } else { (0, 0) };
        assert_eq!((stream.prefix().unwrap().0, part.len()), expected);

        evaluator.push(0, b'a').unwrap();
        match evaluator.merge(&their_evaluator) {
            Ok(()) => assert!(evaluators_join && evaluator.finish().unwrap()),
            Err(error) => {
                assert!(!evaluators_join && matches!(error, Error::OtherDeclaration { .. }));
                assert!(matches!(evaluator.finish(), Err(Error::Incomplete { received: 1, .. })));
            }
        }
    }
}

#[test]
fn an_evaluator_is_reset_to_any_length_that_can_be_had() {
    let doubled = Language::builder().search(true).max_len(5000).build("aa").unwrap();
    let mut check = doubled.evaluator(2).unwrap();
    for word in [&b"aa"[..], &b"ab".repeat(2500), b"baa"] {
        check.reset(word.len() as u64).unwrap();
        check.push_slice(0, word).unwrap();
        assert_eq!(check.finish(), Ok(word.ends_with(b"aa")));
    }
    assert!(matches!(check.reset(5001), Err(Error::TooLong { .. })));
    assert_eq!(check.finish(), Ok(true));

    let unbounded = Language::builder().search(true).build("aa").unwrap();
    assert!(matches!(unbounded.evaluator(u64::MAX), Err(Error::TooLong { .. })));
}

#[test]
fn what_a_declaration_starts_outlives_it_on_any_thread() {
    fn shareable<D: Declared + Clone + Send + Sync>(_: &D)
    where
        (Summary<D>, Stream<D, Growing>, Part<D>): Clone + Send + Sync,
    {
    }
    shareable(&job(None, None));
    shareable(&Semigroup::new(&[[0]]).unwrap());
    let burst = Language::new("a*b*a*").unwrap();
    shareable(&burst);

    let mut check = burst.evaluator(5).unwrap();
    assert_eq!(format!("{check:?}"), "Summary<Language> { len: 5, received: 0, .. }");
    drop(burst);
    let worker =
        std::thread::spawn(move || check.push_slice(0, b"aabba").and_then(|()| check.finish()));
    assert_eq!(worker.join().unwrap(), Ok(true));
}

#[test]
fn ten_thousand_declarations_that_are_dropped_leave_the_heap_as_it_was() {
    fn fill<D: Declared>(mut check: Summary<D>, mut stream: Stream<D, Growing>, mut part: Part<D>) {
        check.push(1, 0).unwrap();
        stream.push(1, 0).unwrap();
        part.push_slice(&[0]).unwrap();
    }
    let dice = &mut Dice::seeded(32);
    let counted = measure(|| {
        for round in 0..10_000 {
            let size = 1 + dice.below(3);
            match round % 4 {
                0 => {
                    let pattern =
                        dice.pick(&[r"\x00*b*\x00*", r"(\x00b)*", r"\x00{20}", r"\x00.*b"]);
                    let it =
                        Language::builder().unicode(false).count(size == 1).build(pattern).unwrap();
                    fill(it.evaluator(9).unwrap(), it.stream(), it.part());
                }
                1 => {
                    let sums =
                        (0..size).map(|x| (0..size).map(|y| ((x + y) % size) as u8).collect());
                    let it = Semigroup::new(&sums.collect::<Vec<Vec<_>>>()).unwrap();
                    fill(it.evaluator(9).unwrap(), it.stream(), it.part());
                }
                _ => {
                    let rows: Vec<_> =
                        (0..size).map(|_| [(); 2].map(|()| dice.below(size) as u8)).collect();
                    let it = Machine::builder().locate(dice.one_in(2)).build(&rows).unwrap();
                    fill(it.evaluator(9).unwrap(), it.stream(), it.part());
                }
            }
        }
    });
    assert!(counted.bytes_total > 10_000 * 1024, "they had tables");
    assert_eq!((counted.count_current, counted.bytes_current), (0, 0));
}
