//! A family of fooling sets, and its members.

use crate::machine::Class;
use crate::options::Regime;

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
