//! The inside of every evaluator: the checks and the guard, around a strategy.

use core::fmt;

use crate::base::{Error, LONGEST_WORD};
use crate::declaration::symbol::{Answer, Letter};
use crate::declaration::{View, answer, check_alphabet, check_len, check_range};
use crate::evaluator::buffer::{Buffer, OwnedBuffer, WORD_BYTES};
use crate::evaluator::guard;
use crate::evaluator::storage::{Lent, Storage};
use crate::evaluator::strategy::{Mergeable, Strategy};
use crate::evaluator::{Plan, Planned};

/// The most words that one slice can have on this target.
const LONGEST_SLICE: u64 = isize::MAX as u64 / WORD_BYTES;

/// What has come of one word. Every call must be given the same plan, and checks everything before
/// it changes anything.
#[derive(Clone)]
pub struct Summary<B> {
    pub(crate) len: u64,
    /// At most `len`.
    pub(crate) received: u64,
    /// Stays 0 under a strategy that sees repeats for itself.
    pub(crate) guard: u64,
    pub(crate) buffer: B,
}

/// The field of a declared struct.
pub type SummaryIn<D, S> = Summary<<S as Storage>::Buffer<D>>;

type LetterOf<P> = <<P as Plan>::View as View>::Letter;

/// The storage that `new_in` needs, given the summary's words for `len.min(2⁴⁸)`.
pub const fn words_needed<D: Planned>(len: u64, words: u64) -> usize {
    if D::Strategy::IS_INLINE {
        0
    } else if len > D::MAX_LEN || words > LONGEST_SLICE {
        usize::MAX
    } else {
        words as usize
    }
}

/// `len`, brought within what size formulas can take.
pub const fn clamp_len(len: u64) -> u64 {
    if len < LONGEST_WORD { len } else { LONGEST_WORD }
}

pub(crate) fn words_for(plan: impl Plan, len: u64) -> u64 {
    plan.strategy().words(plan.machine(), len)
}

impl<B: OwnedBuffer> Summary<B> {
    /// A value to call `allocate` on. Building in place spares an unoptimised build several
    /// copies of a summary that may take a megabyte.
    pub const BLANK: Self = Self { len: 0, received: 0, guard: 0, buffer: B::BLANK };

    /// Makes a `BLANK` summary ready for a word of `len` letters.
    pub fn allocate(&mut self, plan: impl Plan, len: u64) -> Result<(), Error> {
        check_len(plan.view(), len)?;
        self.len = len;
        self.buffer.allocate(words_for(plan, len))
    }
}

impl<'a, D: Planned> Summary<Lent<'a, D>> {
    /// A summary over the caller's words, which may be dirty.
    pub fn new_in(plan: impl Plan, len: u64, lent: &'a mut [u64]) -> Result<Self, Error> {
        let mut summary = Self::over(lent);
        summary.reset(plan, len)?;
        Ok(summary)
    }

    pub(crate) fn over(lent: &'a mut [u64]) -> Self {
        Self { len: 0, received: 0, guard: 0, buffer: Lent { inline: D::Inline::BLANK, lent } }
    }
}

impl<B: Buffer> Summary<B> {
    /// Starts a new word in the same storage.
    pub fn reset(&mut self, plan: impl Plan, len: u64) -> Result<(), Error> {
        check_len(plan.view(), len)?;
        self.buffer.first_mut(words_for(plan, len))?.fill(0);
        self.len = len;
        self.received = 0;
        self.guard = 0;
        Ok(())
    }

    /// See [`Evaluator::push`](crate::Evaluator::push).
    #[inline]
    pub fn push<P: Plan>(
        &mut self,
        plan: P,
        position: u64,
        letter: LetterOf<P>,
    ) -> Result<(), Error> {
        self.admit(plan, position, &[letter])?;
        plan.strategy().push(plan, self.buffer.words_mut(), self.len, position, letter.to_byte());
        Ok(())
    }

    /// See [`Evaluator::push_slice`](crate::Evaluator::push_slice).
    #[inline]
    pub fn push_slice<P: Plan>(
        &mut self,
        plan: P,
        offset: u64,
        letters: &[LetterOf<P>],
    ) -> Result<(), Error> {
        if letters.is_empty() {
            return Ok(());
        }
        self.admit(plan, offset, letters)?;
        Letter::for_each_stretch(letters, |start, bytes| {
            let words = self.buffer.words_mut();
            plan.strategy().push_slice(plan, words, self.len, offset + start as u64, bytes);
        });
        Ok(())
    }

    /// See [`Evaluator::finish`](crate::Evaluator::finish).
    pub fn finish<P: Plan, A: Answer>(&self, plan: P) -> Result<A, Error> {
        let Self { len, received, guard, .. } = *self;
        if received < len {
            return Err(Error::Incomplete { received, len: Some(len) });
        }
        let duplicate = Error::Duplicate { position: None, len };
        if !P::Strategy::SEES_REPEATS && guard != guard::share(0, len) {
            return Err(duplicate);
        }
        let state = plan.strategy().finish(plan, self.buffer.words(), len).ok_or(duplicate)?;
        answer(plan.view(), state)
    }

    /// See [`Merge::merge`](crate::Merge::merge).
    pub fn merge<P>(&mut self, plan: P, other: &Summary<impl Buffer>) -> Result<(), Error>
    where
        P: Plan<Strategy: Mergeable>,
    {
        if other.len != self.len {
            return Err(Error::LengthMismatch { len: other.len, other: self.len });
        }
        let strategy = plan.strategy();
        let theirs = other.buffer.words();
        let repeat = strategy.first_shared(plan.machine(), self.buffer.words(), theirs, self.len);
        self.count::<P::Strategy>(other.received, other.guard, repeat)?;
        strategy.merge(plan, self.buffer.words_mut(), theirs, self.len);
        Ok(())
    }

    /// The `Debug` of an evaluator of this name.
    pub fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct(name);
        fields.field("len", &self.len).field("received", &self.received).finish_non_exhaustive()
    }

    /// Checks and counts letters. After this, nothing can fail.
    #[inline(always)]
    fn admit<P: Plan>(
        &mut self,
        plan: P,
        offset: u64,
        letters: &[LetterOf<P>],
    ) -> Result<(), Error> {
        let end = check_range(offset, letters.len(), self.len)?;
        check_alphabet(plan.view(), offset, letters)?;
        let repeat = plan.strategy().first_seen(plan.machine(), self.buffer.words(), offset..end);
        self.count::<P::Strategy>(letters.len() as u64, guard::share(offset, end), repeat)
    }

    /// Counts `letters` more and their `share` of the guard, unless some must have come before.
    #[inline(always)]
    fn count<S: Strategy>(
        &mut self,
        letters: u64,
        share: u64,
        repeat: Option<u64>,
    ) -> Result<(), Error> {
        let are_too_many = !S::SEES_REPEATS && self.received + letters > self.len;
        if repeat.is_some() || are_too_many {
            return Err(Error::Duplicate { position: repeat, len: self.len });
        }
        self.received += letters;
        if !S::SEES_REPEATS {
            self.guard = self.guard.wrapping_add(share);
        }
        Ok(())
    }
}
