//! What tells one declaration's or set's snapshots from another's.

use super::{Reader, Writer};
use crate::base::Error;

/// The part of an envelope that names its owner.
#[derive(Clone, Copy, Debug)]
pub struct Stamp {
    /// Identifies the machine or the set, which knows letters and answers only by number.
    pub fingerprint: u64,
    /// Format 2 has these, and format 1 does not.
    pub names: Option<Names>,
}

/// Digests of a declaration's names.
#[derive(Clone, Copy, Debug)]
pub struct Names {
    /// Of the elements or events.
    pub letters: Digests,
    /// Of the elements or states.
    pub answers: Digests,
}

/// Two digests of one list of names. Both are 0 where there are no names.
#[derive(Clone, Copy, Debug)]
pub struct Digests {
    /// Of which names there are.
    pub spelling: u32,
    /// Of what each stands for.
    pub meaning: u32,
}

impl Stamp {
    #[cfg(feature = "std")]
    pub(crate) fn nameless(fingerprint: u64) -> Self {
        Self { fingerprint, names: None }
    }

    /// Whether each opens the other's snapshots.
    #[cfg(feature = "compile")]
    pub(crate) fn agrees_with(self, other: Self) -> bool {
        self.fingerprint == other.fingerprint && !self.has_names_against(other)
    }

    /// Names are compared only if both sides have them.
    #[inline]
    pub(super) fn has_names_against(self, other: Self) -> bool {
        matches!((self.names, other.names), (Some(ours), Some(theirs)) if ours.contradict(theirs))
    }
}

impl Names {
    pub(super) const SAVED_BYTES: usize = 4 * size_of::<u32>();

    pub(super) fn save(self, writer: &mut Writer) {
        for digests in [self.letters, self.answers] {
            writer.slice(&digests.spelling.to_le_bytes());
            writer.slice(&digests.meaning.to_le_bytes());
        }
    }

    pub(super) fn load(reader: &mut Reader) -> Result<Self, Error> {
        let mut digest = || reader.bytes().map(u32::from_le_bytes);
        let letters = Digests { spelling: digest()?, meaning: digest()? };
        let answers = Digests { spelling: digest()?, meaning: digest()? };
        Ok(Self { letters, answers })
    }

    /// Whether the same names stand for other things. New names are taken as new spellings.
    fn contradict(self, other: Self) -> bool {
        let differ = |ours: Digests, theirs: Digests| {
            ours.spelling == theirs.spelling && ours.meaning != theirs.meaning
        };
        differ(self.letters, other.letters) || differ(self.answers, other.answers)
    }
}
