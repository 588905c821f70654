//! Two whole words that show a reader how two members of a fooling set are told apart.

use super::family::PartialWord;
use crate::budget::Budget;
use crate::machine::{Class, Machine};
use crate::pairs::{Pair, Place, Walker};

const STEPS: u64 = 30_000_000;

/// Fills the free positions of two members alike, so that their answers differ. `None` if that
/// takes too many steps to find.
pub(crate) fn tell_apart(
    machine: &Machine,
    left: &PartialWord,
    right: &PartialWord,
) -> Option<[Vec<Class>; 2]> {
    let mut budget = Budget::new(STEPS);
    let mut walker = Walker::new(machine, 1, &mut budget).ok()?;
    let places: Vec<Place> =
        left.iter().zip(right).map(|(&left, &right)| left.zip(right)).collect();
    let mut layers = vec![vec![Pair::START]];
    for (index, &place) in places.iter().enumerate() {
        layers.push(walker.read(&layers[index], place).ok()?);
    }

    let answers_differ = |pair: &Pair| machine.answer(pair.left) != machine.answer(pair.right);
    let mut pair = layers.pop()?.into_iter().find(answers_differ)?;
    let mut left_word = Vec::new();
    let mut right_word = Vec::new();
    for (layer, place) in layers.iter().zip(places).rev() {
        let step = step_into(&walker, pair, layer, place)?;
        left_word.push(step.left);
        right_word.push(step.right);
        pair = step.from;
    }
    left_word.reverse();
    right_word.reverse();
    Some([left_word, right_word])
}

/// A pair, and the letter that each word reads there.
struct Step {
    from: Pair,
    left: Class,
    right: Class,
}

/// The first way in which `place` leads from `layer` to `target`.
fn step_into(walker: &Walker, target: Pair, layer: &[Pair], place: Place) -> Option<Step> {
    for &from in layer {
        for class in walker.machine.classes() {
            let (left, right) = place.unwrap_or((class, class));
            if walker.step(from, left, right) == target {
                return Some(Step { from, left, right });
            }
        }
    }
    None
}
