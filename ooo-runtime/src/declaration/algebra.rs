//! The arithmetic of a declaration's streams and parts: plain, or weighted under `locate` and with a
//! count. For a macro, which of the two is a constant, so neither pays for the other.

use super::View;
use super::symbol::Letter;
use crate::base::snapshot::Stamp;
use crate::machine::fold::Cpu;
use crate::machine::{Front, State, Trail};

pub(crate) fn stamp(view: &impl View) -> Stamp {
    view.weighted().map_or(view.stamp(), |weighted| weighted.stamp)
}

/// `front`, and then `letters`.
#[inline(always)]
pub(crate) fn follow<V: View>(view: &V, front: V::Front, letters: &[V::Letter]) -> V::Front {
    let mut trail = front.trail();
    V::Letter::for_each_stretch(letters, |_, bytes| match view.weighted() {
        Some(weighted) => trail = Cpu::best().follow(weighted, trail, bytes),
        None => trail.state = Cpu::best().run(view.machine(), trail.state, bytes),
    });
    Front::of(trail)
}

/// `front`, and then the letters of `product`.
#[inline(always)]
pub(crate) fn apply<V: View>(view: &V, front: V::Front, product: &[u16]) -> V::Front {
    Front::of(match view.weighted() {
        Some(weighted) => weighted.apply(front.trail(), product),
        None => Trail::at(view.machine().apply(front.trail().state, product)),
    })
}

/// What `product` does from `state`.
#[inline]
pub(crate) fn trail_from(view: &impl View, state: State, product: &[u16]) -> Trail {
    apply(view, Front::of(Trail::at(state)), product).trail()
}

/// Replaces `left` by `left · right`.
#[inline(always)]
pub(crate) fn multiply(view: &impl View, left: &mut [u16], right: &[u16]) {
    match view.weighted() {
        Some(weighted) => weighted.multiply(left, right),
        None => view.machine().multiply(left, right),
    }
}

/// The cells of `product` that are in use.
#[inline(always)]
pub(crate) fn used<'a>(view: &impl View, product: &'a [u16]) -> &'a [u16] {
    match view.weighted() {
        Some(weighted) => weighted.used(product),
        None => view.machine().used(product),
    }
}

/// The sink to which `product` sends every state, if there is one.
pub(crate) fn sink_of(view: &impl View, product: &[u16]) -> Option<State> {
    let machine = view.machine();
    let mut targets = machine.all_states().map(|state| trail_from(view, state, product).state);
    let first = targets.next()?;
    let is_only_target = machine.is_sink(first) && targets.all(|other| other == first);
    is_only_target.then_some(first)
}
