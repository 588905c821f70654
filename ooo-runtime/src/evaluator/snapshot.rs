//! An evaluator's snapshot: the plan, the header, and the summary's words.

use crate::base::Error;
use crate::base::snapshot::{Kind, Reader, ensure_consistent, envelope_len, expect, open, write};
use crate::declaration::View;
use crate::evaluator::buffer::{Buffer, OwnedBuffer, WORD_BYTES};
use crate::evaluator::storage::Lent;
use crate::evaluator::strategy::{Parameters, Strategy};
use crate::evaluator::summary::{Summary, words_for};
use crate::evaluator::{Plan, Planned};

/// The length, the count of letters and the guard.
const HEADER_WORDS: usize = 3;

fn saved_words(plan: impl Plan, len: u64) -> u64 {
    plan.strategy().saved_words(plan.machine(), len)
}

/// A snapshot whose envelope, plan and size have been checked.
struct Saved<'a> {
    len: u64,
    received: u64,
    guard: u64,
    words: Reader<'a>,
}

impl<'a> Saved<'a> {
    fn open<P: Plan>(plan: P, bytes: &'a [u8]) -> Result<Self, Error> {
        let mut reader = open(bytes, Kind::Evaluator, plan.view().stamp())?;
        for parameter in plan.strategy().parameters().words() {
            expect("is from another declaration: its strategy differs", reader.word()?, parameter)?;
        }
        let len = reader.word()?;
        let received = reader.word()?;
        let guard = reader.word()?;
        expect(
            "is of a word that is too long for this declaration",
            len,
            len.min(plan.view().max_len()),
        )?;
        ensure_consistent(received <= len)?;
        ensure_consistent(guard == 0 || !P::Strategy::SEES_REPEATS)?;
        reader.expect_left(WORD_BYTES * saved_words(plan, len))?;
        Ok(Self { len, received, guard, words: reader })
    }
}

impl<B: Buffer> Summary<B> {
    /// The size of the snapshot.
    pub fn snapshot_len(&self, plan: impl Plan) -> usize {
        // The summary is in memory, so it takes at most half of what a `usize` can count.
        let words = Parameters::WORDS + HEADER_WORDS + saved_words(plan, self.len) as usize;
        envelope_len(plan.view().stamp()) + size_of::<u64>() * words
    }

    /// Writes the snapshot to the front of `out`, and gives its size.
    pub fn write_to(&self, plan: impl Plan, out: &mut [u8]) -> Result<usize, Error> {
        write(out, self.snapshot_len(plan), Kind::Evaluator, plan.view().stamp(), |writer| {
            let parameters = plan.strategy().parameters().words();
            let header: [u64; HEADER_WORDS] = [self.len, self.received, self.guard];
            plan.strategy().save(plan, self.buffer.words(), self.len, |words| {
                for &word in parameters.iter().chain(&header).chain(words) {
                    writer.word(word);
                }
            });
        })
    }

    /// The snapshot.
    #[cfg(feature = "alloc")]
    pub fn to_bytes(&self, plan: impl Plan) -> alloc::vec::Vec<u8> {
        crate::base::snapshot::to_vec(self.snapshot_len(plan), |out| self.write_to(plan, out))
    }

    fn fill(&mut self, plan: impl Plan, mut saved: Saved) -> Result<(), Error> {
        let words = self.buffer.first_mut(words_for(plan, saved.len))?;
        for word in &mut words[..saved_words(plan, saved.len) as usize] {
            *word = saved.words.word()?;
        }
        ensure_consistent(plan.strategy().is_valid(plan, words, saved.len, saved.received))?;
        self.len = saved.len;
        self.received = saved.received;
        self.guard = saved.guard;
        Ok(())
    }
}

impl<B: OwnedBuffer> Summary<B> {
    /// Reads a snapshot into a `BLANK` summary, which is to be dropped if this fails.
    pub fn load(&mut self, plan: impl Plan, bytes: &[u8]) -> Result<(), Error> {
        let saved = Saved::open(plan, bytes)?;
        self.allocate(plan, saved.len)?;
        self.fill(plan, saved)
    }
}

impl<'a, D: Planned> Summary<Lent<'a, D>> {
    /// Reads a snapshot into the caller's words.
    pub fn from_bytes_in(
        plan: impl Plan,
        bytes: &[u8],
        lent: &'a mut [u64],
    ) -> Result<Self, Error> {
        let mut summary = Self::over(lent);
        summary.fill(plan, Saved::open(plan, bytes)?)?;
        Ok(summary)
    }
}
