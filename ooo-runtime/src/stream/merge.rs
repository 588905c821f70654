//! Merging two streams: first decide whether all of it can be done, and then do it.

use core::ops::Range;

use super::{Capacity, Pieces, Stream};
use crate::base::{Error, Merge};
use crate::declaration::Declaration;

/// How a piece of the other stream lies among ours.
#[derive(Default)]
struct Contact {
    /// It lies inside one of our pieces, and is dropped.
    is_inside: bool,
    /// How many of our pieces it touches, contains or lies inside.
    pieces: usize,
    /// How many of its positions we have too.
    shared: u64,
}

impl<D: Declaration, C: Capacity, O: Capacity> Merge<Stream<D, O>> for Stream<D, C> {
    fn merge(&mut self, other: &Stream<D, O>) -> Result<(), Error> {
        other.len.map_or(Ok(()), |len| self.check_fits(len))?;
        self.len.map_or(Ok(()), |len| other.check_fits(len))?;
        let theirs = || core::iter::once(0..other.front).chain(other.later_pieces());

        // Pieces and their contacts form a forest, so each contact makes one piece fewer.
        let (mut contacts, mut repeated) = (0, self.repeated.saturating_add(other.repeated));
        for piece in theirs() {
            let contact = self.contact(&piece)?;
            contacts += contact.pieces;
            repeated = repeated.saturating_add(contact.shared);
        }
        self.check_room(self.pieces.count() + other.pieces.count() + 1 - contacts)?;

        // Pieces that touch ours go first, so that the count never passes its final value.
        for touching in [true, false] {
            for piece in theirs() {
                let contact = self.contact(&piece)?;
                if !contact.is_inside && (contact.pieces > 0) == touching {
                    self.take(other, piece);
                }
            }
        }
        (self.len, self.repeated) = (self.len.or(other.len), repeated);
        Ok(())
    }
}

impl<D: Declaration, C: Capacity> Stream<D, C> {
    fn contact(&self, theirs: &Range<u64>) -> Result<Contact, Error> {
        let before = Some(self.around(theirs.start).0).filter(|ours| ours.end >= theirs.start);
        let after = self.pieces_after(theirs.start).take_while(|ours| ours.start <= theirs.end);
        let mut contact = Contact::default();
        for ours in before.into_iter().chain(after) {
            let shared = ours.start.max(theirs.start)..ours.end.min(theirs.end);
            if !shared.is_empty() && shared != ours && shared != *theirs {
                return Err(Error::Overlap { start: shared.start, end: shared.end });
            }
            contact.is_inside |= shared == *theirs;
            contact.pieces += 1;
            contact.shared += shared.end - shared.start;
        }
        Ok(contact)
    }

    /// Puts one of `other`'s pieces in the place of those that it contains.
    fn take<O: Capacity>(&mut self, other: &Stream<D, O>, piece: Range<u64>) {
        while let Some(last) =
            self.pieces.around(piece.end - 1).0.filter(|ours| ours.start >= piece.start)
        {
            self.pieces.remove(last.start);
        }
        let (before, after) = self.around(piece.start);
        if piece.start == 0 {
            self.advance(piece.end, other.state, after);
        } else {
            let mut product = *other.pieces.product(piece.start);
            self.place(piece, product.as_mut(), (before, after));
        }
    }
}
