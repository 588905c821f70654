//! Taking in a chunk: its new letters are folded, and joined with the pieces that they touch.

use core::ops::Range;

use super::capacity::Kept;
use super::{Capacity, Stream};
use crate::base::Error;
use crate::declaration::symbol::Letter;
use crate::declaration::{Declaration, check_alphabet, with_product};
use crate::machine::fold::Cpu;
use crate::pieces::{Arrival, Segment};

/// Letters that know their positions.
#[derive(Clone, Copy)]
struct Chunk<'a, L> {
    offset: u64,
    letters: &'a [L],
}

impl<'a, L> Chunk<'a, L> {
    #[inline]
    fn at(self, range: Range<u64>) -> &'a [L] {
        &self.letters[(range.start - self.offset) as usize..(range.end - self.offset) as usize]
    }
}

impl<D: Declaration, C: Capacity> Stream<D, C> {
    #[inline]
    pub(super) fn take_chunk(&mut self, offset: u64, letters: &[D::Letter]) -> Result<(), Error> {
        if letters.is_empty() {
            return Ok(());
        }
        let range = self.pieces.check_chunk(offset, letters.len() as u64, D::MAX_LEN)?;
        check_alphabet::<D>(offset, letters)?;
        let arrival = self.pieces.prepare_chunk(&range)?;
        if arrival.is_front() {
            self.advance_front(arrival, Chunk { offset, letters });
        } else {
            self.join_later(arrival, Chunk { offset, letters });
        }
        Ok(())
    }

    #[inline]
    fn advance_front(&mut self, arrival: Arrival<C::Store<D::Product>>, chunk: Chunk<D::Letter>) {
        let mut state = self.state;
        for segment in self.pieces.segments(&arrival) {
            match segment {
                Segment::Held(_, product) => state = D::machine().apply(state, product.cells()),
                Segment::New(range, ()) => {
                    D::Letter::for_each_stretch(chunk.at(range), |_, bytes| {
                        state = Cpu::best().run(D::machine(), state, bytes);
                    });
                }
            }
        }
        self.state = state;
        self.pieces.commit(arrival);
    }

    /// The product starts at the first new letter. A piece before that stays where it is, and is
    /// multiplied in place.
    #[inline]
    fn join_later(&mut self, arrival: Arrival<C::Store<D::Product>>, chunk: Chunk<D::Letter>) {
        let Some(first) = self.pieces.first_new(&arrival) else {
            self.pieces.commit(arrival);
            return;
        };
        with_product::<D>(chunk.at(first.clone()), |product| {
            if first.end < arrival.joined.end {
                for segment in self.pieces.segments(&arrival) {
                    match segment {
                        Segment::Held(range, later) if range.start >= first.end => {
                            D::machine().multiply(product, later.cells());
                        }
                        Segment::New(range, ()) if range.start >= first.end => {
                            multiply_by_letters::<D>(product, chunk.at(range));
                        }
                        _ => {}
                    }
                }
            }
            let extends_a_piece = arrival.joined.start < first.start;
            self.commit_later(arrival, product, extends_a_piece);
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

/// Only a chunk that fills several gaps comes here, so the others do not pay for its stack.
#[cold]
#[inline(never)]
fn multiply_by_letters<D: Declaration>(product: &mut [u16], letters: &[D::Letter]) {
    with_product::<D>(letters, |later| D::machine().multiply(product, later));
}
