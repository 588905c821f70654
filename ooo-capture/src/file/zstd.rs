//! Reads a whole zstd file. The decoder knows one frame at a time, and leaves the checksum to us.

use std::io::{self, BufRead, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::Buffer;

/// The most that a frame may look back, which is also the `zstd` command's default.
const WINDOW_LIMIT: u64 = 128 << 20;

/// An empty last block, and room for a checksum.
const END_OF_FRAME: [u8; 7] = [1, 0, 0, 0, 0, 0, 0];

pub(super) struct Zstd<'a> {
    input: Buffer<'a>,
    decoder: FrameDecoder,
    is_in_frame: bool,
    /// A fault, kept back until all that came before it has been read.
    fault: Option<io::Error>,
}

impl<'a> Zstd<'a> {
    pub fn new(input: Buffer<'a>) -> Self {
        let mut decoder = FrameDecoder::new();
        decoder.set_max_window_size(WINDOW_LIMIT);
        Self { input, decoder, is_in_frame: false, fault: None }
    }

    fn begin_frame(&mut self) -> io::Result<()> {
        use FrameDecoderError::{ReadFrameHeaderError as Header, WindowSizeTooBig};
        match self.decoder.reset(&mut self.input) {
            Ok(()) => self.is_in_frame = true,
            Err(Header(ReadFrameHeaderError::SkipFrame { length, .. })) => {
                let mut skipped = self.input.by_ref().take(length.into());
                if io::copy(&mut skipped, &mut io::sink())? < length.into() {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(WindowSizeTooBig { requested, max }) => {
                let message = format!(
                    "the zstd data needs a window of {} MiB, over the limit of {} MiB; \
                     pipe it through `zstd -dc --long=31`",
                    requested >> 20,
                    max >> 20
                );
                return Err(io::Error::new(io::ErrorKind::OutOfMemory, message));
            }
            Err(error) => return Err(self.explain(error)),
        }
        Ok(())
    }

    fn decode_block(&mut self) -> io::Result<()> {
        let one = || BlockDecodingStrategy::UptoBlocks(1);
        if let Err(error) = self.decoder.decode_blocks(&mut self.input, one()) {
            self.fault = Some(self.explain(error));
            // The decoder holds back a window of bytes until its frame ends.
            if !self.decoder.is_finished() {
                self.decoder.decode_blocks(&END_OF_FRAME[..], one()).map_err(io::Error::other)?;
            }
        }
        Ok(())
    }

    fn end_frame(&mut self) -> io::Result<()> {
        self.is_in_frame = false;
        if let Some(fault) = self.fault.take() {
            return Err(fault);
        }
        let stated = self.decoder.get_checksum_from_data();
        if stated.is_some() && stated != self.decoder.get_calculated_checksum() {
            return Err(io::Error::other("its checksum is wrong"));
        }
        Ok(())
    }

    /// The decoder wraps the end of the input in many kinds of error.
    fn explain(&mut self, error: FrameDecoderError) -> io::Error {
        match self.input.fill_buf() {
            Ok([]) => io::ErrorKind::UnexpectedEof.into(),
            Ok(_) => io::Error::other(error),
            Err(error) => error,
        }
    }
}

impl Read for Zstd<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.is_in_frame {
                if self.input.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.begin_frame()?;
            } else if self.decoder.can_collect() > 0 {
                return self.decoder.read(into);
            } else if self.decoder.is_finished() {
                self.end_frame()?;
            } else {
                self.decode_block()?;
            }
        }
    }
}
