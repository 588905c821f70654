//! Reads the frames of a pcap or pcapng file, one at a time.

use std::error::Error;
use std::io::{BufRead, BufReader, Read};

use pcap_parser::traits::PcapNGPacketBlock;
use pcap_parser::{Block, Linktype, PcapBlockOwned, PcapError, create_reader};

/// The read buffer starts at the first size, and doubles while a record does not fit.
const BUFFER_BYTES: usize = 256 << 10;
const LARGEST_BUFFER_BYTES: usize = 32 << 20;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
const OBSOLETE_PACKET_BLOCK: u32 = 2;

/// A packet as it was captured.
pub struct Frame<'a> {
    pub link: Linktype,
    pub bytes: &'a [u8],
    /// Its length on the wire, which is greater if the snap length cut it.
    pub wire_len: u32,
}

/// Why there are no more frames. `at` is the offset of a record in the file.
pub enum Ending {
    Whole,
    CutOff { at: usize },
    Unreadable { at: usize, fault: &'static str },
}

struct Interface {
    link: Linktype,
    /// 0 if there is no limit.
    snap_len: u32,
}

pub fn for_each_frame(
    input: impl Read + Send,
    mut take: impl FnMut(Frame) -> Result<(), Box<dyn Error>>,
) -> Result<Ending, Box<dyn Error>> {
    // Peeking gives the system's own message for a read error, which the parser would discard.
    let mut input = BufReader::with_capacity(BUFFER_BYTES, input);
    if input.fill_buf()?.starts_with(&GZIP_MAGIC) {
        return Err("compressed with gzip; decompress it first".into());
    }
    let mut capacity = BUFFER_BYTES;
    let mut reader = create_reader(capacity, input).map_err(|error| match error {
        PcapError::Eof => "the file is empty",
        PcapError::Incomplete(_) => "too short to be a pcap or pcapng file",
        PcapError::ReadError => "cannot be read",
        _ => "not a pcap or pcapng file, or its header is damaged",
    })?;

    let mut interfaces = Vec::new();
    loop {
        let at = reader.consumed();
        let unreadable = |fault| Ok(Ending::Unreadable { at, fault });
        match reader.next() {
            Ok((len, block)) => {
                match frame_of(&block, &mut interfaces) {
                    Ok(frame) => frame.map_or(Ok(()), &mut take)?,
                    Err(fault) => return unreadable(fault),
                }
                reader.consume(len);
            }
            Err(PcapError::Incomplete(_)) => {
                if reader.refill().is_err() {
                    return unreadable("cannot be read");
                }
            }
            Err(PcapError::BufferTooSmall) if capacity < LARGEST_BUFFER_BYTES => {
                capacity *= 2;
                reader.grow(capacity);
            }
            Err(PcapError::BufferTooSmall) => return unreadable("is damaged or over 32 MiB long"),
            Err(PcapError::Eof) => return Ok(Ending::Whole),
            Err(PcapError::UnexpectedEof) => return Ok(Ending::CutOff { at }),
            Err(_) => return unreadable("is damaged"),
        }
    }
}

/// The frame in a block, if it has one. Other blocks may describe the interfaces.
fn frame_of<'a>(
    block: &'a PcapBlockOwned,
    interfaces: &mut Vec<Interface>,
) -> Result<Option<Frame<'a>>, &'static str> {
    let (interface, bytes, wire_len) = match block {
        PcapBlockOwned::Legacy(packet) => (0, packet.data, packet.origlen),
        PcapBlockOwned::NG(Block::EnhancedPacket(packet)) => {
            (packet.if_id, packet.packet_data(), packet.origlen)
        }
        PcapBlockOwned::NG(Block::SimplePacket(packet)) => {
            // This block has no captured length, so only the snap length tells data from padding.
            let snap_len = interfaces.first().map_or(0, |first| first.snap_len as usize);
            let snapped = packet.packet_data().get(..snap_len).filter(|_| snap_len > 0);
            (0, snapped.unwrap_or(packet.packet_data()), packet.origlen)
        }
        PcapBlockOwned::NG(Block::Unknown(unknown))
            if [unknown.block_type, unknown.block_type.swap_bytes()]
                .contains(&OBSOLETE_PACKET_BLOCK) =>
        {
            return Err("is in pcapng's obsolete packet format");
        }
        other => {
            note_interfaces(other, interfaces);
            return Ok(None);
        }
    };
    let interface = interfaces.get(interface as usize).ok_or("names an undeclared interface")?;
    Ok(Some(Frame { link: interface.link, bytes, wire_len }))
}

fn note_interfaces(block: &PcapBlockOwned, interfaces: &mut Vec<Interface>) {
    match block {
        PcapBlockOwned::LegacyHeader(header) => {
            // The upper bits describe the frame check sequence.
            let link = Linktype(header.network.0 & 0xffff);
            interfaces.push(Interface { link, snap_len: header.snaplen });
        }
        PcapBlockOwned::NG(Block::InterfaceDescription(interface)) => {
            interfaces.push(Interface { link: interface.linktype, snap_len: interface.snaplen });
        }
        PcapBlockOwned::NG(Block::SectionHeader(_)) => interfaces.clear(),
        _ => {}
    }
}
