//! A snapshot with any contents and a valid checksum is refused, or gives a value on which no
//! call panics or hangs and which can be saved again.

#![no_main]

use std::ops::Range;

use ooo_runtime::__private::{Chosen, Forced};
use ooo_runtime::{Evaluator, Merge};
use support::declarations::reading;
use support::dice::Dice;
use support::sets::sealed;
use support::words::{chunks, live_word};

const FIELD_BYTES: usize = size_of::<u64>();
const VERSION: Range<usize> = 4..6;
const HEADER_BYTES: usize = 16;
const NAMES_BYTES: usize = 16;
const MAX_LEN: u64 = 1 << 48;

/// The values at which the checks on a field are likeliest to be wrong.
const EXTREMES: [u64; 6] = [0, 1, MAX_LEN, MAX_LEN + 1, 1 << 63, u64::MAX];

const MOST_FAULTS: usize = 5;
const MOST_ADDED_BYTES: usize = 64;
const WORD_LENS: [usize; 5] = [0, 5, 30, 100, 1200];

/// What must be saved again as it was. A reader takes other names or none, and then writes its own,
/// which changes the version and the checksum too.
fn without_names(snapshot: &[u8]) -> Vec<u8> {
    let has_names = snapshot[VERSION] == 2u16.to_le_bytes();
    let start = if has_names { HEADER_BYTES + NAMES_BYTES } else { HEADER_BYTES };
    let body = &snapshot[start..snapshot.len() - FIELD_BYTES];
    [&snapshot[..VERSION.start], &snapshot[VERSION.end..HEADER_BYTES], body].concat()
}

/// A word, and how to damage a snapshot of part of it.
struct Trial<'a, 'b> {
    dice: &'a mut Dice<'b>,
    word: &'a [u8],
}

impl<'a> Trial<'a, '_> {
    /// Gives `check` some of the word's chunks, and returns the others with their offsets.
    fn push_some(&mut self, check: &mut impl Evaluator<Letter = u8>) -> Vec<(u64, &'a [u8])> {
        let mut early = chunks(self.dice, self.word.len());
        let late = early.split_off(self.dice.below(early.len() + 1));
        for chunk in early {
            check.push_slice(chunk.start as u64, &self.word[chunk]).unwrap();
        }
        late.into_iter().map(|chunk| (chunk.start as u64, &self.word[chunk])).collect()
    }

    fn damage(&mut self, mut bytes: Vec<u8>) -> Vec<u8> {
        bytes.truncate(bytes.len() - FIELD_BYTES);
        for _ in 0..self.dice.below(MOST_FAULTS + 1) {
            self.add_fault(&mut bytes);
        }
        sealed(&bytes)
    }

    fn add_fault(&mut self, bytes: &mut Vec<u8>) {
        let place = self.dice.below(bytes.len());
        match self.dice.below(16) {
            0 => bytes.resize(1 + self.dice.below(bytes.len() + MOST_ADDED_BYTES), 0),
            1..5 => {
                let field = &mut bytes[place - place % FIELD_BYTES..];
                let extreme = self.dice.pick(&EXTREMES);
                for (byte, new) in field.iter_mut().zip(extreme.to_le_bytes()) {
                    *byte = new;
                }
            }
            5..9 => bytes[place] ^= 1 << self.dice.below(8),
            _ => bytes[place] = self.dice.below(256) as u8,
        }
    }

    fn stream(mut self, declared: &Forced) {
        let mut honest = declared.stream_with_limit(usize::MAX);
        let late = self.push_some(&mut honest);
        let bytes = self.damage(honest.to_bytes());

        let mut loaded = declared.stream_with_limit(usize::MAX);
        if loaded.restore(&bytes).is_err() {
            return;
        }
        assert_eq!(without_names(&loaded.to_bytes()), without_names(&bytes));

        // Any result will do from here on, so long as there is one.
        let _ = loaded.merge(&honest);
        let _ = honest.merge(&loaded);
        let _ = loaded.decided();
        let _ = loaded.gaps().count();
        for (offset, letters) in late {
            let _ = loaded.push_slice(offset, letters);
        }
        let _ = loaded.set_len(self.word.len() as u64);
        let _ = loaded.finish();
        let _ = reading(&loaded);
        honest.restore(&loaded.to_bytes()).unwrap();
    }

    fn evaluator(mut self, declared: &Forced) {
        let mut honest = declared.evaluator(self.word.len() as u64).unwrap();
        let late = self.push_some(&mut honest);
        let bytes = self.damage(honest.to_bytes().unwrap());

        let Ok(mut loaded) = declared.evaluator_from_bytes(&bytes) else { return };
        assert_eq!(without_names(&loaded.to_bytes().unwrap()), without_names(&bytes));

        // Any result will do from here on, so long as there is one.
        let mut rest = declared.evaluator(self.word.len() as u64).unwrap();
        let merges = !matches!(declared.strategy(), Chosen::Blocks(_));
        for (offset, letters) in late {
            let taker = if merges && self.dice.one_in(2) { &mut rest } else { &mut loaded };
            let _ = match *letters {
                [letter] => taker.push(offset, letter),
                _ => taker.push_slice(offset, letters),
            };
        }
        let _ = rest.clone().merge(&loaded);
        let _ = loaded.merge(&rest);
        let _ = loaded.finish();
    }
}

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    let dice = &mut Dice::scripted(script);
    let subject = ooo_fuzz::pick(dice);
    // The place after the last plan stands for a stream.
    let planned = subject.planned.get(dice.below(subject.planned.len() + 1));
    let len = dice.pick(&WORD_LENS);
    // The word comes from a seed, which leaves the input for the damage.
    let seed = dice.below(256) as u64;
    let word = live_word(&mut Dice::seeded(seed), &subject.machine, len);
    let trial = Trial { dice, word: &word };
    match planned {
        Some(declared) => trial.evaluator(declared),
        None => trial.stream(&subject.streamed[seed as usize % subject.streamed.len()].0),
    }
});
