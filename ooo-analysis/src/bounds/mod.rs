//! Lower bounds, each with its fooling set.
//!
//! A fooling set is a family of partial words with the same positions filled in. If any two can be
//! told apart by one way of filling the rest, an evaluator that has seen only the filled positions
//! must be in a different state for each, and so needs the logarithm of their number in bits.

mod equations;
mod search;

pub(crate) use equations::from_equations;
pub use search::{linear, logarithmic};

use crate::budget::{Budget, Exhausted};
use crate::machine::{Class, Machine};
use crate::options::Regime;
use crate::pairs::{Pair, Stage, Walker};

/// A class or a free position, for each position.
pub type PartialWord = Vec<Option<Class>>;

/// Which cells hold the second code, in each member of a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Any of them, so there are exponentially many members.
    Choice,
    /// All from some cell on.
    Step,
    /// Just one.
    Spike,
}

/// A family of fooling sets, with one for every number of members.
///
/// A member is `lead` free positions, some cells, and `trail` free positions. A cell holds one of
/// two codes, with `gap` free positions after each letter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FoolingSet {
    /// How the members differ.
    pub shape: Shape,
    /// The two codes, of equal length.
    pub codes: [Vec<Class>; 2],
    /// Free positions at the start.
    pub lead: usize,
    /// Free positions after each letter of a code.
    pub gap: usize,
    /// Free positions at the end.
    pub trail: usize,
    /// The cells between one member's step or spike and the next member's.
    pub spacing: usize,
}

impl FoolingSet {
    /// The regime that the family proves necessary.
    pub fn regime(&self) -> Regime {
        if self.shape == Shape::Choice { Regime::Linear } else { Regime::Logarithmic }
    }

    /// A fooling set of `count` members.
    pub fn members(&self, count: usize) -> Vec<PartialWord> {
        let cells = match self.shape {
            Shape::Choice => count.next_power_of_two().ilog2() as usize,
            Shape::Step | Shape::Spike => (count + 1) * self.spacing,
        };
        let member = |index: usize| {
            let mut word = vec![None; self.lead];
            for cell in 0..cells {
                let is_second = match self.shape {
                    Shape::Choice => index >> (cells - 1 - cell) & 1 == 1,
                    Shape::Step => cell >= (index + 1) * self.spacing,
                    Shape::Spike => cell == (index + 1) * self.spacing,
                };
                for &class in &self.codes[usize::from(is_second)] {
                    word.push(Some(class));
                    word.resize(word.len() + self.gap, None);
                }
            }
            word.resize(word.len() + self.trail, None);
            word
        };
        (0..count).map(member).collect()
    }
}

/// Fills the free positions of two members alike, so that their answers differ. `None` if that
/// takes too many steps to find.
pub(crate) fn tell_apart(
    machine: &Machine,
    left: &PartialWord,
    right: &PartialWord,
) -> Option<[Vec<Class>; 2]> {
    let mut budget = Budget::new(30_000_000);
    let mut walker = Walker::new(machine, 1, &mut budget).ok()?;
    let places: Vec<_> = left.iter().zip(right).map(|(&left, &right)| left.zip(right)).collect();
    let mut layers = vec![vec![Pair::START]];
    for (index, &place) in places.iter().enumerate() {
        layers.push(read(&mut walker, &layers[index], place).ok()?);
    }

    let mut pair = layers
        .pop()?
        .into_iter()
        .find(|pair| machine.answer(pair.left) != machine.answer(pair.right))?;
    let mut letters = Vec::new();
    for (layer, place) in layers.iter().zip(places).rev() {
        let choices = || machine.classes().map(|class| place.unwrap_or((class, class)));
        let mut steps =
            layer.iter().flat_map(|&earlier| choices().map(move |choice| (earlier, choice)));
        let (earlier, choice) =
            steps.find(|&(earlier, (left, right))| walker.step(earlier, left, right) == pair)?;
        letters.push(choice);
        pair = earlier;
    }
    Some(letters.into_iter().rev().unzip::<_, _, Vec<_>, Vec<_>>().into())
}

/// The pairs after one position, which holds a letter in each word or is free.
fn read(
    walker: &mut Walker,
    pairs: &[Pair],
    place: Option<(Class, Class)>,
) -> Result<Vec<Pair>, Exhausted> {
    match place {
        Some(letters) => walker.step_in_lane(pairs, 0, letters),
        None => walker.advance(pairs, Stage::Open),
    }
}
