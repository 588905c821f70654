//! `prefix`, `decided_at` and `count` on generated machines, by every route and every kernel, against
//! a reading in order.

use std::collections::BTreeSet;

use ooo_analysis::{Arms, Machine, Options, Pattern, Source, State};
use ooo_runtime::__private::{Cpu, Forced, Trail, scratch_len};
use ooo_runtime::{Evaluator, Growing, Merge, Part, Stream};
use support::declarations::{self, reading, reading_of_part};
use support::dice::Dice;
use support::families::{
    as_source, over, random_arms, semigroups, sequences, two_letter_languages,
};
use support::model;
use support::readings::{Reader, Reading};
use support::words::{chunks, live_word, nudge, orders, samples};

type Flow = Stream<Forced, Growing>;

/// Each way to ask a source for sums.
fn readers(source: &Source) -> Vec<Reader> {
    let reader = |locate, count| Reader::new(source.clone(), locate, count);
    if source.pattern().is_some() {
        return vec![reader(true, false), reader(false, true), reader(true, true)];
    }
    let mut readers = vec![reader(true, false)];
    if let Some(arms) = source.arms().filter(|arms| arms.counted.is_some()) {
        let uncounted = Source::from_arms(Arms { counted: None, ..arms.clone() });
        readers.extend([reader(false, false), Reader::new(uncounted, true, false)]);
    }
    readers
}

/// The reader's machine with its finer classes, from which to make words, and its declaration.
fn declare(reader: &Reader) -> (Machine, Forced) {
    (reader.weighted().unwrap().machine, declarations::weighted(reader))
}

/// Counts about a third of the steps. Those from a sink are counted only now and then.
fn with_counts(dice: &mut Dice, mut arms: Arms) -> Source {
    let counts_in_sinks = dice.one_in(3);
    let mut counted = Vec::new();
    for (state, row) in (0..).zip(&arms.rows) {
        let may_count = counts_in_sinks || row.iter().any(|&target| target != state);
        counted.push(row.iter().map(|_| may_count && dice.one_in(3)).collect());
    }
    arms.counted = Some(counted);
    Source::from_arms(arms)
}

/// Each letter shuffles the states, so the start is never forgotten. With `leaks`, a few steps lead
/// to a sink instead, at which the trails therefore arrive one by one.
fn permuting(dice: &mut Dice, states: usize, letters: usize, leaks: bool) -> Source {
    let mut arms = random_arms(dice, states, letters, false);
    let live = states - usize::from(leaks);
    let mut targets: Vec<_> = (0..live as u16).collect();
    for letter in 0..letters {
        dice.shuffle(&mut targets);
        for (state, row) in arms.rows.iter_mut().enumerate() {
            row[letter] = targets.get(state).copied().unwrap_or(live as u16);
        }
    }
    if leaks {
        arms.rows[dice.below(live)][letters - 1] = live as u16;
    }
    with_counts(dice, arms)
}

/// Machines on both sides of each kernel's limits, that forget their start and that never do.
fn sources() -> Vec<Source> {
    let search = |text: &[u8]| Pattern { search: true, ..Pattern::from_bytes(text) };
    let patterns = [
        Pattern::from_bytes(br#"[^"]*("[^"]*"[^"]*)*"#),
        Pattern::from_bytes(br#"(([a-z]*|"([^"]|"")*"),([a-z]*|"([^"]|"")*")\n)*"#),
        Pattern::new(r#"(([^",\n]*|"([^"]|"")*")[,\n])*"#),
        Pattern::new("(?s).*"),
        Pattern::new(r"[\p{Greek}\s]*"),
        Pattern::from_bytes(br"([ -~]{0,60}\n)*"),
        Pattern::from_bytes(b"(?s).*"),
        search(b"\xff"),
        search(br"\bcat\b"),
        search(b"(?i)select|insert|update|delete|union"),
        search(b"BEGIN(?s:.)*END"),
        over(".*a.{6}", "ab"),
        over("(b*(ab*){257})*b*", "ab"),
    ];
    let mut sources: Vec<_> =
        patterns.iter().map(|pattern| as_source(pattern.machine().unwrap())).collect();
    let dice = &mut Dice::seeded(21);
    for states in [2, 7, 16, 17, 64, 65] {
        for letters in [2, 4, 5, 16, 17] {
            sources.push(permuting(dice, states, letters, sources.len() % 2 == 0));
        }
    }
    for (states, letters) in [(1, 3), (5, 3), (12, 40), (30, 3), (30, 256), (256, 2)] {
        for forwards in [false, true] {
            let arms = random_arms(dice, states, letters, forwards);
            sources.push(with_counts(dice, arms));
        }
    }
    sources
}

/// A word that mostly keeps out of sinks, or one that is a letter away from that.
fn word(dice: &mut Dice, machine: &Machine, len: usize) -> Vec<u8> {
    let mut word = live_word(dice, machine, len);
    word.truncate(len);
    if dice.one_in(2) {
        nudge(dice, machine, &mut word);
    }
    word
}

fn flow(declared: &Forced) -> Flow {
    declared.stream_with_limit(usize::MAX)
}

fn part_of(declared: &Forced, letters: &[u8]) -> Part<Forced> {
    let mut part = declared.part();
    part.push_slice(letters).unwrap();
    part
}

/// A word, and the reading of each of its prefixes.
struct Case<'a> {
    declared: &'a Forced,
    word: &'a [u8],
    expected: Vec<Reading>,
}

impl<'a> Case<'a> {
    fn new(reader: &Reader, declared: &'a Forced, word: &'a [u8]) -> Self {
        Self { declared, word, expected: reader.prefixes(word) }
    }

    #[track_caller]
    fn check(&self, flow: &Flow) {
        let len = flow.gaps().next().map_or(self.word.len(), |gap| gap.start as usize);
        assert_eq!(reading(flow), self.expected[len], "{:?}", self.word);
    }

    /// Each chunk comes by a route of its own. A second stream takes the same ones by `push_slice`
    /// alone, and must hold the same for every state, which the snapshots show.
    fn by_streams(&self, dice: &mut Dice) {
        let (mut ours, mut twin) = (flow(self.declared), flow(self.declared));
        for chunk in chunks(dice, self.word.len()) {
            let (offset, letters) = (chunk.start as u64, &self.word[chunk]);
            match dice.below(6) {
                0 => ours.push_part(offset, &part_of(self.declared, letters)).unwrap(),
                1 => {
                    let mut worker = flow(self.declared);
                    worker.push_slice(offset, letters).unwrap();
                    if dice.one_in(4) {
                        std::mem::swap(&mut ours, &mut worker);
                    }
                    ours.merge(&worker).unwrap();
                }
                2 if letters.len() < 8 => {
                    for (position, &letter) in (offset..).zip(letters) {
                        ours.push(position, letter).unwrap();
                    }
                }
                _ => ours.push_slice(offset, letters).unwrap(),
            }
            twin.push_slice(offset, letters).unwrap();
            self.check(&ours);
            self.check(&twin);
            if dice.below(self.word.len()) < 4 * letters.len() {
                let saved = ours.to_bytes();
                assert_eq!(saved, twin.to_bytes());
                ours.restore(&saved).unwrap();
            }
        }
        self.check(&ours);
    }

    fn by_repeats(&self, dice: &mut Dice) {
        let mut deliveries = chunks(dice, self.word.len());
        deliveries.extend(chunks(dice, self.word.len()));
        dice.shuffle(&mut deliveries);
        let mut flow = flow(self.declared);
        for chunk in deliveries {
            flow.push_slice(chunk.start as u64, &self.word[chunk]).unwrap();
            self.check(&flow);
        }
    }

    fn by_parts(&self, dice: &mut Dice) {
        let mut stretches = chunks(dice, self.word.len());
        stretches.sort_by_key(|stretch| stretch.start);
        let mut whole = self.declared.part();
        assert_eq!(reading_of_part(&whole), self.expected[0]);
        for stretch in stretches {
            let letters = &self.word[stretch.clone()];
            if dice.one_in(2) {
                whole.push_slice(letters).unwrap();
            } else {
                whole.append(&part_of(self.declared, letters)).unwrap();
            }
            if dice.below(self.word.len()) < 2 * letters.len() {
                whole.restore(&whole.to_bytes()).unwrap();
            }
            assert_eq!(reading_of_part(&whole), self.expected[stretch.end]);
        }
    }

    /// Starts from a prefix that is known otherwise, which is no longer than the deciding one.
    fn by_starting_late(&self, dice: &mut Dice) {
        let decided_at = self.expected[self.word.len()].decided_at.flatten();
        let start = dice.below(decided_at.map_or(self.word.len(), |at| at as usize) + 1);
        let Reading { len, answer, count, .. } = self.expected[start];
        let Ok(state) = answer.0.try_into() else { return };
        let mut flow = flow(self.declared);
        flow.start_at(len, state, count.unwrap_or(7)).unwrap();
        self.check(&flow);
        for chunk in chunks(dice, self.word.len()) {
            flow.push_slice(chunk.start as u64, &self.word[chunk]).unwrap();
            self.check(&flow);
        }
    }
}

fn conform(sources: impl IntoIterator<Item = Source>, lens: &[usize]) {
    let dice = &mut Dice::seeded(22);
    for reader in sources.into_iter().flat_map(|source| readers(&source)) {
        let (machine, declared) = declare(&reader);
        for &len in lens {
            let word = word(dice, &machine, len);
            let case = Case::new(&reader, &declared, &word);
            case.by_streams(dice);
            case.by_repeats(dice);
            case.by_parts(dice);
            if reader.source.arms().is_some() {
                case.by_starting_late(dice);
            }
        }
    }
}

#[test]
fn every_route_agrees_on_machines_of_every_size() {
    conform(sources(), &[0, 1, 5, 40, 40, 200, 200, 900]);
}

#[test]
fn every_route_agrees_on_small_languages_semigroups_and_machines() {
    let languages = (1..=3).flat_map(two_letter_languages).step_by(3).map(as_source);
    let tables = (1..=3).flat_map(semigroups).map(|table| Source::from_table(&table));
    let dice = &mut Dice::seeded(23);
    let machines = (0..200).map(|round| {
        let arms = random_arms(dice, 2 + round % 6, 1 + round % 5, round % 3 != 0);
        with_counts(dice, arms)
    });
    conform(languages.chain(tables).chain(machines), &[0, 3, 12, 150]);
}

#[test]
fn every_short_word_in_every_order_agrees_on_every_language_of_up_to_two_states() {
    for machine in (1..=2).flat_map(two_letter_languages) {
        for reader in readers(&as_source(machine)) {
            let (machine, declared) = declare(&reader);
            let letters = samples(&machine);
            for classes in sequences(letters.len(), 4) {
                let word: Vec<_> = classes.into_iter().map(|class| letters[class]).collect();
                let case = Case::new(&reader, &declared, &word);
                for order in orders(word.len()) {
                    let mut flow = flow(&declared);
                    for position in order {
                        flow.push(position as u64, word[position]).unwrap();
                        case.check(&flow);
                    }
                }
            }
        }
    }
}

#[test]
fn any_sequence_of_calls_agrees_with_a_map_in_which_the_first_copy_wins() {
    let dice = &mut Dice::seeded(24);
    for reader in sources().iter().step_by(3).flat_map(readers) {
        let declared = declarations::weighted(&reader);
        for _ in 0..12 {
            model::exercise(dice, &declared, &reader);
        }
    }
}

/// What `letters` do from `state`, with 0 for a sum that is not declared.
fn trail(reader: &Reader, state: State, letters: &[u8]) -> Trail {
    let (readings, last) = reader.prefixes_from(state, letters);
    let Reading { len, decided_at, count, .. } = readings[letters.len()];
    let undecided = decided_at.map_or(0, |at| at.unwrap_or(len));
    Trail { state: last.0, undecided, count: count.unwrap_or(0) }
}

/// Checks each kernel on `letters` at each level, and gives the forms that the products took.
fn check_kernels(reader: &Reader, declared: &Forced, letters: &[u8]) -> BTreeSet<&'static str> {
    let tables = declared.weighted().unwrap();
    let machine = reader.machine();
    let step = machine.state_count().div_ceil(20);
    let starts: Vec<_> = machine.states().rev().step_by(step).chain([State::START]).collect();
    let expected: Vec<_> = starts.iter().map(|&state| trail(reader, state, letters)).collect();
    let mut forms = BTreeSet::new();
    for cpu in Cpu::all() {
        let mut check = |form, trail_from: &dyn Fn(Trail) -> Trail| {
            let got: Vec<_> = starts.iter().map(|state| trail_from(Trail::at(state.0))).collect();
            assert_eq!(got, expected, "{form} at {cpu:?} on {letters:?}");
            forms.insert(form);
        };
        check("one trail", &|trail| cpu.follow(tables, trail, letters));

        // The room and the scratch start dirty on purpose.
        let mut product = vec![u16::MAX; tables.product_len()];
        let mut scratch = vec![1; scratch_len(machine.state_count())];
        tables.write_identity(&mut product);
        cpu.extend_full(tables, &mut product, letters, &mut scratch);
        check("full", &|trail| tables.apply(trail, &product));

        let mut room = [u16::MAX; _];
        if cpu.weigh_brief(tables, letters, &mut room) {
            check("brief", &|trail| tables.apply(trail, &room));
        }
    }
    forms
}

#[test]
fn every_kernel_agrees_at_every_level_near_the_vector_sizes() {
    let dice = &mut Dice::seeded(25);
    let mut brief_with_count = BTreeSet::new();
    for reader in sources().iter().flat_map(readers) {
        let (machine, declared) = declare(&reader);
        let lens = (1..=9).chain(15..=17).chain(31..=33).chain(62..=73).chain(127..=131);
        for len in lens.chain([200, 511, 512, 579, 1460]) {
            if check_kernels(&reader, &declared, &word(dice, &machine, len)).contains("brief") {
                brief_with_count.insert(!declared.weighted().unwrap().counted.is_empty());
            }
        }
    }
    assert_eq!(brief_with_count.len(), 2, "brief forms came up with a count and without");
}

#[test]
fn every_kernel_finds_a_fault_at_every_place() {
    let patterns = [
        (Pattern::new("(?s).*"), "aé€😀", b'\xff'),
        (Pattern::from_bytes(br#"([a-z]*("[a-z]*")?,)*"#), "ab\"c\",", b'!'),
        (Pattern::new(r#"(([^",\n]*|"([^"]|"")*")[,\n])*"#), "é,\"a\nb\"\n", b'\xff'),
        (Pattern { search: true, ..Pattern::from_bytes(b"a!|-!") }, "a-", b'!'),
    ];
    for (pattern, stretch, fault) in patterns {
        for reader in readers(&as_source(pattern.machine().unwrap())) {
            let declared = declarations::weighted(&reader);
            let text: Vec<_> = stretch.bytes().cycle().take(301).collect();
            for place in 0..text.len() {
                let mut changed = text.clone();
                changed[place] = fault;
                check_kernels(&reader, &declared, &changed);
            }
        }
    }
}

#[test]
fn no_kernels_narrow_sums_overflow_in_a_long_slice() {
    let dice = &mut Dice::seeded(26);
    for (states, letters) in [(3, 2), (9, 7), (16, 20), (20, 3)] {
        let mut arms = permuting(dice, states, letters, true).arms().unwrap().clone();
        arms.counted = Some(vec![vec![true; letters]; states]);
        for reader in readers(&Source::from_arms(arms)) {
            let declared = declarations::weighted(&reader);
            // Only the last letter can lead to the sink.
            let mut word: Vec<_> = (0..70_001).map(|_| dice.below(letters - 1) as u8).collect();
            for place in [32_767, 32_768, 65_536, 69_990] {
                word[place] = letters as u8 - 1;
            }
            check_kernels(&reader, &declared, &word);
        }
    }
}

/// The trail of `times` copies of `block`, by finding the cycle of the states between them.
fn trail_of_copies(reader: &Reader, from: State, block: &[u8], times: u64) -> Trail {
    let mut after = vec![Trail::at(from.0)];
    let cycle_start = loop {
        let last = after[after.len() - 1];
        let next = trail(reader, State(last.state), block);
        let seen = after.iter().position(|earlier| earlier.state == next.state);
        after.push(Trail {
            undecided: last.undecided + next.undecided,
            count: last.count + next.count,
            ..next
        });
        if let Some(seen) = seen {
            break seen;
        }
    };
    let (first, last) = (after[cycle_start], after[after.len() - 1]);
    let period = (after.len() - 1 - cycle_start) as u64;
    let turns = (times - cycle_start as u64) / period;
    let rest = after[(times - turns * period) as usize];
    Trail {
        undecided: rest.undecided + turns * (last.undecided - first.undecided),
        count: rest.count + turns * (last.count - first.count),
        ..rest
    }
}

#[test]
fn parts_that_are_doubled_up_to_the_longest_word_keep_their_sums() {
    const BLOCK: usize = 64;
    let dice = &mut Dice::seeded(27);
    let mut largest = 0;
    for reader in sources().iter().flat_map(readers) {
        let (machine, declared) = declare(&reader);
        let block = word(dice, &machine, BLOCK);
        let mut part = part_of(&declared, &block);
        while part.len() < Options::LONGEST_WORD {
            let half = part.clone();
            part.append(&half).unwrap();
            if half.len() < 1 << 31 {
                continue;
            }
            part.restore(&part.to_bytes()).unwrap();
            let expected =
                trail_of_copies(&reader, State::START, &block, part.len() / BLOCK as u64);
            let got = reading_of_part(&part);
            assert_eq!(got.answer, machine.answer(State(expected.state)));
            assert_eq!(got.count.unwrap_or(0), expected.count);
            assert_eq!(got.decided_at.map_or(0, |at| at.unwrap_or(got.len)), expected.undecided);
            largest = largest.max(expected.count);

            let mut flow = flow(&declared);
            flow.push_part(half.len(), &half).unwrap();
            flow.restore(&flow.to_bytes()).unwrap();
            flow.push_part(0, &half).unwrap();
            assert_eq!(reading(&flow), got);
        }
    }
    assert_eq!(largest, Options::LONGEST_WORD, "some count takes all 49 bits");
}
