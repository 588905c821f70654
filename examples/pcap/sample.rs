//! Makes the small capture that the example searches when it is given no file.

use std::error::Error;
use std::net::{IpAddr, SocketAddr};

use etherparse::{PacketBuilder, TcpHeader};

const SEGMENT_BYTES: usize = 1000;
const SEGMENTS: usize = 40;

/// A little-endian pcap header: version 2.4, a snap length of 65,535, Ethernet.
const FILE_HEADER: [u32; 6] = [0xa1b2_c3d4, 0x0004_0002, 0, 0, 65_535, 1];

/// Five flows, shuffled together with a retransmission of every seventh packet.
pub fn capture() -> Result<Vec<u8>, Box<dyn Error>> {
    let (leak, near_miss) = (b"password=hunter2", b"password=********");
    let mut frames = Vec::new();

    // A request whose sequence numbers wrap, and its harmless reply.
    frames.extend(flow("192.0.2.1:50001", "192.0.2.80:80", u32::MAX - 20_000, leak)?);
    frames.extend(flow("192.0.2.80:80", "192.0.2.1:50001", 7, near_miss)?);
    // A request over IPv6.
    frames.extend(flow("[2001:db8::1]:50002", "[2001:db8::80]:80", 1 << 31, leak)?);
    // A flow that began before the capture did.
    frames.extend(flow("192.0.2.3:50003", "192.0.2.80:80", 123_456, leak)?.drain(6..));
    // A flow that lost a packet to the capture.
    let mut lossy = flow("192.0.2.4:50004", "192.0.2.80:80", 99, near_miss)?;
    lossy.remove(11);
    frames.extend(lossy);

    frames.extend(frames.iter().step_by(7).cloned().collect::<Vec<_>>());
    fastrand::Rng::with_seed(1).shuffle(&mut frames);

    let mut file: Vec<u8> = FILE_HEADER.into_iter().flat_map(u32::to_le_bytes).collect();
    for (microseconds, frame) in (0..).zip(frames) {
        let len = frame.len() as u32;
        file.extend([0, microseconds, len, len].into_iter().flat_map(u32::to_le_bytes));
        file.extend(frame);
    }
    Ok(file)
}

/// The frames of one flow, from SYN to FIN. `text` straddles two of them, half-way through.
fn flow(from: &str, to: &str, syn: u32, text: &[u8]) -> Result<Vec<Vec<u8>>, Box<dyn Error>> {
    let (from, to): (SocketAddr, SocketAddr) = (from.parse()?, to.parse()?);
    let mut data = vec![b'.'; SEGMENTS * SEGMENT_BYTES];
    data[SEGMENTS / 2 * SEGMENT_BYTES - 4..][..text.len()].copy_from_slice(text);

    let header = |offset: usize| {
        TcpHeader::new(from.port(), to.port(), syn.wrapping_add(offset as u32), u16::MAX)
    };
    let mut segments = vec![(TcpHeader { syn: true, ..header(0) }, &[][..])];
    segments.extend((1..).step_by(SEGMENT_BYTES).map(header).zip(data.chunks(SEGMENT_BYTES)));
    segments.push((TcpHeader { fin: true, ..header(1 + data.len()) }, &[]));
    segments.into_iter().map(|(tcp, payload)| frame(from.ip(), to.ip(), tcp, payload)).collect()
}

fn frame(from: IpAddr, to: IpAddr, tcp: TcpHeader, data: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
    let ethernet = PacketBuilder::ethernet2([2, 0, 0, 0, 0, 1], [2, 0, 0, 0, 0, 2]);
    let ip = match (from, to) {
        (IpAddr::V4(from), IpAddr::V4(to)) => ethernet.ipv4(from.octets(), to.octets(), 64),
        (IpAddr::V6(from), IpAddr::V6(to)) => ethernet.ipv6(from.octets(), to.octets(), 64),
        _ => return Err("a flow cannot mix IPv4 and IPv6".into()),
    };
    let mut frame = Vec::new();
    ip.tcp_header(tcp).write(&mut frame, data)?;
    Ok(frame)
}
