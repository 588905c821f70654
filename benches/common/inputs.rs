//! Seeded text-like inputs.

use fastrand::Rng;

pub const SIZE: usize = 16 << 20;

/// A sentence ends with the word that takes it to this length.
const SENTENCE_BYTES: usize = 40;

/// Letters about as often as English has them.
const LETTERS: &[u8] = b"eeeeeeeeeeeetttttttttaaaaaaaaoooooooiiiiiiinnnnnnnsssssshhhhhhrrrrrrddddllllcccuuummwwffggyyppbvk";

fn word(rng: &mut Rng) -> String {
    let len = 1 + rng.usize(..4) + rng.usize(..5);
    let mut word: String =
        (0..len).map(|_| char::from(LETTERS[rng.usize(..LETTERS.len())])).collect();
    match rng.u8(..25) {
        0 => return rng.u32(..10_000).to_string(),
        1 | 2 => word[..1].make_ascii_uppercase(),
        _ => {}
    }
    word
}

/// Whole lines from `line`, with the first padded so that they come to `SIZE` bytes.
fn lines(mut line: impl FnMut(&mut Rng) -> String) -> Vec<u8> {
    let mut rng = Rng::with_seed(1);
    let mut text = String::new();
    loop {
        let line = line(&mut rng) + "\n";
        if text.len() + line.len() > SIZE {
            return ("x".repeat(SIZE - text.len()) + &text).into_bytes();
        }
        text += &line;
    }
}

fn sentence(rng: &mut Rng, mut word: impl FnMut(&mut Rng) -> String) -> String {
    let mut line = word(rng);
    while line.len() < SENTENCE_BYTES {
        let word = word(rng);
        line += &match rng.u8(..40) {
            0 => format!(" \"{word}\""),
            1 => format!("-{word}"),
            2..6 => format!(", {word}"),
            _ => format!(" {word}"),
        };
    }
    line
}

/// Lines of at most 60 ASCII letters, digits, quotes and punctuation.
pub fn prose() -> Vec<u8> {
    let text = lines(|rng| sentence(rng, word));
    // Padding would make the first line too long, so it becomes empty lines.
    let padding = text.iter().take_while(|&&letter| letter == b'x').count();
    [&b"\n".repeat(padding), &text[padding..]].concat()
}

/// Prose in which one word in ten has a character of two to four bytes.
pub fn international() -> Vec<u8> {
    const WIDE: [&str; 7] = ["é", "ü", "ß", "λ", "€", "語", "😀"];
    let accent = |rng: &mut Rng| if rng.u8(..10) == 0 { WIDE[rng.usize(..WIDE.len())] } else { "" };
    lines(|rng| sentence(rng, |rng| word(rng) + accent(rng)))
}

/// Three columns, the last of them quoted now and then.
pub fn csv() -> Vec<u8> {
    lines(|rng| {
        let name = word(rng);
        let number = rng.u32(..100_000);
        let first = word(rng);
        let second = word(rng);
        if rng.u8(..4) == 0 {
            format!("{name},{number},\"{first}, \"\"{second}\"\"\"")
        } else {
            format!("{name},{number},{first} {second}")
        }
    })
}

/// Equal runs of each letter.
pub fn runs(letters: &[u8]) -> Vec<u8> {
    (0..SIZE).map(|position| letters[position * letters.len() / SIZE]).collect()
}

/// Random a's and b's, with no two a's together.
pub fn never_doubled() -> Vec<u8> {
    let mut rng = Rng::with_seed(5);
    let mut word = vec![b'b'; SIZE];
    for position in 1..SIZE {
        if word[position - 1] == b'b' && rng.bool() {
            word[position] = b'a';
        }
    }
    word
}
