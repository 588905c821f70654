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

/// The least share of text that must leave the home state where it is.
const RESTING_SHARE: f64 = 0.15;

const STEPS: u64 = 10_000_000;

/// For one place in the window: the buckets that allow each low nibble, and each high nibble.
#[derive(Clone, Copy, Default)]
struct Place {
    by_low: [u8; 16],
    by_high: [u8; 16],
}

impl Place {
    fn allow(&mut self, machine: &Machine, class: Class, bucket: usize) {
        for letter in machine.letters(class).map(usize::from) {
            self.by_low[letter % 16] |= 1 << bucket;
            self.by_high[letter / 16] |= 1 << bucket;
        }
    }

    #[inline(always)]
    fn allows(&self, letter: usize, bucket: usize) -> bool {
        (self.by_low[letter % 16] & self.by_high[letter / 16]) >> bucket & 1 == 1
    }
}

/// The home state, and the filter's bytes, which are none if skipping would not pay.
pub(super) fn choose(machine: &Machine) -> (State, Vec<u8>) {
    let Some(home) = home(machine) else { return (State::START, Vec::new()) };
    let Ok(places) = places(machine, home) else { return (home, Vec::new()) };

    let mut best_window = 0;
    let mut best_cost = PLAIN_COST;
    for window in WINDOWS {
        let cost =
            window as f64 * PLACE_COST + STOP_COST * chance_of_stop(machine, &places[..window]);
        if cost < best_cost {
            best_window = window;
            best_cost = cost;
        }
    }
    let mut bytes = Vec::new();
    for place in &places[..best_window] {
        bytes.extend(place.by_low);
        bytes.extend(place.by_high);
    }
    (home, bytes)
}

/// The first state, other than a sink, in which text often stays.
fn home(machine: &Machine) -> Option<State> {
    let shares: Vec<f64> =
        machine.classes().map(|class| machine.letters(class).map(share_of_text).sum()).collect();
    let enough = RESTING_SHARE * shares.iter().sum::<f64>();
    machine.states().find(|&state| {
        let stays = machine.row(state).iter().zip(&shares).filter(|(target, _)| **target == state);
        !machine.is_sink(state) && stays.map(|(_, share)| share).sum::<f64>() > enough
    })
}

fn places(machine: &Machine, home: State) -> Result<[Place; LONGEST], Exhausted> {
    let mut budget = Budget::new(STEPS);
    let mut walker = Walker::new(machine, 1, &mut budget)?;
    let mut places = [Place::default(); LONGEST];
    let [first_place, later_places @ ..] = &mut places;
    let leaving: Vec<_> =
        machine.classes().filter(|&class| machine.next(home, class) != home).collect();
    for bucket in 0..BUCKETS.min(leaving.len()) {
        let mut apart = Vec::new();
        for &class in leaving.iter().skip(bucket).step_by(BUCKETS) {
            first_place.allow(machine, class, bucket);
            apart.push(Pair { left: machine.next(home, class), right: home, lane: 0 });
        }
        for place in later_places.iter_mut() {
            for class in machine.classes() {
                let stays_apart =
                    |pair: &Pair| machine.next(pair.left, class) != machine.next(pair.right, class);
                if apart.iter().any(stays_apart) {
                    place.allow(machine, class, bucket);
                }
            }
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
        let allowed = letters.iter().filter(|&&(letter, _)| place.allows(letter, bucket));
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
