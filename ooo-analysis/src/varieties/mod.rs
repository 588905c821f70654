//! The paper's five varieties, each tested by its equation.
//!
//! FL and FL ∨ Com are varieties of monoids, and are tested with an identity added where the
//! semigroup has none. Where a variable can range over the generators alone it does, and contexts
//! are found by walking the Cayley graphs, which makes each test at most cubic.

mod equation;
mod monoid;

pub use equation::{Equation, Factor, Violation};

use monoid::{Found, Monoid};

use crate::budget::{Budget, Exhausted};
use crate::machine::Machine;
use crate::semigroup::Semigroup;

/// The budget of each test, for a semigroup that has a table and for a larger one.
const STEPS_WITH_TABLE: u64 = 100_000_000;
const STEPS_WITHOUT_TABLE: u64 = 5_000_000;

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
pub struct Varieties {
    com: Membership,
    fl: Membership,
    fl_join_com: Membership,
    li: Membership,
    li_join_com: Membership,
}

impl Varieties {
    /// Tests every variety.
    pub fn of(machine: &Machine, semigroup: &Semigroup) -> Self {
        let monoid = Monoid::new(machine, semigroup);
        let steps = if semigroup.has_table() { STEPS_WITH_TABLE } else { STEPS_WITHOUT_TABLE };
        let budget = || Budget::new(steps);

        let com = verdict(Ok(monoid.commutes()));
        let fl = verdict(monoid.erases_or_slides(Equation::Erase, &mut budget()));
        let li = verdict(monoid.forgets(&mut budget()));
        // A join holds both of its parts.
        let fl_join_com = if fl == Membership::Holds || com == Membership::Holds {
            Membership::Holds
        } else {
            verdict(monoid.erases_or_slides(Equation::Slide, &mut budget()))
        };
        let li_join_com = if li == Membership::Holds || com == Membership::Holds {
            Membership::Holds
        } else {
            verdict(monoid.commutes_between_idempotents(&mut budget()))
        };
        Self { com, fl, fl_join_com, li, li_join_com }
    }

    /// The membership in one variety.
    pub fn membership(&self, variety: Variety) -> &Membership {
        match variety {
            Variety::Com => &self.com,
            Variety::Fl => &self.fl,
            Variety::FlJoinCom => &self.fl_join_com,
            Variety::Li => &self.li,
            Variety::LiJoinCom => &self.li_join_com,
        }
    }
}

fn verdict(found: Found) -> Membership {
    match found {
        Ok(None) => Membership::Holds,
        Ok(Some(violation)) => Membership::Broken(violation),
        Err(Exhausted) => Membership::Undetermined,
    }
}
