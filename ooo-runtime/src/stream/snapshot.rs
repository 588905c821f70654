//! A stream's snapshot: the front, and each piece with its state map.

use core::ops::Range;

use super::capacity::Kept;
use super::{Capacity, Stream};
use crate::base::Error;
use crate::base::snapshot::{ENVELOPE, Kind, Reader, Writer, ensure_consistent, open, write};
use crate::declaration::{Declaration, cells};
use crate::machine::{Cells, Machine, START, State};
use crate::pieces::{Tally, load_range};

/// The tally, and the front's state.
const FIXED_BYTES: usize = Tally::SAVED_BYTES + size_of::<State>();

/// The size of a state map.
pub(super) fn map_bytes(machine: &Machine) -> usize {
    machine.states * size_of::<State>()
}

fn piece_bytes<D: Declaration>() -> usize {
    size_of::<Range<u64>>() + map_bytes(D::machine())
}

impl<D: Declaration, C: Capacity> Stream<D, C> {
    /// The size of the snapshot that [`write_to`](Self::write_to) writes.
    pub fn snapshot_len(&self) -> usize {
        ENVELOPE + FIXED_BYTES + self.pieces.count() * piece_bytes::<D>()
    }

    /// Writes a snapshot to the front of `out`, and gives its size. It needs no allocator.
    ///
    /// # Errors
    ///
    /// [`Error::Storage`] if `out` is shorter than [`snapshot_len`](Self::snapshot_len).
    pub fn write_to(&self, out: &mut [u8]) -> Result<usize, Error> {
        let machine = D::machine();
        write(out, self.snapshot_len(), Kind::Stream, machine.fingerprint, |writer| {
            self.pieces.save_tally(writer);
            writer.short(self.state);
            for (range, product) in self.pieces.later() {
                writer.word(range.start);
                writer.word(range.end);
                save_map(writer, machine, product.cells());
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
        let mut reader = open(bytes, Kind::Stream, D::machine().fingerprint)?;
        let (tally, count) = Tally::load(&mut reader)?;
        let state = reader.short()?;
        reader.expect_left(count.saturating_mul(piece_bytes::<D>() as u64))?;
        ensure_consistent(usize::from(state) < D::machine().states)?;
        ensure_consistent(tally.front > 0 || state == START)?;

        // There may be no room for a second copy, so one reading checks and the next one keeps.
        let data_end = load_pieces::<D>(reader, tally.front, |_, _| ())?;
        tally.check_saved(data_end, D::MAX_LEN)?;
        self.pieces.check_room(count as usize)?;

        self.state = state;
        self.pieces.start_again(tally);
        load_pieces::<D>(reader, tally.front, |range, product| {
            self.pieces.append(range).assign(product);
        })?;
        Ok(())
    }
}

/// Gives `take` each piece after the front, and then gives the end of the last.
fn load_pieces<D: Declaration>(
    mut reader: Reader,
    front: u64,
    mut take: impl FnMut(Range<u64>, &[u16]),
) -> Result<u64, Error> {
    let mut product = D::Product::ZERO;
    let mut end = front;
    while !reader.is_empty() {
        let range = load_range(&mut reader, end)?;
        end = range.end;
        load_map::<D>(&mut reader, &mut product)?;
        take(range, cells::<D>(&mut product));
    }
    Ok(end)
}

/// Writes a product as its state map, which does not depend on how it is held.
pub(super) fn save_map(writer: &mut Writer, machine: &Machine, product: &[u16]) {
    for state in machine.all_states() {
        writer.short(machine.apply(state, product));
    }
}

pub(super) fn load_map<D: Declaration>(
    reader: &mut Reader,
    product: &mut D::Product,
) -> Result<(), Error> {
    let mut scratch = D::Scratch::ZERO;
    let map = &mut scratch.as_mut()[..D::machine().states];
    for state in &mut *map {
        *state = reader.short()?;
    }
    ensure_consistent(D::machine().product_of(map, cells::<D>(product)).is_some())
}
