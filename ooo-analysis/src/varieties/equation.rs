//! The paper's equations, and values that break them.

use crate::semigroup::Element;

/// An equation of a variety.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equation {
    /// Com.
    Commute,
    /// FL.
    Erase,
    /// FL ∨ Com.
    Slide,
    /// Li.
    Forget,
    /// The first of Li ∨ Com's three.
    Border,
    /// The second.
    Adjacent,
    /// The third.
    CommuteLocally,
}

/// An element, or `None` for the identity of the monoid.
pub type Factor = Option<Element>;

/// Values that break an equation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    /// The equation.
    pub equation: Equation,
    /// A value for each of `equation.variables()`.
    pub values: Vec<Factor>,
    /// What the two sides come to.
    pub sides: [Factor; 2],
}

impl Equation {
    /// The equation as the paper has it. `x^ω` is the power of `x` that equals its own square.
    pub fn text(self) -> &'static str {
        match self {
            Self::Commute => "x y = y x",
            Self::Erase => "(x y)^ω s x t (x z)^ω = (x y)^ω s t (x z)^ω",
            Self::Slide => "(x y)^ω s x t u (x z)^ω = (x y)^ω s t x u (x z)^ω",
            Self::Forget => "s^ω x s^ω = s^ω",
            Self::Border => "s^ω x s^ω t^ω = s^ω x t^ω",
            Self::Adjacent => "s^ω x s^ω y s^ω = s^ω x y s^ω",
            Self::CommuteLocally => "s^ω x s^ω y s^ω = s^ω y s^ω x s^ω",
        }
    }

    /// The variables, in the order of [`Violation::values`].
    pub fn variables(self) -> &'static str {
        match self {
            Self::Commute => "xy",
            Self::Erase => "xyzst",
            Self::Slide => "xyzstu",
            Self::Forget => "sx",
            Self::Border => "sxt",
            Self::Adjacent | Self::CommuteLocally => "sxy",
        }
    }
}

impl Violation {
    /// The value of one of the equation's variables.
    pub(crate) fn value(&self, variable: char) -> Factor {
        self.values[self.equation.variables().find(variable)?]
    }
}
