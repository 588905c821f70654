//! Taking in a chunk: its new letters are folded, and joined with the pieces that they touch.

use super::capacity::Kept;
use super::{Capacity, Stream};
use crate::base::Error;
use crate::declaration::symbol::Letter;
use crate::declaration::{Declaration, check_alphabet, with_product};
use crate::machine::fold::Cpu;
use crate::machine::{State, brief};
use crate::pieces::{Arrival, Fill};

impl<D: Declaration, C: Capacity> Stream<D, C> {
    #[inline]
    pub(super) fn take_chunk(&mut self, offset: u64, letters: &[D::Letter]) -> Result<(), Error> {
        if letters.is_empty() {
            return Ok(());
        }
        let mut rest = self.pieces.check_chunk(offset, letters.len() as u64, D::MAX_LEN)?;
        check_alphabet::<D>(offset, letters)?;
        while !rest.is_empty() {
            let fill = self.pieces.prepare_fill(&rest)?;
            rest.start = fill.new.end;
            let new =
                &letters[(fill.new.start - offset) as usize..(fill.new.end - offset) as usize];
            if new.is_empty() {
                self.pieces.commit(fill.arrival);
            } else if fill.arrival.is_front() {
                self.state = self.follow(self.state, &fill, new);
                self.pieces.commit(fill.arrival);
            } else if let Some(state) = self.state_before(&fill) {
                self.extend_brief(state, fill, new);
            } else {
                self.join_later(fill, new);
            }
        }
        Ok(())
    }

    /// Where the letters, and the piece that they touch after them, lead from `state`.
    #[inline(always)]
    fn follow(
        &self,
        mut state: State,
        fill: &Fill<C::Store<D::Product>>,
        letters: &[D::Letter],
    ) -> State {
        D::Letter::for_each_stretch(letters, |_, bytes| {
            state = Cpu::best().run(D::machine(), state, bytes);
        });
        match self.pieces.after(fill) {
            Some(later) => D::machine().apply(state, later.cells()),
            None => state,
        }
    }

    /// The last state of the piece before the letters, if they touch it and it is in brief form.
    #[inline(always)]
    fn state_before(&self, fill: &Fill<C::Store<D::Product>>) -> Option<State> {
        if D::machine().table.is_some() {
            return None;
        }
        brief::last_state(self.pieces.before(fill)?.cells())
    }

    /// Such a piece has one state to follow, as the front has, so the letters need no product.
    #[inline]
    fn extend_brief(
        &mut self,
        state: State,
        fill: Fill<C::Store<D::Product>>,
        letters: &[D::Letter],
    ) {
        let state = self.follow(state, &fill, letters);
        if let Some(kept) = self.pieces.commit(fill.arrival)
            && let Some(last) = brief::last_state_mut(kept.cells_mut())
        {
            *last = state;
        }
    }

    /// A piece before the letters stays where it is, and is multiplied in place.
    #[inline]
    fn join_later(&mut self, fill: Fill<C::Store<D::Product>>, letters: &[D::Letter]) {
        with_product::<D>(letters, |product| {
            if let Some(later) = self.pieces.after(&fill) {
                D::machine().multiply(product, later.cells());
            }
            let extends_a_piece = fill.extends_a_piece();
            self.commit_later(fill.arrival, product, extends_a_piece);
        });
    }

    /// Commits a piece after the front, whose product is `product`, or ends with it.
    #[inline]
    pub(super) fn commit_later(
        &mut self,
        arrival: Arrival<C::Store<D::Product>>,
        product: &[u16],
        extends_a_piece: bool,
    ) {
        let Some(kept) = self.pieces.commit(arrival) else { return };
        if extends_a_piece {
            D::machine().multiply(kept.cells_mut(), product);
        } else {
            kept.assign(D::machine().used(product));
        }
    }
}
