//! Lays out plain text.

const WIDTH: usize = 88;

#[derive(Default)]
pub(super) struct Page {
    text: String,
    is_in_list: bool,
}

impl Page {
    /// Text at the margin.
    pub(super) fn line(&mut self, text: &str) {
        self.wrap(text, "", "");
    }

    pub(super) fn heading(&mut self, text: &str) {
        self.gap();
        self.line(text);
    }

    pub(super) fn paragraph(&mut self, text: &str) {
        self.gap();
        self.wrap(text, "  ", "  ");
    }

    pub(super) fn item(&mut self, text: &str) {
        if !self.is_in_list {
            self.gap();
        }
        self.wrap(text, "  - ", "    ");
        self.is_in_list = true;
    }

    /// Lines that are not to be wrapped.
    pub(super) fn display(&mut self, lines: impl IntoIterator<Item = String>) {
        self.gap();
        for line in lines {
            self.push_line(format!("      {line}").trim_end());
        }
    }

    pub(super) fn finish(self) -> String {
        self.text.trim_end().into()
    }

    fn gap(&mut self) {
        self.is_in_list = false;
        if !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    fn wrap(&mut self, text: &str, first_indent: &str, indent: &str) {
        let mut line = first_indent.to_owned();
        for (index, word) in text.split(' ').enumerate() {
            if index > 0 && line.chars().count() + 1 + word.chars().count() > WIDTH {
                self.push_line(&line);
                line = indent.to_owned();
            } else if index > 0 {
                line.push(' ');
            }
            line += word;
        }
        self.push_line(&line);
    }

    fn push_line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }
}

/// The character, or its escape if it would not print or could reorder the text around it.
pub(super) fn visible(letter: char) -> String {
    if matches!(letter, '\\' | '"' | '\'') {
        letter.into()
    } else {
        letter.escape_debug().collect()
    }
}

pub(super) fn plural(count: usize, noun: &str) -> String {
    match count {
        1 => format!("1 {noun}"),
        _ if noun.ends_with('s') => format!("{count} {noun}es"),
        _ => format!("{count} {noun}s"),
    }
}

pub(super) fn bytes(count: u64) -> String {
    const LARGEST_IN_FULL: u64 = 9_999;
    if count <= LARGEST_IN_FULL {
        return format!("{count} bytes");
    }
    let mut amount = count as f64 / 1024.0;
    let mut unit = "KiB";
    for larger in ["MiB", "GiB", "TiB"] {
        if amount >= 1024.0 {
            amount /= 1024.0;
            unit = larger;
        }
    }
    format!("{} {unit}", format!("{amount:.1}").trim_end_matches(".0"))
}
