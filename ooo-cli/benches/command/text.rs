//! Generated text that looks like source code and logs, and rules that look like those for secrets.

use fastrand::Rng;

const TEXT_BYTES: usize = 16 << 20;

/// What is planted, with a space on each side, and one pattern that finds it.
pub const SECRET: &str = concat!(" AKIA", "QRSTUVWXYZ234567 ");
pub const PATTERN: &str = "AKIA[A-Z2-7]{16}";

/// Some of these begin rules for secrets, so that a filter has its share of false alarms.
const WORDS: &str = "self return if else for in let const import from class def true false None \
    the a of to is and value name id type data user path file error request response result \
    Content-Type application/json GET https://example.com/ key token api auth secret access";
const SEPARATORS: [&str; 16] =
    [" ", " ", " ", " ", " ", "_", "_", ".", ", ", " = ", ": ", "(", ") ", "\"", "\n", "\n    "];

pub fn text() -> Vec<u8> {
    let mut rng = Rng::with_seed(1);
    let words: Vec<_> = WORDS.split_whitespace().collect();
    let mut text = String::new();
    while text.len() < TEXT_BYTES {
        match rng.u8(..10) {
            0..4 => text += words[rng.usize(..words.len())],
            4 => text += &rng.u16(..).to_string(),
            _ => text += &name(&mut rng, 2..9),
        }
        text += SEPARATORS[rng.usize(..SEPARATORS.len())];
    }
    text.into()
}

/// A stretch of the text.
pub fn slice<'a>(text: &'a [u8], rng: &mut Rng, len: usize) -> &'a [u8] {
    &text[rng.usize(..text.len() - len)..][..len]
}

pub fn rules() -> String {
    let mut rng = Rng::with_seed(2);
    let mut rules = format!("\\b{PATTERN}\\b\n");
    for _ in 0..110 {
        let (vendor, prefix) = (name(&mut rng, 5..10), name(&mut rng, 3..5));
        let len = rng.usize(20..64);
        rules += &format!("(?i){vendor}[ \\w.-]{{0,20}}[=:][\\s'\"]{{0,5}}[a-z0-9]{{{len}}}\\b\n");
        rules += &format!("\\b{prefix}_[0-9A-Za-z]{{{len}}}\\b\n");
    }
    rules
}

fn name(rng: &mut Rng, len: std::ops::Range<usize>) -> String {
    (0..rng.usize(len)).map(|_| rng.lowercase()).collect()
}
