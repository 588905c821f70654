//! 2²⁴ single letters in random order.

use ooo_runtime::Evaluator;

use crate::inputs::{self, SIZE};
use crate::packets::{Bursts, Pairs};
use crate::peer::{Language, Peers, declare};
use crate::session::{Row, Session};

declare! {
    OneBurst: whole br"a*b*a*";
    Doubled: search br"aa", alphabet = "ab";
    Multiples: whole br"(0|1(01*0)*1)*", alphabet = "01";
}

pub fn shuffled(session: &mut Session) {
    let (mut rng, len) = (fastrand::Rng::with_seed(3), SIZE as u64);
    let mut positions: Vec<u32> = (0..SIZE as u32).collect();
    rng.shuffle(&mut positions);
    let mut never_doubled = vec![b'b'; SIZE];
    for position in 1..SIZE {
        never_doubled[position] -= u8::from(never_doubled[position - 1] == b'b' && rng.bool());
    }

    // A random binary number whose last two digits make it a multiple of three.
    let mut digits: Vec<u8> = (2..SIZE).map(|_| rng.u8(..2)).collect();
    let missing = (3 - digits.iter().fold(0, |rest, digit| (2 * rest + digit) % 3)) % 3;
    digits.extend([missing / 2, missing % 2]);
    digits.iter_mut().for_each(|digit| *digit += b'0');

    let mut bench = Bench { session, positions };
    bench.row(
        "(ab)*",
        Pairs::LANGUAGE,
        &b"ab".repeat(SIZE / 2),
        0,
        Pairs::new(len).unwrap(),
        Pairs::reset,
    );
    bench.row(
        "a*b*a*",
        OneBurst::LANGUAGE,
        &inputs::runs(b"aba"),
        0,
        OneBurst::new(len).unwrap(),
        OneBurst::reset,
    );
    bench.row(
        "a*b*a*b*a*b*",
        Bursts::LANGUAGE,
        &inputs::runs(b"ababab"),
        0,
        Bursts::new(len).unwrap(),
        Bursts::reset,
    );
    bench.row(
        "multiples of 3",
        Multiples::LANGUAGE,
        &digits,
        Multiples::words_needed(len),
        Multiples::new(len).unwrap(),
        Multiples::reset,
    );
    bench.row(
        ".*aa.*",
        Doubled::LANGUAGE,
        &never_doubled,
        Doubled::words_needed(len),
        Doubled::new(len).unwrap(),
        Doubled::reset,
    );
}

struct Bench<'a> {
    session: &'a mut Session,
    positions: Vec<u32>,
}

impl Bench<'_> {
    fn row<E: Evaluator<Letter = u8, Answer = bool>>(
        &mut self,
        name: &str,
        language: Language,
        word: &[u8],
        heap: usize,
        mut check: E,
        reset: fn(&mut E, u64) -> Result<(), ooo_runtime::Error>,
    ) {
        let letters = std::cell::LazyCell::new(|| {
            self.positions.iter().map(|&position| word[position as usize]).collect::<Vec<_>>()
        });
        let ours = self.session.time("letters", &format!("{name}/ooo"), &language.answer(), || {
            reset(&mut check, SIZE as u64).unwrap();
            push_all(&mut check, &self.positions, &letters)
        });
        let Some(ours) = ours else { return };
        let peers =
            language.time_peers(self.session, ("letters", name), Peers::Both, SIZE, |buffer| {
                self.positions
                    .iter()
                    .zip(&*letters)
                    .for_each(|(&position, &letter)| buffer[position as usize] = letter);
            });
        self.session.rows.push(Row {
            group: "letters",
            name: name.into(),
            units: SIZE,
            ours,
            held: size_of::<E>() + 8 * heap,
            peers,
        });
    }
}

/// Its own function, so that a profile shows the loop.
#[inline(never)]
fn push_all<E: Evaluator<Letter = u8, Answer = bool>>(
    check: &mut E,
    positions: &[u32],
    letters: &[u8],
) -> bool {
    for (&position, &letter) in positions.iter().zip(letters) {
        check.push(position.into(), letter).unwrap();
    }
    check.finish().unwrap()
}
