//! A stream's snapshot: the front, and each piece with its product.

use core::ops::Range;

use super::capacity::Kept;
use super::saved::{
    load_product, load_trail, product_bytes, save_product, save_trail, trail_bytes,
};
use super::{Capacity, Stream};
use crate::base::Error;
use crate::base::snapshot::{Kind, Reader, ensure_consistent, envelope_len, open, write};
use crate::declaration::{AnyDeclaration, View, algebra};
use crate::machine::{Front, START, Trail};
use crate::ranges::{Tally, load_range};

fn piece_bytes(view: &impl View) -> usize {
    size_of::<Range<u64>>() + product_bytes(view)
}

impl<D: AnyDeclaration, C: Capacity> Stream<D, C> {
    /// The size of the snapshot that [`write_to`](Self::write_to) writes.
    pub fn snapshot_len(&self) -> usize {
        let fixed =
            envelope_len(algebra::stamp(&self.view)) + Tally::SAVED_BYTES + trail_bytes(&self.view);
        fixed + self.pieces.count() * piece_bytes(&self.view)
    }

    /// Writes a snapshot to the front of `out`, and gives its size. It needs no allocator.
    ///
    /// # Errors
    ///
    /// [`Error::Storage`] if `out` is shorter than [`snapshot_len`](Self::snapshot_len).
    pub fn write_to(&self, out: &mut [u8]) -> Result<usize, Error> {
        write(out, self.snapshot_len(), Kind::Stream, algebra::stamp(&self.view), |writer| {
            self.pieces.save_tally(writer);
            save_trail(&self.view, writer, self.front.trail());
            for (range, product) in self.pieces.later() {
                writer.word(range.start);
                writer.word(range.end);
                save_product(&self.view, writer, product.cells());
            }
        })
    }

    /// A snapshot, which any later release can [`restore`](Self::restore) on any processor.
    ///
    /// ```
    /// use ooo_runtime::{Error, Evaluator, language};
    ///
    /// language! { struct Greeting = "hello"; }
    ///
    /// let mut first = Greeting::stream::<4>();
    /// first.push_slice(3, b"lo")?;
    ///
    /// let mut second = Greeting::stream_with_limit(100);
    /// second.restore(&first.to_bytes())?;
    /// second.push_slice(0, b"hel")?;
    /// second.set_len(5)?;
    /// assert!(second.finish()?);
    /// # Ok::<(), Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn to_bytes(&self) -> alloc::vec::Vec<u8> {
        crate::base::snapshot::to_vec(self.snapshot_len(), |out| self.write_to(out))
    }

    /// Replaces what the stream has received by a snapshot. The stream keeps its own capacity.
    ///
    /// # Errors
    ///
    /// [`Error::Snapshot`], and [`Error::TooManyGaps`] if the pieces do not fit.
    pub fn restore(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let mut reader = open(bytes, Kind::Stream, algebra::stamp(&self.view))?;
        let (tally, count) = Tally::load(&mut reader)?;
        let front = load_trail(&self.view, &mut reader)?;
        reader.expect_left(count.saturating_mul(piece_bytes(&self.view) as u64))?;
        ensure_consistent(may_be_front(&self.view, front, tally.front))?;

        // There may be no room for a second copy, so one reading checks and the next one keeps.
        let data_end = load_pieces(&self.view, reader, tally.front, |_, _| ())?;
        tally.check_saved(data_end, self.view.max_len())?;
        self.pieces.check_room(count as usize)?;

        self.front = Front::of(front);
        self.pieces.start_again(tally);
        load_pieces(&self.view, reader, tally.front, |range, product| {
            self.pieces.append(range).assign(product);
        })?;
        Ok(())
    }
}

/// Whether a front of `len` letters can have this trail. `start_at` can give it any count.
fn may_be_front(view: &impl View, trail: Trail, len: u64) -> bool {
    let machine = view.machine();
    if len == 0 {
        trail == Trail::at(START)
    } else if usize::from(trail.state) >= machine.states {
        false
    } else if view.weighted().is_some_and(|weighted| weighted.locates) {
        trail.undecided == len || (machine.is_sink(trail.state) && trail.undecided < len)
    } else {
        true
    }
}

/// Gives `take` each piece after the front, and then gives the end of the last.
fn load_pieces(
    view: &impl View,
    mut reader: Reader,
    front: u64,
    mut take: impl FnMut(Range<u64>, &[u16]),
) -> Result<u64, Error> {
    let mut product = view.blank_piece();
    let mut end = front;
    while !reader.is_empty() {
        let range = load_range(&mut reader, end)?;
        end = range.end;
        load_product(view, &mut reader, range.end - range.start, product.cells_mut())?;
        take(range, algebra::used(view, product.cells()));
    }
    Ok(end)
}
