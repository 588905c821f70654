//! Merging two streams.

use super::capacity::Kept;
use super::{Capacity, Stream};
use crate::base::{Error, Merge};
use crate::declaration::{AnyDeclaration, View, algebra};
use crate::ranges::{Arrival, Segment};

impl<D: AnyDeclaration, C: Capacity, O: Capacity> Merge<Stream<D, O>> for Stream<D, C> {
    fn merge(&mut self, other: &Stream<D, O>) -> Result<(), Error> {
        self.view.check_same(&other.view)?;
        let merger = self.pieces.prepare_merge(&other.pieces, self.view.max_len())?;
        // Isolated pieces go last, so that the count never passes its final value.
        for isolated in [false, true] {
            let mut position = 0;
            while let Some(arrival) = self.pieces.next_arrival(&other.pieces, position) {
                position = arrival.joined.end;
                if arrival.is_front() {
                    self.merge_front(other, arrival);
                } else if arrival.is_isolated() == isolated {
                    self.merge_later(other, arrival);
                }
            }
        }
        self.pieces.commit_merge(merger);
        Ok(())
    }
}

impl<D: AnyDeclaration, C: Capacity> Stream<D, C> {
    fn merge_front<O: Capacity>(
        &mut self,
        other: &Stream<D, O>,
        arrival: Arrival<C::Store<D::View>>,
    ) {
        if other.pieces.tally().front > self.pieces.tally().front {
            self.front = other.front;
        }
        for segment in self.pieces.merged_segments(&other.pieces, &arrival) {
            self.front = algebra::apply(&self.view, self.front, product_of(segment));
        }
        self.pieces.commit(arrival);
    }

    fn merge_later<O: Capacity>(
        &mut self,
        other: &Stream<D, O>,
        arrival: Arrival<C::Store<D::View>>,
    ) {
        let mut product = self.view.blank_piece();
        for (index, segment) in self.pieces.merged_segments(&other.pieces, &arrival).enumerate() {
            if index == 0 {
                product.assign(algebra::used(&self.view, product_of(segment)));
            } else {
                algebra::multiply(&self.view, product.cells_mut(), product_of(segment));
            }
        }
        self.pieces.commit_later(arrival).assign(algebra::used(&self.view, product.cells()));
    }
}

fn product_of<'a>(segment: Segment<'a, impl Kept, &'a impl Kept>) -> &'a [u16] {
    match segment {
        Segment::Held(_, ours) => ours.cells(),
        Segment::New(_, theirs) => theirs.cells(),
    }
}
