//! Taking in a chunk: its new letters are folded, and joined with the pieces that they touch.

use core::hint::select_unpredictable;
use core::ops::Range;

use super::capacity::Kept;
use super::{Capacity, Stream};
use crate::base::Error;
use crate::declaration::{
    AnyDeclaration, ProductRoom, View, WeightedRoom, algebra, check_alphabet,
};
use crate::machine::{ELEMENT, Front, State, Trail, brief};
use crate::ranges::{Fill, Side};

impl<D: AnyDeclaration, C: Capacity> Stream<D, C> {
    #[inline]
    pub(super) fn take_chunk(&mut self, offset: u64, letters: &[D::Letter]) -> Result<(), Error> {
        if letters.is_empty() {
            return Ok(());
        }
        let chunk = self.pieces.check_chunk(offset, letters.len() as u64, self.view.max_len())?;
        check_alphabet(&self.view, offset, letters)?;
        if self.fill(&chunk, letters)? == Outcome::HasRepeats {
            self.take_new_parts(chunk, letters)?;
        }
        Ok(())
    }

    #[cold]
    fn take_new_parts(&mut self, chunk: Range<u64>, letters: &[D::Letter]) -> Result<(), Error> {
        let index = |position: u64| (position - chunk.start) as usize;
        let mut new = self.pieces.drop_repeats(chunk.clone());
        while !new.is_empty() {
            self.fill(&new, &letters[index(new.start)..index(new.end)])?;
            new = self.pieces.drop_repeats(new.end..chunk.end);
        }
        Ok(())
    }

    #[inline(always)]
    fn fill(&mut self, chunk: &Range<u64>, letters: &[D::Letter]) -> Result<Outcome, Error> {
        if chunk.start == self.pieces.tally().front {
            let Some(fill) = self.pieces.fill_at_the_front(chunk) else {
                return Ok(Outcome::HasRepeats);
            };
            self.front = follow(&self.view, self.front, letters, &fill.later);
            self.pieces.commit(fill.arrival);
            return Ok(Outcome::Filled);
        }
        let Some(Fill { arrival, earlier, later }) = self.pieces.fill_further_on(chunk) else {
            return Ok(Outcome::HasRepeats);
        };
        self.pieces.check_room_for(&arrival)?;

        if let Some(weighted) = self.view.weighted() {
            let mut room = WeightedRoom::new();
            let product =
                room.fold(&self.view, weighted, earlier.touching().map(Kept::cells), letters);
            if let Some(later) = later.touching() {
                weighted.multiply(product, later.cells());
            }
            // Apart, the copy of a full form has a length that the optimiser can see.
            let kept = self.pieces.commit_later(arrival);
            if weighted.is_brief(product) {
                kept.assign(weighted.used(product));
            } else {
                kept.assign(&product[..weighted.product_len()]);
            }
        } else if let Some(table) = &self.view.machine().table {
            let (before, after) = (Beside::of(&earlier), Beside::of(&later));
            let kept = self.pieces.commit_later(arrival);
            let element = ProductRoom::new().fold(&self.view, letters)[ELEMENT] as u8;
            let element = after.or(element, table.multiply(element, after.element));
            let element = before.or(element, table.multiply(before.element, element));
            kept.assign(&[element.into()]);
        } else if let Some(state) = last_state_of(&earlier) {
            // A piece in brief form has one state to follow, so the letters need no product.
            let state =
                follow(&self.view, Front::of(Trail::at(state)), letters, &later).trail().state;
            let kept = self.pieces.commit_later(arrival);
            if let Some(last) = brief::last_state_mut(kept.cells_mut()) {
                *last = state;
            }
        } else {
            let mut room = ProductRoom::new();
            let product = room.fold(&self.view, letters);
            if let Some(later) = later.touching() {
                self.view.machine().multiply(product, later.cells());
            }
            // A piece before the letters stays where it is, and is multiplied in place.
            let extends_a_piece = earlier.is_touching;
            let kept = self.pieces.commit_later(arrival);
            if extends_a_piece {
                self.view.machine().multiply(kept.cells_mut(), product);
            } else {
                kept.assign(self.view.machine().used(product));
            }
        }
        Ok(Outcome::Filled)
    }
}

#[derive(PartialEq)]
enum Outcome {
    Filled,
    /// Nothing has changed.
    HasRepeats,
}

/// The element on one side of a chunk, which is of no account unless it touches.
#[derive(Clone, Copy)]
struct Beside {
    is_touching: bool,
    element: u8,
}

impl Beside {
    #[inline(always)]
    fn of(side: &Side<impl Kept>) -> Self {
        let element = side.content.map_or(0, |content| content.cells()[ELEMENT] as u8);
        Self { is_touching: side.is_touching, element }
    }

    #[inline(always)]
    fn or(self, alone: u8, joined: u8) -> u8 {
        select_unpredictable(self.is_touching, joined, alone)
    }
}

/// Where the letters, and a piece that touches them, lead on from `front`.
#[inline(always)]
fn follow<V: View>(
    view: &V,
    front: V::Front,
    letters: &[V::Letter],
    later: &Side<impl Kept>,
) -> V::Front {
    let front = algebra::follow(view, front, letters);
    match later.touching() {
        Some(later) => algebra::apply(view, front, later.cells()),
        None => front,
    }
}

/// The last state of a piece that touches, if it is in brief form.
#[inline(always)]
fn last_state_of(side: &Side<impl Kept>) -> Option<State> {
    brief::last_state(side.touching()?.cells())
}
