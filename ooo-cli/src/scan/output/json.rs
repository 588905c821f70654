//! A match as one JSON object.

use std::io::{self, Write};
use std::path::Path;

use serde::ser::{SerializeMap, Serializer};
use serde_json::ser::Formatter;

use super::{Found, Place, Text};
use crate::escape::{Escaped, is_printable};
use crate::scan::rules::Rule;

pub fn write(
    out: &mut Vec<u8>,
    path: &Path,
    rule: &Rule,
    found: &Found,
    unicode: bool,
) -> io::Result<()> {
    let mut serializer = serde_json::Serializer::with_formatter(&mut *out, Printable);
    let mut object = serializer.serialize_map(None)?;
    object.serialize_entry("path", &path.to_string_lossy())?;
    object.serialize_entry("rule", &found.rule)?;
    object.serialize_entry("pattern", &rule.pattern)?;
    object.serialize_entry("end", &found.end)?;
    match (&found.place, &found.text) {
        (Place::Flow { route, frame }, _) => {
            object.serialize_entry("flow", &format_args!("{route}"))?;
            object.serialize_entry("frame", frame)?;
        }
        (Place::File { line }, &Text::Whole(bytes)) => {
            object.serialize_entry("start", &(found.end - bytes.len() as u64))?;
            object.serialize_entry("line", line)?;
            object.serialize_entry("text", &format_args!("{}", Escaped { bytes, unicode }))?;
        }
        (Place::File { .. }, _) => {
            for key in ["start", "line", "text"] {
                object.serialize_entry(key, &())?;
            }
        }
    }
    object.end()?;
    writeln!(out)
}

/// JSON lets a string hold some controls as they are, and a terminal would obey them.
struct Printable;

impl Formatter for Printable {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut rest = text;
        while let Some((at, character)) = rest.char_indices().find(|&(_, it)| !is_printable(it)) {
            out.write_all(&rest.as_bytes()[..at])?;
            for unit in character.encode_utf16(&mut [0; 2]) {
                write!(out, r"\u{unit:04x}")?;
            }
            rest = &rest[at + character.len_utf8()..];
        }
        out.write_all(rest.as_bytes())
    }
}
