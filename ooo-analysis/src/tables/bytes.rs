//! How sets and numbers are written in a table.

use crate::machine::{Class, Machine};

/// The runtime's `ByteSet`, laid out for byte shuffles: entry `low nibble + 16 × top bit` has a bit
/// for each value of the three bits in between.
pub(super) type ByteSet = [u8; 32];

pub(super) const EVERY_BYTE: ByteSet = [u8::MAX; _];

/// The letters of some classes.
pub(super) fn byte_set(machine: &Machine, includes: impl Fn(Class) -> bool) -> ByteSet {
    let mut set = ByteSet::default();
    for letter in 0..=u8::MAX {
        if machine.class_of(letter).is_some_and(&includes) {
            let low_nibble = letter & 0b1111;
            let between = letter >> 4 & 0b111;
            let top_bit = letter >> 7;
            set[usize::from(low_nibble + 16 * top_bit)] |= 1 << between;
        }
    }
    set
}

/// 16-bit numbers, little-endian.
pub(super) fn shorts(numbers: impl IntoIterator<Item = u16>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for number in numbers {
        bytes.push(number as u8);
        bytes.push((number >> 8) as u8);
    }
    bytes
}
