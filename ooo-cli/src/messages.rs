//! Standard error. If that cannot be written there is nobody left to tell, so failures are ignored.

use std::fmt::Display;
use std::io::Write;

use anstyle::{AnsiColor, Style};

use crate::escape;

pub fn error(message: impl Display) {
    labelled(AnsiColor::Red.on_default().bold(), "error", message);
}

pub fn warning(message: impl Display) {
    labelled(AnsiColor::Yellow.on_default().bold(), "warning", message);
}

/// A heading, and a row for each figure.
pub fn figures(heading: &str, figures: &[(&str, u64)]) {
    let mut text = format!("{heading}:\n");
    for (name, number) in figures {
        text += &format!("  {name:<26}{number:>14}\n");
    }
    write(&text);
}

fn labelled(style: Style, label: &str, message: impl Display) {
    write(&format!("{style}{label}:{style:#} {}\n", escape::message(&message.to_string())));
}

fn write(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}
