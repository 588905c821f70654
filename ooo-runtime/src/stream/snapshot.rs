//! A stream's snapshot: the front, and each piece with its state map.

use core::ops::Range;

use crate::base::Error;
use crate::base::snapshot::{ENVELOPE, Kind, Reader, ensure_consistent, expect, open, write};
use crate::declaration::{Declaration, cells};
use crate::machine::{Cells, START};
use crate::stream::{Capacity, Pieces, Stream};

/// The length, the repeats, the front's end, the number of pieces, and the front's state.
const FIXED_BYTES: usize = 4 * 8 + 2;

const UNKNOWN_LEN: u64 = u64::MAX;

fn piece_bytes<D: Declaration>() -> usize {
    2 * 8 + 2 * D::machine().states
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
            for word in [
                self.len.unwrap_or(UNKNOWN_LEN),
                self.repeated,
                self.front,
                self.pieces.count() as u64,
            ] {
                writer.word(word);
            }
            writer.short(self.state);
            for piece in self.later_pieces() {
                writer.word(piece.start);
                writer.word(piece.end);
                let product = self.pieces.product(piece.start).as_ref();
                machine.all_states().for_each(|state| writer.short(machine.apply(state, product)));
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
        let len = Some(reader.word()?).filter(|&len| len != UNKNOWN_LEN);
        let (repeated, front, count, state) =
            (reader.word()?, reader.word()?, reader.word()?, reader.short()?);
        reader.expect_left(count.saturating_mul(piece_bytes::<D>() as u64))?;
        ensure_consistent(
            usize::from(state) < D::machine().states && (front > 0 || state == START),
        )?;

        let mut end = front;
        for_each_piece::<D>(reader, |piece, _| {
            ensure_consistent(
                core::mem::replace(&mut end, piece.end) < piece.start && !piece.is_empty(),
            )
        })?;
        let shortest = len.unwrap_or(end);
        ensure_consistent(end <= shortest)?;
        expect(
            "is of a word that is too long for this declaration",
            shortest,
            shortest.min(D::MAX_LEN),
        )?;
        self.check_room(count as usize)?;

        (self.front, self.state, self.len, self.repeated) = (front, state, len, repeated);
        self.pieces.clear();
        for_each_piece::<D>(reader, |piece, product| {
            self.pieces.insert(piece, product.as_ref());
            Ok(())
        })
    }
}

fn for_each_piece<D: Declaration>(
    mut reader: Reader,
    mut take: impl FnMut(Range<u64>, &D::Product) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut product, mut scratch) = (D::Product::ZERO, D::Scratch::ZERO);
    let map = &mut scratch.as_mut()[..D::machine().states];
    while !reader.0.is_empty() {
        let piece = reader.word()?..reader.word()?;
        for state in &mut *map {
            *state = reader.short()?;
        }
        ensure_consistent(D::machine().product_of(map, cells::<D>(&mut product)).is_some())?;
        take(piece, &product)?;
    }
    Ok(())
}
