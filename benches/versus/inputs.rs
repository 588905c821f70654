//! Seeded text-like inputs, laid out in arrival order so that nobody pays for shuffling.

use fastrand::Rng;

pub const SIZE: usize = 16 << 20;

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
    let (mut rng, mut text) = (Rng::with_seed(1), String::new());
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
    while line.len() < 40 {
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
    let accent = |rng: &mut Rng| {
        if rng.u8(..10) == 0 {
            ["é", "ü", "ß", "λ", "€", "語", "😀"][rng.usize(..7)]
        } else {
            ""
        }
    };
    lines(|rng| sentence(rng, |rng| word(rng) + accent(rng)))
}

/// Three columns, the last of them quoted now and then.
pub fn csv() -> Vec<u8> {
    lines(|rng| match (word(rng), rng.u32(..100_000), word(rng), word(rng)) {
        (name, number, first, second) if rng.u8(..4) == 0 => {
            format!("{name},{number},\"{first}, \"\"{second}\"\"\"")
        }
        (name, number, first, second) => format!("{name},{number},{first} {second}"),
    })
}

/// Equal runs of each letter.
pub fn runs(letters: &[u8]) -> Vec<u8> {
    (0..SIZE).map(|position| letters[position * letters.len() / SIZE]).collect()
}

/// Random a's and b's, with no two a's together.
pub fn never_doubled() -> Vec<u8> {
    let mut rng = Rng::with_seed(5);
    let next = |&last: &u8| Some(if last == b'b' && rng.bool() { b'a' } else { b'b' });
    std::iter::successors(Some(b'b'), next).take(SIZE).collect()
}

/// A word cut into packets, which are shuffled within windows of 32.
pub struct Packets {
    bytes: Vec<u8>,
    places: Vec<(u64, usize)>,
}

impl Packets {
    pub fn new(word: &[u8], size: usize) -> Self {
        let mut rng = Rng::with_seed(2);
        let mut packets: Vec<_> = (0..).step_by(size).zip(word.chunks(size)).collect();
        packets.chunks_mut(32).for_each(|window| rng.shuffle(window));
        let (places, bytes): (_, Vec<_>) =
            packets.into_iter().map(|(offset, packet)| ((offset, packet.len()), packet)).unzip();
        Self { bytes: bytes.concat(), places }
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    pub fn for_each(&self, mut take: impl FnMut(u64, &[u8])) {
        let mut rest = self.bytes.as_slice();
        for &(offset, len) in &self.places {
            take(offset, &rest[..len]);
            rest = &rest[len..];
        }
    }

    pub fn reassemble(&self, buffer: &mut [u8]) {
        self.for_each(|offset, packet| {
            buffer[offset as usize..][..packet.len()].copy_from_slice(packet)
        });
    }
}
