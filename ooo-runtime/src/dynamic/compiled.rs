//! What a declaration's evaluators, streams and parts share.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;

use ooo_analysis::plan::Plan;
use ooo_analysis::{Names, Options, Semigroup};

use super::strategy::{Chosen, OwnedStrategy};
use super::tables::{OwnedMachine, OwnedWeighted, stamp};
use crate::base::snapshot::Stamp;
use crate::base::{Error, LONGEST_WORD, Sealed};
use crate::declaration::{AnyDeclaration, View, algebra};
use crate::machine::{Machine, Room, Trail, Weighted};
use crate::ranges::Spilling;

/// A [`Language`](super::Language), a [`Machine`](super::Machine) or a
/// [`Semigroup`](super::Semigroup). Name it in a bound to accept the evaluators, streams and parts
/// of all three. Their answer is `D::Answer`.
pub trait Declared: AnyDeclaration<Letter = u8, View = Compiled> + Sealed {}

/// What the analysis gives, or a test in its place.
pub(super) struct Blueprint<'a> {
    pub(super) machine: &'a ooo_analysis::Machine,
    pub(super) semigroup: Option<&'a Semigroup>,
    pub(super) plan: &'a Plan,
    pub(super) weighted: Option<&'a ooo_analysis::Weighted>,
    pub(super) options: Options,
}

/// A share in a declaration's tables.
#[derive(Clone)]
pub struct Compiled(Arc<Shared>);

struct Shared {
    machine: OwnedMachine,
    stamp: Stamp,
    weighted: Option<OwnedWeighted>,
    strategy: OwnedStrategy,
    options: Options,
    max_len: u64,
}

impl Compiled {
    /// `names_in` gives what the names stand for in the plain machine, or in the weighted one.
    pub(super) fn new(
        blueprint: &Blueprint,
        names_in: impl Fn(&ooo_analysis::Machine) -> Option<Names>,
    ) -> Self {
        let &Blueprint { machine, semigroup, plan, weighted, options } = blueprint;
        Self(Arc::new(Shared {
            machine: OwnedMachine::of(machine, semigroup),
            stamp: stamp(machine.fingerprint(), names_in(machine)),
            weighted: weighted
                .map(|weighted| OwnedWeighted::of(weighted, names_in(&weighted.machine))),
            strategy: OwnedStrategy::of(machine, plan),
            options,
            max_len: options.max_len.unwrap_or(LONGEST_WORD),
        }))
    }

    #[inline]
    pub(super) fn strategy(&self) -> &Chosen<'_> {
        self.0.strategy.borrow_dependent()
    }

    pub(super) fn options(&self) -> &Options {
        &self.0.options
    }
}

impl View for Compiled {
    type Letter = u8;
    type Product = Cells;
    type Scratch = Cells;
    type Front = Trail;
    type Piece = Cells;
    type OnHeap<C: Clone + Default + Send + Sync> = Spilling<C>;

    #[inline]
    fn max_len(&self) -> u64 {
        self.0.max_len
    }

    #[inline]
    fn machine(&self) -> &Machine<'_> {
        self.0.machine.borrow_dependent()
    }

    #[inline]
    fn stamp(&self) -> Stamp {
        self.0.stamp
    }

    #[inline]
    fn weighted(&self) -> Option<&Weighted<'_>> {
        self.0.weighted.as_ref().map(OwnedWeighted::borrow_dependent)
    }

    /// Machines are canonical, so two that are built apart have the same products.
    fn check_same(&self, other: &Self) -> Result<(), Error> {
        if algebra::stamp(self).agrees_with(algebra::stamp(other)) {
            Ok(())
        } else {
            Err(Error::OtherDeclaration {})
        }
    }
}

/// The most cells that are not worth an allocation.
const FEW: usize = 64;

/// Room of a size that is known only at run time.
#[derive(Clone)]
pub enum Cells {
    /// Enough for an element, and for the state map of a small machine.
    Few([u16; FEW]),
    /// Any more.
    Many(Box<[u16]>),
}

impl Room for Cells {
    #[inline]
    fn zeroed(len: usize) -> Self {
        if len <= FEW { Self::Few([0; FEW]) } else { Self::Many(vec![0; len].into()) }
    }
}

impl AsRef<[u16]> for Cells {
    #[inline]
    fn as_ref(&self) -> &[u16] {
        match self {
            Self::Few(cells) => cells,
            Self::Many(cells) => cells,
        }
    }
}

impl AsMut<[u16]> for Cells {
    #[inline]
    fn as_mut(&mut self) -> &mut [u16] {
        match self {
            Self::Few(cells) => cells,
            Self::Many(cells) => cells,
        }
    }
}
