//! A match as a line for people.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::{Found, Place, Text};
use crate::escape::Escaped;
use crate::scan::rules::Rule;

/// How much is shown of a match whose start is not at hand.
const TAIL_BYTES: usize = 80;

const STYLES: [Style; 4] = [
    AnsiColor::Magenta.on_default(),
    AnsiColor::Green.on_default(),
    AnsiColor::Cyan.on_default(),
    AnsiColor::Red.on_default().bold(),
];

pub fn write(
    out: &mut Vec<u8>,
    name: &str,
    rule: &Rule,
    found: &Found,
    unicode: bool,
    has_colour: bool,
) -> io::Result<()> {
    let [input, place, which, matched] = if has_colour { STYLES } else { [Style::new(); 4] };
    let end = found.end;

    write!(out, "{input}{name}{input:#}:{place}")?;
    match (&found.place, &found.text) {
        (Place::Flow { route, frame }, _) => write!(out, " frame {frame}, {route}, end {end}"),
        (Place::File { line }, Text::Whole(bytes)) => {
            write!(out, "{line}: bytes {}..{end}", end - bytes.len() as u64)
        }
        (Place::File { line }, _) => write!(out, "{line}: end {end}"),
    }?;

    write!(out, "{place:#}: {which}rule {}", found.rule)?;
    if let Some(place) = &rule.place {
        write!(out, " ({place})")?;
    }
    write!(out, "{which:#}: ")?;

    match found.text {
        Text::Whole(bytes) => writeln!(out, "{matched}{}{matched:#}", Escaped { bytes, unicode }),
        Text::Tail(bytes) => {
            let bytes = &bytes[bytes.len().saturating_sub(TAIL_BYTES)..];
            writeln!(out, "...{matched}{}{matched:#}", Escaped { bytes, unicode })
        }
        Text::Head(bytes) => writeln!(out, "{matched}{}{matched:#}...", Escaped { bytes, unicode }),
        Text::Absent => writeln!(out, "(bytes not at hand)"),
    }
}
