//! Finds the state in which a machine mostly sits, and which letters it may skip there.
//!
//! From the home state, read a window with and without its first letter. If the two runs meet
//! within the window, that letter did not matter. The filter allows every window in which they do
//! not, grouped by first letter into eight buckets.
//!
//! A rough model of text decides which window pays, if any. It can change speed, never an answer.

use crate::budget::{Budget, Exhausted};
use crate::machine::{Class, Machine, State};
use crate::pairs::{Pair, Stage, Walker};

/// The window lengths that the runtime has kernels for.
const WINDOWS: [usize; 3] = [1, 3, 6];
const LONGEST: usize = 6;
const BUCKETS: usize = 8;

/// Rough cycles: for each letter and place in the window, for each stop, and for each letter when
/// nothing is skipped.
const PLACE_COST: f64 = 0.03;
const STOP_COST: f64 = 50.0;
const PLAIN_COST: f64 = 0.8;

/// For one place in the window: the buckets that allow each low nibble, and each high nibble.
type Place = [u8; 32];

/// The home state, and the filter's bytes, which are none if skipping would not pay.
pub(super) fn choose(machine: &Machine) -> (State, Vec<u8>) {
    let shares: Vec<f64> =
        machine.classes().map(|class| machine.letters(class).map(share_of_text).sum()).collect();
    let is_restful = |&state: &State| {
        let stays = machine.row(state).iter().zip(&shares).filter(|(target, _)| **target == state);
        !machine.is_sink(state)
            && stays.map(|(_, share)| share).sum::<f64>() > 0.15 * shares.iter().sum::<f64>()
    };
    let Some(home) = machine.states().find(is_restful) else { return (State::START, Vec::new()) };
    let Ok(places) = places(machine, home) else { return (home, Vec::new()) };

    let cost = |window: usize| {
        window as f64 * PLACE_COST + STOP_COST * chance_of_stop(machine, &places[..window])
    };
    let best = WINDOWS
        .into_iter()
        .min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
        .filter(|&window| cost(window) < PLAIN_COST);
    (home, places[..best.unwrap_or(0)].concat())
}

fn places(machine: &Machine, home: State) -> Result<[Place; LONGEST], Exhausted> {
    let mut budget = Budget::new(10_000_000);
    let mut walker = Walker::new(machine, 1, &mut budget)?;
    let mut places = [[0; 32]; LONGEST];
    let leaving: Vec<_> =
        machine.classes().filter(|&class| machine.next(home, class) != home).collect();
    for bucket in 0..BUCKETS.min(leaving.len()) {
        let allow = |place: &mut Place, class: Class| {
            for letter in machine.letters(class).map(usize::from) {
                place[letter % 16] |= 1 << bucket;
                place[16 + letter / 16] |= 1 << bucket;
            }
        };
        let firsts = leaving.iter().copied().skip(bucket).step_by(BUCKETS);
        firsts.clone().for_each(|class| allow(&mut places[0], class));
        let mut apart: Vec<_> = firsts
            .map(|class| Pair { left: machine.next(home, class), right: home, lane: 0 })
            .collect();
        for place in &mut places[1..] {
            let keeps_apart = |&class: &Class| {
                apart
                    .iter()
                    .any(|pair| machine.next(pair.left, class) != machine.next(pair.right, class))
            };
            machine.classes().filter(keeps_apart).for_each(|class| allow(place, class));
            apart = walker.advance(&apart, Stage::Settled)?;
        }
    }
    Ok(places)
}

fn chance_of_stop(machine: &Machine, window: &[Place]) -> f64 {
    let letters: Vec<_> = (0..=u8::MAX)
        .filter(|&letter| machine.class_of(letter).is_some())
        .map(|letter| (usize::from(letter), share_of_text(letter)))
        .collect();
    let total: f64 = letters.iter().map(|(_, share)| share).sum();
    let chance = |place: &Place, bucket: usize| {
        let allowed = letters.iter().filter(|(letter, _)| {
            (place[letter % 16] & place[16 + letter / 16]) >> bucket & 1 == 1
        });
        allowed.map(|(_, share)| share).sum::<f64>() / total
    };
    (0..BUCKETS)
        .map(|bucket| window.iter().map(|place| chance(place, bucket)).product::<f64>())
        .sum()
}

/// About how much of a log or a protocol is this byte.
fn share_of_text(letter: u8) -> f64 {
    match letter {
        b' ' => 0.14,
        b'a'..=b'z' => 0.025,
        b'\n' => 0.015,
        b'0'..=b'9' => 0.006,
        b'!'..=b'~' => 0.0022,
        _ => 0.00005,
    }
}
