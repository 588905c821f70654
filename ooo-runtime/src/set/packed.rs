//! A set of states or patterns that is small to keep and cheap to clone.

use alloc::sync::Arc;
use alloc::vec::Vec;

/// The steps between ascending numbers, at seven bits a byte. Most steps take one byte.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Packed {
    /// The bytes past `len` are zero.
    Few {
        len: u8,
        bytes: [u8; FEW],
    },
    Many(Arc<[u8]>),
}

/// So many bytes fit in the room of a pointer to more.
const FEW: usize = 7;

/// Set in each byte of a step but the last.
const MORE: u8 = 0x80;

impl Default for Packed {
    #[inline]
    fn default() -> Self {
        Self::Few { len: 0, bytes: [0; FEW] }
    }
}

impl Packed {
    pub(super) fn from_ascending(numbers: &[u32]) -> Self {
        if numbers.is_empty() {
            return Self::default();
        }
        let mut bytes = Vec::with_capacity(2 * numbers.len());
        let mut previous = 0;
        for &number in numbers {
            let mut step = number - previous;
            while step >= MORE.into() {
                bytes.push(step as u8 | MORE);
                step >>= 7;
            }
            bytes.push(step as u8);
            previous = number;
        }
        if bytes.len() > FEW {
            return Self::Many(bytes.into());
        }
        let mut few = [0; FEW];
        few[..bytes.len()].copy_from_slice(&bytes);
        Self::Few { len: bytes.len() as u8, bytes: few }
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Few { len, bytes } => &bytes[..usize::from(*len)],
            Self::Many(bytes) => bytes,
        }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        matches!(self, Self::Few { len: 0, .. })
    }

    /// Ascending.
    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = u32> {
        let mut bytes = self.bytes().iter();
        let mut number = 0;
        core::iter::from_fn(move || {
            let mut shift = 0;
            loop {
                let byte = *bytes.next()?;
                number += u32::from(byte & !MORE) << shift;
                if byte < MORE {
                    return Some(number);
                }
                shift += 7;
            }
        })
    }

    pub(super) fn to_vec(&self) -> Vec<u32> {
        let mut numbers = Vec::with_capacity(self.bytes().len());
        numbers.extend(self.iter());
        numbers
    }

    /// Those that `other` has too.
    pub(super) fn among(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::default();
        }
        if self == other {
            return self.clone();
        }
        let mut theirs = other.iter().peekable();
        let mut both = Vec::new();
        for number in self.iter() {
            while theirs.next_if(|&lesser| lesser < number).is_some() {}
            both.extend(theirs.next_if_eq(&number));
        }
        Self::from_ascending(&both)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        match self {
            Self::Few { .. } => 0,
            Self::Many(bytes) => ARC_COUNTS + bytes.len(),
        }
    }
}

impl FromIterator<u32> for Packed {
    fn from_iter<I: IntoIterator<Item = u32>>(numbers: I) -> Self {
        let mut numbers: Vec<_> = numbers.into_iter().collect();
        sort_and_dedup(&mut numbers);
        Self::from_ascending(&numbers)
    }
}

/// What an `Arc` allocates beside its contents.
pub(super) const ARC_COUNTS: usize = 2 * size_of::<usize>();

/// The input is mostly a few ascending stretches, which the stable sort merges.
pub(super) fn sort_and_dedup(numbers: &mut Vec<u32>) {
    numbers.sort();
    numbers.dedup();
}
