//! The paper's five varieties, each tested by its equation.
//!
//! FL and FL ∨ Com are varieties of monoids, and are tested with
//! an identity added where the semigroup has none. Where a variable can range over the generators
//! alone it does, and contexts are found by walking the Cayley graphs, which makes each test at
//! most cubic.

mod monoid;

use monoid::Monoid;

use crate::budget::{Budget, Exhausted};
use crate::machine::Machine;
use crate::semigroup::{Element, Semigroup};

/// A class of semigroups, defined by equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variety {
    /// Order never matters.
    Com,
    /// Only each letter's first and last few copies matter.
    Fl,
    /// Those, and the counts.
    FlJoinCom,
    /// Only the first and last few letters matter.
    Li,
    /// Those, and the counts.
    LiJoinCom,
}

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

/// Whether a semigroup is in a variety.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Membership {
    /// The equations hold.
    Holds,
    /// These values break one.
    Broken(Violation),
    /// The test ran out of steps.
    Undetermined,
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

impl Variety {
    /// All five.
    pub const ALL: [Self; 5] = [Self::Com, Self::Fl, Self::FlJoinCom, Self::Li, Self::LiJoinCom];

    /// The paper's name for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Com => "Com",
            Self::Fl => "FL",
            Self::FlJoinCom => "FL ∨ Com",
            Self::Li => "Li",
            Self::LiJoinCom => "Li ∨ Com",
        }
    }
}

/// A semigroup's membership in each variety.
#[derive(Clone, Debug)]
pub struct Varieties([Membership; 5]);

impl Varieties {
    /// Tests every variety.
    pub fn of(machine: &Machine, semigroup: &Semigroup) -> Self {
        let monoid = Monoid::new(machine, semigroup);
        let test = |find: &dyn Fn(&mut Budget) -> Found| match find(&mut Budget::new(
            if semigroup.has_table() { 100_000_000 } else { 5_000_000 },
        )) {
            Ok(None) => Membership::Holds,
            Ok(Some(violation)) => Membership::Broken(violation),
            Err(Exhausted) => Membership::Undetermined,
        };
        let com = test(&|_| Ok(monoid.commutes()));
        let fl = test(&|budget| monoid.erases_or_slides(Equation::Erase, budget));
        let li = test(&|budget| monoid.forgets(budget));
        let join = |part: &Membership, find: &dyn Fn(&mut Budget) -> Found| {
            if [part, &com].contains(&&Membership::Holds) { Membership::Holds } else { test(find) }
        };
        let fl_com = join(&fl, &|budget| monoid.erases_or_slides(Equation::Slide, budget));
        let li_com = join(&li, &|budget| monoid.commutes_between_idempotents(budget));
        Self([com, fl, fl_com, li, li_com])
    }

    /// The membership in one variety.
    pub fn membership(&self, variety: Variety) -> &Membership {
        &self.0[variety as usize]
    }
}

type Found = Result<Option<Violation>, Exhausted>;
