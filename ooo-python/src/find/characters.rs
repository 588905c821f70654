//! Takes `str` through a redactor, which knows only bytes.
//!
//! Text goes in as UTF-8, and two things need care.
//!
//! - A pattern without Unicode may mask a part of a character. Each mask is first [`MARK`], which
//!   UTF-8 never has, so the rest of that character is left invalid. It is dropped.
//! - A lone surrogate has no UTF-8, so `\S+` would stop at it and leave half a secret. It goes in as
//!   U+FFFD, which is as long, and is put back if it comes out.

use std::collections::BTreeMap;
use std::mem;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

const MARK: u8 = 0xff;

const STAND_IN: &str = "\u{fffd}";

/// What each U+FFFD in the redactor stands for, by its position. One that came as itself is here too.
#[derive(Clone, Default)]
pub struct Originals(Arc<Mutex<BTreeMap<u64, [u8; 3]>>>);

impl Originals {
    fn lock(&self) -> MutexGuard<'_, BTreeMap<u64, [u8; 3]>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Forgets those that `range` touches, and gives what is to take its place.
    pub fn mask(&self, range: &Range<u64>) -> Vec<u8> {
        let first = range.start.saturating_sub(STAND_IN.len() as u64 - 1);
        self.lock().extract_if(first..range.end, |_, _| true).for_each(drop);
        vec![MARK]
    }
}

/// Its input, its output and its replacement are UTF-8 under Python's `surrogatepass`.
pub struct Characters {
    originals: Originals,
    replacement: Vec<u8>,
    taken: u64,
    /// The start of a character whose end the redactor still holds.
    unfinished: Vec<u8>,
}

impl Characters {
    pub fn new(originals: Originals, replacement: Vec<u8>) -> Self {
        Self { originals, replacement, taken: 0, unfinished: Vec::new() }
    }

    /// What to write to the redactor.
    pub fn encode(&mut self, text: &[u8]) -> Vec<u8> {
        let mut bytes = text.to_vec();
        if !text.is_ascii() {
            let mut originals = self.originals.lock();
            for (index, &three) in text.array_windows().enumerate() {
                if matches!(three, [0xed, 0xa0..=0xbf, _]) || three == STAND_IN.as_bytes() {
                    originals.insert(self.taken + index as u64, three);
                    bytes[index..index + 3].copy_from_slice(STAND_IN.as_bytes());
                }
            }
        }
        self.taken += text.len() as u64;
        bytes
    }

    /// The whole characters in what the redactor has put out.
    pub fn decode(&mut self, output: &[u8]) -> Vec<u8> {
        let mut bytes = mem::take(&mut self.unfinished);
        bytes.extend(output);
        let mut text = Vec::with_capacity(bytes.len());
        let mut invalid: &[u8] = &[];
        for chunk in bytes.utf8_chunks() {
            self.put_back(chunk.valid(), &mut text);
            invalid = chunk.invalid();
            if invalid == [MARK] {
                text.extend(&self.replacement);
                invalid = &[];
            }
        }
        self.unfinished = invalid.into();
        text
    }

    fn put_back(&self, valid: &str, text: &mut Vec<u8>) {
        let mut stretches = valid.split(STAND_IN);
        text.extend(stretches.next().unwrap_or_default().as_bytes());
        for stretch in stretches {
            let (_, original) = self.originals.lock().pop_first().expect("`encode` noted each");
            text.extend(original);
            text.extend(stretch.as_bytes());
        }
    }
}
