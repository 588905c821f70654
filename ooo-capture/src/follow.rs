//! Takes each frame of a capture through decoding to its flow.

use std::io;

use crate::decode::Decoder;
use crate::file::{Capture, Ending};
use crate::flows::{Follower, Limits, Table, Totals};
use crate::omission::{Omission, Omissions};

impl Capture<'_> {
    /// Tells `follower` what each packet adds to its flow, as soon as that packet has been read.
    ///
    /// # Errors
    ///
    /// Only the follower's own. A fault of the input ends the reading, and is in the report.
    pub fn follow<F: Follower>(mut self, limits: Limits, follower: &mut F) -> io::Result<Report> {
        let mut decoder = Decoder::default();
        let mut table = Table::new(limits, follower);
        let mut packets = 0;
        let ending = loop {
            let frame = match self.next_frame() {
                Ok(frame) => frame,
                Err(ending) => break ending,
            };
            packets += 1;
            table.advance(packets, frame.seconds);
            decoder.decode(&frame, table.clock(), &mut table)?;
            table.tidy()?;
        };
        decoder.finish(&mut table)?;
        let (totals, omissions) = table.finish()?;
        Ok(Report { packets, totals, omissions, ending })
    }
}

/// What a capture held, and what of it could not be followed.
#[derive(Debug)]
pub struct Report {
    /// The frames read, of any protocol.
    pub packets: u64,
    /// Sums over the flows.
    pub totals: Totals,
    omissions: Omissions,
    ending: Ending,
}

impl Report {
    /// A line for each kind of omission, with its count, and one if the file is cut off.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let omissions = self.omissions.counts.iter();
        let cut_off = match self.ending {
            Ending::CutOff { at } => {
                Some(format!("the file is cut off in the record at byte {at}"))
            }
            _ => None,
        };
        omissions.map(|(cause, &count)| cause.warning(count, self.packets)).chain(cut_off)
    }

    /// The damage or failure that ended the reading, if any did.
    pub fn error(&self) -> Option<String> {
        let Ending::Unreadable { at, fault } = &self.ending else { return None };
        Some(format!("the record at byte {at} {fault}; the rest was not searched"))
    }

    /// A reason, if there were packets and not one of them could be decoded.
    pub fn nothing_readable(&self) -> Option<Omission> {
        let skipped = || self.omissions.counts.iter().filter(|(cause, _)| cause.skips_packet());
        if skipped().map(|(_, count)| count).sum::<u64>() < self.packets {
            return None;
        }
        skipped().next().map(|(&cause, _)| Omission(cause))
    }
}
