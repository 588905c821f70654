//! Turns a byte string into the text of a pattern.
//!
//! A byte past ASCII becomes `\xNN` where Unicode is off. Where it is on, that escape would mean
//! U+00NN, so there the bytes are decoded. Only the parser knows where that is, and it reads only
//! text, so it is first given a draft with the same groups and flags.

use std::ops::Range;

use regex_syntax::ast::Span;
use regex_syntax::ast::parse::Parser;

use super::error::PatternError;
use super::unicode;

/// Stands for a byte that spells no character. It is none either, so the parser refuses it.
const NO_CHARACTER: &str = r"\x{D800}";

/// A byte string, written as a pattern.
pub(super) struct Spelling {
    text: String,
    /// Where in `text` each byte went.
    offsets: Vec<usize>,
    /// The escape of the first byte that was to be decoded, and is not UTF-8.
    stray: Option<Range<usize>>,
}

impl Spelling {
    pub(super) fn of(bytes: &[u8]) -> Self {
        let escaped = Self::new(bytes, |_| false);
        if bytes.is_ascii() {
            return escaped;
        }
        // Escaping can spoil a group's name or a range of characters, and decoding a range of bytes.
        let decoded = Self::new(bytes, |_| true);
        for draft in [&escaped, &decoded] {
            if let Ok(syntax) = Parser::new().parse(&draft.text) {
                let spans = unicode::texts(&syntax, false);
                return Self::new(bytes, |index| covers(&spans, draft.offsets[index]));
            }
        }
        // The pattern has a mistake, which is reported when it is parsed.
        escaped
    }

    /// Decodes the characters that start at an index for which `is_unicode` holds.
    fn new(bytes: &[u8], is_unicode: impl Fn(usize) -> bool) -> Self {
        let mut spelling = Self { text: String::new(), offsets: Vec::new(), stray: None };
        for chunk in bytes.utf8_chunks() {
            for character in chunk.valid().chars() {
                if character.is_ascii() || is_unicode(spelling.offsets.len()) {
                    spelling.push_character(character);
                } else {
                    for byte in character.to_string().bytes() {
                        spelling.push_escape(byte);
                    }
                }
            }
            for &byte in chunk.invalid() {
                let is_stray = is_unicode(spelling.offsets.len());
                let escape = spelling.push_escape(byte);
                if is_stray && spelling.stray.is_none() {
                    spelling.stray = Some(escape);
                }
            }
        }
        spelling
    }

    fn push_character(&mut self, character: char) {
        self.offsets.resize(self.offsets.len() + character.len_utf8(), self.text.len());
        self.text.push(character);
    }

    /// Gives the place of the escape. A backslash that waits for its letter becomes part of it.
    fn push_escape(&mut self, byte: u8) -> Range<usize> {
        let backslashes = self.text.len() - self.text.trim_end_matches('\\').len();
        if backslashes % 2 == 1 {
            self.text.pop();
        }
        let start = self.text.len();
        self.offsets.push(start);
        self.text += &format!("\\x{byte:02X}");
        start..self.text.len()
    }

    /// The text, unless it has a stray byte.
    pub(super) fn into_checked_text(self) -> Result<String, PatternError> {
        let Some(place) = self.stray else { return Ok(self.text) };
        let byte = &self.text[place.clone()];
        let message = format!(
            "Unicode is on here, and this byte is not UTF-8; write `(?-u:{byte})` to match the byte"
        );
        Err(PatternError::Syntax { message, text: self.text, place })
    }

    /// The text, which does not parse if it has a stray byte.
    pub(super) fn into_text(mut self) -> String {
        if let Some(place) = self.stray {
            self.text.replace_range(place, NO_CHARACTER);
        }
        self.text
    }
}

/// Whether `offset` is in one of `spans`, which ascend.
fn covers(spans: &[Span], offset: usize) -> bool {
    let passed = spans.partition_point(|span| span.end.offset <= offset);
    spans.get(passed).is_some_and(|span| span.start.offset <= offset)
}
