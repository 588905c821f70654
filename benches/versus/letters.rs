//! 2²⁴ single letters in random order.

use ooo_runtime::Evaluator;

use crate::packets::{Bursts, Pairs};
use crate::peer::{Language, Peers, declare};
use common::inputs::{self, SIZE};
use common::recorder::{Recorder, Row, bytes_held};

declare! {
    OneBurst: whole br"a*b*a*";
    Doubled: search br"aa", alphabet = "ab";
    NeverDoubled: whole br"(b|ab)*a?", alphabet = "ab";
}

pub fn shuffled(recorder: &mut Recorder) {
    let len = SIZE as u64;
    let mut positions: Vec<u32> = (0..SIZE as u32).collect();
    fastrand::Rng::with_seed(3).shuffle(&mut positions);
    let never_doubled = inputs::never_doubled();

    let mut bench = Bench { recorder, group: "letters", positions };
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
        "no two a's in a row",
        NeverDoubled::LANGUAGE,
        &never_doubled,
        NeverDoubled::words_needed(len),
        NeverDoubled::new(len).unwrap(),
        NeverDoubled::reset,
    );
    bench.group = "letters, where regex skips";
    bench.row(
        "a search for aa",
        Doubled::LANGUAGE,
        &never_doubled,
        Doubled::words_needed(len),
        Doubled::new(len).unwrap(),
        Doubled::reset,
    );
}

struct Bench<'a> {
    recorder: &'a mut Recorder,
    group: &'static str,
    positions: Vec<u32>,
}

impl Bench<'_> {
    fn row<E: Evaluator<Letter = u8, Answer = bool>>(
        &mut self,
        name: &str,
        language: Language,
        word: &[u8],
        heap_words: usize,
        mut check: E,
        reset: fn(&mut E, u64) -> Result<(), ooo_runtime::Error>,
    ) {
        let letters = std::cell::LazyCell::new(|| {
            self.positions.iter().map(|&position| word[position as usize]).collect::<Vec<_>>()
        });
        let ours =
            self.recorder.time(self.group, &format!("{name}/ooo"), &language.answer(), || {
                reset(&mut check, SIZE as u64).unwrap();
                push_all(&mut check, &self.positions, &letters)
            });
        let Some(ours) = ours else { return };
        let fill = |buffer: &mut [u8]| {
            for (&position, &letter) in self.positions.iter().zip(&*letters) {
                buffer[position as usize] = letter;
            }
        };
        let peers = language.time_peers(self.recorder, self.group, name, Peers::Both, SIZE, fill);
        self.recorder.rows.push(Row {
            group: self.group,
            name: name.into(),
            units: SIZE,
            ours,
            held: bytes_held::<E>(heap_words),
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
