//! Numbers of one width, one after another.

use super::low_bits;

const WORD_BITS: u64 = u64::BITS as u64;

/// Fields of `width` bits, at most 63, the first in the lowest bits of word `start`.
#[derive(Clone, Copy)]
pub(crate) struct Fields {
    start: usize,
    width: u64,
}

/// Where a field lies.
struct Place {
    word: usize,
    /// The field's lowest bit in that word.
    shift: u64,
    /// Whether the field goes on in the next word.
    spills: bool,
}

impl Fields {
    #[inline]
    pub(crate) const fn new(start: usize, width: usize) -> Self {
        Self { start, width: width as u64 }
    }

    /// The word after `count` fields.
    #[inline]
    pub(crate) const fn end(self, count: u64) -> u64 {
        self.start as u64 + (count * self.width).div_ceil(WORD_BITS)
    }

    #[inline]
    pub(crate) fn get(self, words: &[u64], index: u64) -> u64 {
        if self.width == 0 {
            return 0;
        }
        let Place { word, shift, spills } = self.place(index);
        let high = if spills { words[word + 1] << (WORD_BITS - shift) } else { 0 };
        (words[word] >> shift | high) & low_bits(self.width)
    }

    #[inline]
    pub(crate) fn set(self, words: &mut [u64], index: u64, value: u64) {
        if self.width == 0 {
            return;
        }
        let Place { word, shift, spills } = self.place(index);
        let change = self.get(words, index) ^ value;
        words[word] ^= change << shift;
        if spills {
            words[word + 1] ^= change >> (WORD_BITS - shift);
        }
    }

    #[inline]
    fn place(self, index: u64) -> Place {
        let bit = index * self.width;
        let shift = bit % WORD_BITS;
        Place {
            word: self.start + (bit / WORD_BITS) as usize,
            shift,
            spills: shift + self.width > WORD_BITS,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_is_found_past_the_last_bit_that_a_narrow_usize_can_count() {
        // 49 × 1,338 = 2¹⁶ + 26, and 49 × 87,652,394 = 2³² + 10.
        let fields = Fields::new(3, 49);
        assert!(matches!(fields.place(1338), Place { word: 1027, shift: 26, spills: true }));
        let far = fields.place(87_652_394);
        assert!(matches!(far, Place { word: 67_108_867, shift: 10, spills: false }));
        let many = Fields::new(0, 2).place((1 << 32) + 1);
        assert!(matches!(many, Place { word: 134_217_728, shift: 2, spills: false }));
    }

    #[test]
    fn setting_a_field_of_any_width_leaves_its_neighbours_alone() {
        let mut rng = fastrand::Rng::with_seed(3);
        for width in 0..64 {
            let fields = Fields::new(1, width);
            let mut words = [0; 71];
            let mut expected = [0; 70];
            for _ in 0..300 {
                let index = rng.usize(..expected.len());
                expected[index] = rng.u64(..1 << width);
                fields.set(&mut words, index as u64, expected[index]);
            }
            assert_eq!(core::array::from_fn(|index| fields.get(&words, index as u64)), expected);
        }
    }
}
