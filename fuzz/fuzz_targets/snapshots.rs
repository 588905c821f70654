//! A snapshot with any contents and a valid checksum is refused, or gives a value on which no
//! call panics or hangs and which can be saved again.

#![no_main]

use ooo_runtime::__private::Planned;
use ooo_runtime::__private::{Summary, growing_stream};
use ooo_runtime::{Error, Evaluator, Merge};
use support::dice::Dice;
use support::dynamic::{self, Check, Installed, MergeFn, Number};
use support::words::{chunks, live_word};

/// A word, and how to damage a snapshot of part of it.
struct Trial<'a, 'b> {
    dice: &'a mut Dice<'b>,
    word: &'a [u8],
}

impl Trial<'_, '_> {
    /// Gives `early` some of the word's chunks, and returns the others.
    fn split(
        &mut self,
        mut early: impl FnMut(u64, &[u8]) -> Result<(), Error>,
    ) -> Vec<(u64, Vec<u8>)> {
        let mut chunks: Vec<_> = chunks(self.dice, self.word.len())
            .into_iter()
            .map(|chunk| (chunk.start as u64, self.word[chunk].to_vec()))
            .collect();
        let late = chunks.split_off(self.dice.below(chunks.len() + 1));
        chunks.iter().for_each(|(offset, letters)| early(*offset, letters).unwrap());
        late
    }

    fn damage(&mut self, mut bytes: Vec<u8>) -> Vec<u8> {
        bytes.truncate(bytes.len() - 8);
        for _ in 0..self.dice.below(6) {
            let place = self.dice.below(bytes.len());
            let extreme =
                self.dice.pick(&[0, 1, 1 << 48, (1 << 48) + 1, 1 << 63, u64::MAX]).to_le_bytes();
            match self.dice.below(16) {
                0 => bytes.resize(1 + self.dice.below(bytes.len() + 64), 0),
                1..5 => bytes[place / 8 * 8..]
                    .iter_mut()
                    .zip(extreme)
                    .for_each(|(byte, new)| *byte = new),
                5..9 => bytes[place] ^= 1 << self.dice.below(8),
                _ => bytes[place] = self.dice.below(256) as u8,
            }
        }
        let checksum = crc::Crc::<u64>::new(&crc::CRC_64_XZ).checksum(&bytes);
        [bytes, checksum.to_le_bytes().into()].concat()
    }

    fn stream(mut self) {
        let (mut honest, mut loaded) =
            (growing_stream::<Installed>(usize::MAX), growing_stream::<Installed>(usize::MAX));
        let late = self.split(|offset, letters| honest.push_slice(offset, letters));
        let bytes = self.damage(honest.to_bytes());
        if loaded.restore(&bytes).is_ok() {
            assert_eq!(loaded.to_bytes(), bytes);
            let _ = (
                loaded.merge(&honest),
                honest.merge(&loaded),
                loaded.decided(),
                loaded.gaps().count(),
            );
            late.iter().for_each(|(offset, letters)| drop(loaded.push_slice(*offset, letters)));
            let _ = (loaded.set_len(self.word.len() as u64), loaded.finish());
            honest.restore(&loaded.to_bytes()).unwrap();
        }
    }
}

impl Check for Trial<'_, '_> {
    fn run<D: Planned<Letter = u8, Answer = Number>>(mut self, merge: Option<MergeFn<D>>) {
        let (mut honest, mut loaded) =
            (dynamic::start::<D>(self.word.len() as u64), Summary::<D, _>::BLANK);
        let late = self.split(|offset, letters| honest.push_slice(offset, letters));
        let bytes = self.damage(honest.to_bytes());
        if loaded.load(&bytes).is_err() {
            return;
        }
        assert_eq!(loaded.to_bytes(), bytes);
        let mut rest = dynamic::start::<D>(self.word.len() as u64);
        for (offset, letters) in &late {
            let taker =
                if merge.is_some() && self.dice.one_in(2) { &mut rest } else { &mut loaded };
            let _ = if let [letter] = letters[..] {
                taker.push(*offset, letter)
            } else {
                taker.push_slice(*offset, letters)
            };
        }
        let _ = (
            merge.map(|merge| (merge(&mut rest.clone(), &loaded), merge(&mut loaded, &rest))),
            loaded.finish(),
        );
    }
}

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    let dice = &mut Dice::scripted(script);
    let subject = ooo_fuzz::pick(dice);
    let (plan, len) =
        (subject.plans.get(dice.below(subject.plans.len() + 1)), dice.pick(&[0, 5, 30, 100, 1200]));
    // The word comes from a seed, which leaves the input for the damage.
    let word = live_word(&mut Dice::seeded(dice.below(256) as u64), &subject.machine, len);
    let trial = Trial { dice, word: &word };
    match plan {
        Some(plan) => drop(dynamic::with_plan(&subject.machine, plan, trial)),
        None => trial.stream(),
    }
});
