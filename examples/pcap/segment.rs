//! Finds the TCP segment in a frame.

use std::fmt;
use std::net::{IpAddr, SocketAddr};

use etherparse::{EtherType, IpNumber, LaxNetSlice, LaxSlicedPacket, LenSource, TransportSlice};
use pcap_parser::Linktype;

use crate::capture::Frame;

/// One direction between two sockets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Route {
    pub from: SocketAddr,
    pub to: SocketAddr,
}

pub struct Segment<'a> {
    pub route: Route,
    /// The sequence number of the first byte of payload, which is one past that of a SYN.
    pub sequence: u32,
    /// As much of the payload as was captured.
    pub payload: &'a [u8],
    /// The payload's length on the wire.
    pub len: u64,
    pub syn: bool,
    pub fin: bool,
}

/// Why a frame that may carry TCP cannot be searched.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    LinkType(i32),
    Headers,
    Fragment,
}

impl<'a> Segment<'a> {
    /// `None` for another protocol, and for a segment that adds nothing to its flow.
    pub fn of(frame: &Frame<'a>) -> Result<Option<Self>, Skip> {
        let packet = slice(frame)?;
        let Some(ip) = packet.net.as_ref().and_then(Ip::of) else {
            return if packet.stop_err.is_some() { Err(Skip::Headers) } else { Ok(None) };
        };
        let tcp = match &packet.transport {
            Some(TransportSlice::Tcp(tcp)) => tcp,
            None if ip.payload.ip_number == IpNumber::TCP && ip.payload.fragmented => {
                return Err(Skip::Fragment);
            }
            None if ip.payload.ip_number == IpNumber::TCP => return Err(Skip::Headers),
            None if ip.payload.ip_number.is_ipv6_ext_header_value()
                && packet.stop_err.is_some() =>
            {
                return Err(Skip::Headers);
            }
            _ => return Ok(None),
        };

        let uncaptured = if ip.payload.incomplete || ip.payload.len_source != LenSource::Slice {
            ip.stated_len.saturating_sub(ip.payload.payload.len())
        } else {
            // With segmentation offload, the IP header may state no length.
            (frame.wire_len as usize).saturating_sub(frame.bytes.len())
        };
        let segment = Self {
            route: Route {
                from: SocketAddr::new(ip.from, tcp.source_port()),
                to: SocketAddr::new(ip.to, tcp.destination_port()),
            },
            sequence: tcp.sequence_number().wrapping_add(tcp.syn().into()),
            payload: tcp.payload(),
            len: tcp.payload().len() as u64 + uncaptured as u64,
            syn: tcp.syn(),
            fin: tcp.fin(),
        };
        // The payload of a reset is a diagnostic, and not part of the flow.
        Ok((!tcp.rst() && (segment.len > 0 || segment.syn || segment.fin)).then_some(segment))
    }
}

/// Takes the headers apart leniently, so that a frame cut by the snap length gives what it has.
fn slice<'a>(frame: &Frame<'a>) -> Result<LaxSlicedPacket<'a>, Skip> {
    let bytes = frame.bytes;
    let ip_after = |header_len: usize| LaxSlicedPacket::from_ip(bytes.get(header_len..)?).ok();
    let typed_after = |header_len: usize, type_at: usize| {
        let (header, rest) = bytes.split_at_checked(header_len)?;
        let ether_type = EtherType(u16::from_be_bytes([header[type_at], header[type_at + 1]]));
        Some(LaxSlicedPacket::from_ether_type(ether_type, rest))
    };
    let packet = match frame.link {
        Linktype::ETHERNET => LaxSlicedPacket::from_ethernet(bytes).ok(),
        Linktype::LINUX_SLL => typed_after(16, 14),
        Linktype::LINUX_SLL2 => typed_after(20, 0),
        // The address family's number varies by system, so the IP version is a surer guide.
        Linktype::NULL | Linktype::LOOP => ip_after(4),
        // Old files give raw IP its number on the capturing system, 12 or 14.
        Linktype::RAW | Linktype::IPV4 | Linktype::IPV6 | Linktype(12 | 14) => ip_after(0),
        Linktype(other) => return Err(Skip::LinkType(other)),
    };
    packet.ok_or(Skip::Headers)
}

/// What IPv4 and IPv6 have in common.
struct Ip<'a> {
    from: IpAddr,
    to: IpAddr,
    payload: etherparse::LaxIpPayloadSlice<'a>,
    /// The payload's length according to the header.
    stated_len: usize,
}

impl<'a> Ip<'a> {
    fn of(net: &LaxNetSlice<'a>) -> Option<Self> {
        match net {
            LaxNetSlice::Ipv4(ip) => Some(Self {
                from: ip.header().source_addr().into(),
                to: ip.header().destination_addr().into(),
                payload: ip.payload().clone(),
                stated_len: usize::from(ip.header().payload_len().unwrap_or(0))
                    .saturating_sub(ip.extensions().auth.map_or(0, |auth| auth.slice().len())),
            }),
            LaxNetSlice::Ipv6(ip) => Some(Self {
                from: ip.header().source_addr().into(),
                to: ip.header().destination_addr().into(),
                payload: ip.payload().clone(),
                stated_len: usize::from(ip.header().payload_length())
                    .saturating_sub(ip.extensions().slice().len()),
            }),
            LaxNetSlice::Arp(_) => None,
        }
    }
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} > {}", self.from, self.to)
    }
}

impl fmt::Display for Skip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LinkType(number) => write!(f, "link type {number} is not supported"),
            Self::Headers => f.write_str("the headers are malformed, or cut by the snap length"),
            Self::Fragment => f.write_str("IP fragments are not joined"),
        }
    }
}
