//! Random calls on a `Stream`, each checked against a plain map from positions to letters.

mod map;

use ooo_analysis::{Answer, Machine};
use ooo_runtime::__private::Forced;
use ooo_runtime::{Capacity, Error, Evaluator, Merge, Stream};

use crate::declarations::{answer, reading};
use crate::dice::Dice;
use crate::readings::Reader;
use crate::words::{live_word, samples};
use map::{LONGEST, Model, Outcome};

const INLINE_PIECES: usize = 3;
const MOST_CALLS: usize = 40;

/// A stream, and what it should hold.
struct Twin<C: Capacity> {
    stream: Stream<Forced, C>,
    model: Model,
    limit: usize,
}

impl<C: Capacity> Twin<C> {
    fn new(stream: Stream<Forced, C>, limit: usize) -> Self {
        Self { stream, model: Model::default(), limit }
    }

    /// Makes one call on the stream, and asserts that it does what `expected` says.
    fn call(
        &mut self,
        expected: Outcome,
        call: impl FnOnce(&mut Stream<Forced, C>) -> Result<(), Error>,
    ) {
        let before = self.stream.to_bytes();
        let expected = expected.and_then(|model| model.fit(self.limit));
        match (call(&mut self.stream), expected) {
            (Ok(()), Ok(model)) => self.model = model,
            (Err(error), Err(name)) if format!("{error:?}").starts_with(name) => {
                assert_eq!(self.stream.to_bytes(), before);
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

    fn merge<O: Capacity>(&mut self, other: &Twin<O>) {
        self.call(self.model.clone().merge(&other.model), |stream| stream.merge(&other.stream));
    }

    fn restore(&mut self, model: Model, bytes: &[u8]) {
        self.call(Ok(model), |stream| stream.restore(bytes));
    }

    /// Makes one random call, mostly a push.
    fn act<O: Capacity>(&mut self, dice: &mut Dice, reader: &Reader, word: &[u8], other: &Twin<O>) {
        let machine = reader.machine();
        let start = dice.below(word.len() + 1);
        let chunk = chunk_from(dice, machine, word, start);
        let far = dice.pick(&[LONGEST, LONGEST + 3, u64::MAX]) - dice.below(6) as u64;
        match dice.below(40) {
            0 => self.push(machine, far, &chunk),
            1 => self.set_len(dice.pick(&[start as u64, far])),
            2..4 => self.set_len(word.len() as u64),
            4..10 => self.merge(other),
            10 => self.restore(other.model.clone(), &other.stream.to_bytes()),
            11..14 => self.restore(self.model.clone(), &self.stream.to_bytes()),
            _ => self.push(machine, start as u64, &chunk),
        }
        self.compare(reader);
    }

    fn compare(&self, reader: &Reader) {
        let machine = reader.machine();
        let Self { stream, model, .. } = self;
        assert_eq!(reading(stream), reader.read(&model.prefix()));
        assert_eq!(stream.gaps().collect::<Vec<_>>(), model.gaps());
        assert_eq!(stream.repeated(), model.repeated);
        match answer(stream.finish()) {
            Ok(answer) => {
                assert_eq!(model.gaps(), []);
                assert_eq!(model.possible_answers(machine), [answer]);
            }
            Err(Error::Incomplete { received, .. }) => {
                assert_ne!(model.gaps(), []);
                assert_eq!(received, model.letters.len() as u64);
            }
            Err(error) => panic!("{error}"),
        }
        match stream.decided() {
            Some(decided) => {
                for possible in model.possible_answers(machine) {
                    assert_eq!(possible, Answer(decided.into()));
                }
            }
            None => assert!(!model.must_be_decided(machine)),
        }
    }

    /// Fills every gap, so that each product that the stream holds counts towards an answer.
    fn complete(&mut self, reader: &Reader, word: &[u8]) {
        self.set_len(word.len() as u64);
        let len = self.model.len.unwrap_or(LONGEST).min(word.len() as u64);
        self.push(reader.machine(), 0, &word[..len as usize]);
        self.compare(reader);
    }
}

/// Letters of `word` from `start` on. Now and then the last is another, or outside the alphabet.
fn chunk_from(dice: &mut Dice, machine: &Machine, word: &[u8], start: usize) -> Vec<u8> {
    let longest = dice.pick(&[2, 4, word.len() / 4 + 2, word.len() + 1]);
    let end = word.len().min(start + dice.below(longest));
    let mut chunk = word[start..end].to_vec();
    if dice.one_in(6)
        && let Some(last) = chunk.last_mut()
    {
        *last = if dice.one_in(4) { dice.below(256) as u8 } else { dice.pick(&samples(machine)) };
    }
    chunk
}

/// Makes random calls on two streams of a declaration, which is the `reader`'s, and
/// asserts after each that they agree with the model.
pub fn exercise(dice: &mut Dice, declared: &Forced, reader: &Reader) {
    let len = dice.pick(&[0, 6, 20, 20, 40, 400]);
    let word = live_word(dice, reader.machine(), len);
    let limit = dice.pick(&[0, 1, 2, 5, 100]);
    let mut inline = Twin::new(declared.inline_stream::<INLINE_PIECES>(), INLINE_PIECES);
    let mut growing = Twin::new(declared.stream_with_limit(limit), limit);
    for _ in 0..dice.below(MOST_CALLS) {
        if dice.one_in(2) {
            inline.act(dice, reader, &word, &growing);
        } else {
            growing.act(dice, reader, &word, &inline);
        }
    }
    inline.complete(reader, &word);
    growing.complete(reader, &word);
}
