//! A `Stream` beside a plain map from positions to letters, in which the first copy wins.

use std::collections::BTreeMap;
use std::ops::Range;

use ooo_analysis::{Answer, Machine, State};
use ooo_runtime::__private::{growing_stream, inline_stream};
use ooo_runtime::{Capacity, Error, Evaluator, Merge, Stream};

use crate::dice::Dice;
use crate::dynamic::{Installed, answer};
use crate::words::{live_word, samples};

const LONGEST: u64 = 1 << 48;

/// What a stream should hold.
#[derive(Clone, Default)]
struct Model {
    letters: BTreeMap<u64, u8>,
    len: Option<u64>,
    repeated: u64,
}

impl Model {
    fn pieces(&self) -> Vec<Range<u64>> {
        let positions: Vec<_> = self.letters.keys().copied().collect();
        positions
            .chunk_by(|a, b| b - a == 1)
            .map(|piece| piece[0]..piece[piece.len() - 1] + 1)
            .collect()
    }

    fn gaps(&self) -> Vec<Range<u64>> {
        let edges = self.pieces().into_iter().flat_map(|piece| [piece.start, piece.end]);
        let edges: Vec<_> =
            [0].into_iter().chain(edges).chain([self.len.unwrap_or(u64::MAX)]).collect();
        edges.chunks(2).map(|gap| gap[0]..gap[1]).filter(|gap| !gap.is_empty()).collect()
    }

    fn fit(self, limit: usize) -> Result<Self, &'static str> {
        if self.pieces().iter().filter(|piece| piece.start > 0).count() > limit {
            Err("TooManyGaps")
        } else {
            Ok(self)
        }
    }

    fn push(
        mut self,
        machine: &Machine,
        offset: u64,
        letters: &[u8],
    ) -> Result<Self, &'static str> {
        match (offset.checked_add(letters.len() as u64), self.len) {
            _ if letters.is_empty() => {}
            (Some(end), None) if end > LONGEST => return Err("TooLong"),
            (end, len) if end.is_none_or(|end| end > len.unwrap_or(LONGEST)) => {
                return Err("OutOfRange");
            }
            _ if machine.evaluate(letters).is_none() => return Err("NotInAlphabet"),
            _ => {}
        }
        for (index, &letter) in letters.iter().enumerate() {
            self.repeated += u64::from(self.letters.contains_key(&(offset + index as u64)));
            self.letters.entry(offset + index as u64).or_insert(letter);
        }
        Ok(self)
    }

    fn set_len(self, len: u64) -> Result<Self, &'static str> {
        if len > LONGEST {
            return Err("TooLong");
        }
        let contradicts = self.len.is_some_and(|known| known != len)
            || self.letters.range(len..).next().is_some();
        if contradicts { Err("LengthMismatch") } else { Ok(Self { len: Some(len), ..self }) }
    }

    fn merge(mut self, other: &Self) -> Result<Self, &'static str> {
        if let Some(len) = other.len.or(self.len) {
            other.clone().set_len(len)?;
            self = self.set_len(len)?;
        }
        let (ours, contains) =
            (self.pieces(), |a: &Range<u64>, b: &Range<u64>| a.start <= b.start && b.end <= a.end);
        for theirs in other.pieces() {
            if ours.iter().any(|ours| {
                ours.start < theirs.end
                    && theirs.start < ours.end
                    && !contains(ours, &theirs)
                    && !contains(&theirs, ours)
            }) {
                return Err("Overlap");
            }
            self.repeated += self.letters.range(theirs.clone()).count() as u64;
            if !ours.iter().any(|ours| contains(ours, &theirs)) {
                self.letters.extend(other.letters.range(theirs));
            }
        }
        self.repeated += other.repeated;
        Ok(self)
    }

    fn run(&self, machine: &Machine, state: State, piece: Range<u64>) -> State {
        machine.run(
            state,
            self.letters.range(piece).filter_map(|(_, &letter)| machine.class_of(letter)),
        )
    }

    /// The answers of all completions. Gaps of more than 40 letters count as any length, which can
    /// only add answers.
    fn possible_answers(&self, machine: &Machine) -> Vec<Answer> {
        let (mut states, mut at) = (vec![State::START], 0);
        for gap in self.gaps().into_iter().chain(self.len.map(|len| len..len)) {
            states =
                states.into_iter().map(|state| self.run(machine, state, at..gap.start)).collect();
            let is_open = gap.end - gap.start > 40;
            for _ in 0..if is_open { machine.state_count() as u64 } else { gap.end - gap.start } {
                let kept = states.iter().filter(|_| is_open);
                states = states
                    .iter()
                    .flat_map(|&state| machine.row(state))
                    .chain(kept)
                    .copied()
                    .collect();
                states.sort_unstable();
                states.dedup();
            }
            at = gap.end;
        }
        states.into_iter().map(|state| machine.answer(state)).collect()
    }

    /// Whether the interface promises that `decided` gives an answer.
    fn must_be_decided(&self, machine: &Machine) -> bool {
        let settles = |piece: Range<u64>| {
            let sink = self.run(machine, State::START, piece.clone());
            machine.is_sink(sink)
                && (piece.start == 0
                    || machine
                        .states()
                        .all(|state| self.run(machine, state, piece.clone()) == sink))
        };
        (self.gaps().is_empty() && self.len != Some(0)) || self.pieces().into_iter().any(settles)
    }
}

struct Twin<C: Capacity> {
    stream: Stream<Installed, C>,
    model: Model,
    limit: usize,
}

impl<C: Capacity> Twin<C> {
    /// Makes one call on the stream, and asserts that it does what `expected` says.
    fn call(
        &mut self,
        expected: Result<Model, &str>,
        call: impl FnOnce(&mut Stream<Installed, C>) -> Result<(), Error>,
    ) {
        let before = self.stream.to_bytes();
        match (call(&mut self.stream), expected.and_then(|model| model.fit(self.limit))) {
            (Ok(()), Ok(model)) => self.model = model,
            (Err(error), Err(name)) if format!("{error:?}").starts_with(name) => {
                assert_eq!(self.stream.to_bytes(), before)
            }
            (got, expected) => panic!("got {got:?}, but expected {:?}", expected.map(drop)),
        }
    }

    fn push(&mut self, machine: &Machine, offset: u64, letters: &[u8]) {
        self.call(self.model.clone().push(machine, offset, letters), |stream| match *letters {
            [letter] => stream.push(offset, letter),
            _ => stream.push_slice(offset, letters),
        });
    }

    fn set_len(&mut self, len: u64) {
        self.call(self.model.clone().set_len(len), |stream| stream.set_len(len));
    }

    fn act<O: Capacity>(
        &mut self,
        dice: &mut Dice,
        machine: &Machine,
        word: &[u8],
        other: &Twin<O>,
    ) {
        let start = dice.below(word.len() + 1);
        let longest = dice.pick(&[2, 4, word.len() / 4 + 2, word.len() + 1]);
        let mut chunk = word[start..word.len().min(start + dice.below(longest))].to_vec();
        if let (true, Some(last)) = (dice.one_in(6), chunk.last_mut()) {
            *last =
                if dice.one_in(4) { dice.below(256) as u8 } else { dice.pick(&samples(machine)) };
        }
        let far = dice.pick(&[LONGEST, LONGEST + 3, u64::MAX]) - dice.below(6) as u64;
        match dice.below(40) {
            0 => self.push(machine, far, &chunk),
            1 => self.set_len(dice.pick(&[start as u64, far])),
            2..4 => self.set_len(word.len() as u64),
            4..10 => self
                .call(self.model.clone().merge(&other.model), |stream| stream.merge(&other.stream)),
            10 => self
                .call(Ok(other.model.clone()), |stream| stream.restore(&other.stream.to_bytes())),
            11..14 => {
                self.call(Ok(self.model.clone()), |stream| stream.restore(&stream.to_bytes()))
            }
            _ => self.push(machine, start as u64, &chunk),
        }
        self.compare(machine);
    }

    fn compare(&self, machine: &Machine) {
        let Self { stream, model, .. } = self;
        assert_eq!(
            (stream.gaps().collect::<Vec<_>>(), stream.repeated()),
            (model.gaps(), model.repeated)
        );
        match answer(stream.finish()) {
            Ok(answer) => {
                assert_eq!((model.gaps(), model.possible_answers(machine)), (vec![], vec![answer]))
            }
            Err(Error::Incomplete { received, .. }) => {
                assert!(!model.gaps().is_empty() && received == model.letters.len() as u64)
            }
            Err(error) => panic!("{error}"),
        }
        match stream.decided() {
            Some(decided) => assert!(
                model.possible_answers(machine).iter().all(|answer| answer.0 == decided.0.into())
            ),
            None => assert!(!model.must_be_decided(machine)),
        }
    }

    /// Fills every gap, so that each product that the stream holds counts towards an answer.
    fn complete(&mut self, machine: &Machine, word: &[u8]) {
        self.set_len(word.len() as u64);
        self.push(machine, 0, &word[..word.len().min(self.model.len.unwrap_or(LONGEST) as usize)]);
        self.compare(machine);
    }
}

/// Makes random calls on two streams of the installed `machine`, and asserts after each that they
/// agree with the model.
pub fn exercise(dice: &mut Dice, machine: &Machine) {
    let len = dice.pick(&[0, 6, 20, 20, 40, 400]);
    let word = live_word(dice, machine, len);
    let limit = dice.pick(&[0, 1, 2, 5, 100]);
    let mut inline = Twin { stream: inline_stream::<_, 3>(), model: Model::default(), limit: 3 };
    let mut growing = Twin { stream: growing_stream(limit), model: Model::default(), limit };
    for _ in 0..dice.below(40) {
        if dice.one_in(2) {
            inline.act(dice, machine, &word, &growing);
        } else {
            growing.act(dice, machine, &word, &inline);
        }
    }
    inline.complete(machine, &word);
    growing.complete(machine, &word);
}
