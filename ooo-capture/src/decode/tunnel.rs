//! Labels and tunnels: MPLS, GRE with ERSPAN, and those over UDP.

use etherparse::UdpHeaderSlice;

use super::link::{self, IPV4, IPV6};
use super::{Layer, Packet};
use crate::omission::Cause;

/// RFC 3032. Nothing in the stack of labels says what follows it.
pub(super) fn mpls(packet: &mut Packet) -> Result<Layer, Cause> {
    const BOTTOM_OF_STACK: u32 = 1 << 8;

    while u32::from_be_bytes(packet.take()?) & BOTTOM_OF_STACK == 0 {}

    // RFC 4385: a pseudowire's control word begins with 0, and its own signalling with 1.
    let mut after_control_word = *packet;
    if packet.version_at(0) == Some(0)
        && after_control_word.skip(4).is_ok()
        && looks_like_ethernet(&after_control_word)
    {
        *packet = after_control_word;
        return Ok(Layer::Ethernet);
    }
    match guess(packet) {
        Some(layer) => Ok(layer),
        None if packet.version_at(0) == Some(1) => Ok(Layer::Other),
        None => Err(Cause::Named("MPLS that carries neither IP nor Ethernet")),
    }
}

/// Tells IP from Ethernet, whose first address may begin with a 4 or a 6 too.
fn guess(packet: &Packet) -> Option<Layer> {
    /// Ethernet's padding and checksum come to less than this.
    const LONGEST_TRAILER: usize = 64;
    const IPV6_HEADER_LEN: usize = 40;

    let ip_len = match packet.version_at(0) {
        Some(4) => packet.u16_at(2).map(usize::from),
        Some(6) => packet.u16_at(4).map(|len| usize::from(len) + IPV6_HEADER_LEN),
        _ => None,
    };
    let trailer = ip_len.and_then(|len| packet.wire_len().checked_sub(len));
    let is_ip = match trailer {
        Some(0) => true,
        // A length that nearly fits is weaker evidence than IP inside Ethernet.
        Some(..LONGEST_TRAILER) => !is_ethernet_around_ip(packet),
        _ => ip_len.is_some() && !looks_like_ethernet(packet),
    };
    if is_ip { Some(Layer::Ip) } else { looks_like_ethernet(packet).then_some(Layer::Ethernet) }
}

fn is_ethernet_around_ip(packet: &Packet) -> bool {
    matches!(
        (packet.u16_at(12), packet.version_at(14)),
        (Some(IPV4), Some(4)) | (Some(IPV6), Some(6))
    )
}

fn looks_like_ethernet(packet: &Packet) -> bool {
    let Some(ether_type) = packet.u16_at(12) else { return false };
    // LLC is known by the addresses of SNAP and of spanning tree.
    let is_llc = ether_type <= 1500 && matches!(packet.u16_at(14), Some(0xaaaa | 0x4242));
    is_ethernet_around_ip(packet)
        || is_llc
        || link::is_vlan(ether_type)
        || link::holds_no_ip(ether_type)
        || matches!(ether_type, 0x8847 | 0x8848 | 0x8864)
}

/// RFC 2784 and 2890, with the routing of RFC 1701 and the acknowledgement of RFC 2637.
pub(super) fn gre(packet: &mut Packet) -> Result<Layer, Cause> {
    const CHECKSUM: u16 = 0x8000;
    const ROUTING: u16 = 0x4000;
    const KEY: u16 = 0x2000;
    const SEQUENCE: u16 = 0x1000;
    const ACKNOWLEDGEMENT: u16 = 0x0080;
    const VERSION: u16 = 0x0007;

    let flags = packet.take_u16()?;
    let protocol = packet.take_u16()?;
    let has = |flag: u16| flags & flag != 0;
    let is_pptp = match flags & VERSION {
        0 => false,
        1 => true,
        _ => return Err(Cause::Named("GRE of a version above 1")),
    };
    // The checksum and the routing offset share a word, which either flag brings.
    let words = [has(CHECKSUM | ROUTING), has(KEY), has(SEQUENCE), is_pptp && has(ACKNOWLEDGEMENT)];
    packet.skip(4 * words.into_iter().filter(|&is_present| is_present).count())?;
    if has(ROUTING) {
        while let [_, _, _, len @ 1..=u8::MAX] = packet.take()? {
            packet.skip(len.into())?;
        }
    }

    match protocol {
        // A bare acknowledgement, and a keep-alive.
        _ if packet.wire_len() == 0 => Ok(Layer::Other),
        0 => Ok(Layer::Other),
        // ERSPAN of type II is told from type I, which has no header, by its sequence number.
        0x88be if has(SEQUENCE) => packet.skip(8).map(|()| Layer::Ethernet),
        0x88be => Ok(Layer::Ethernet),
        0x22eb => erspan_3(packet),
        // WCCP, whose second version has a word before the packet.
        0x883e if packet.version_at(0) == Some(4) => Ok(Layer::Ip),
        0x883e => packet.skip(4).map(|()| Layer::Ip),
        _ => by_ether_type(protocol),
    }
}

/// A tunnel's type field is never a length, as Ethernet's can be.
fn by_ether_type(ether_type: u16) -> Result<Layer, Cause> {
    const OSI: u16 = 0x00fe;

    match ether_type {
        OSI => Ok(Layer::Other),
        ..link::LEAST_ETHER_TYPE => Err(Cause::EtherType(ether_type)),
        _ => Ok(Layer::Typed(ether_type)),
    }
}

fn erspan_3(packet: &mut Packet) -> Result<Layer, Cause> {
    const HAS_PLATFORM_HEADER: u16 = 1;

    packet.skip(10)?;
    let flags = packet.take_u16()?;
    if flags & HAS_PLATFORM_HEADER != 0 {
        packet.skip(8)?;
    }
    let frame_type = (flags >> 10) & 0x1f;
    match frame_type {
        0 => Ok(Layer::Ethernet),
        2 => Ok(Layer::Ip),
        _ => Err(Cause::Named("ERSPAN that carries neither IP nor Ethernet")),
    }
}

/// A tunnel over UDP is known only by its port.
pub(super) fn udp(packet: &mut Packet) -> Result<Layer, Cause> {
    const LEAST_REGISTERED_PORT: u16 = 1024;

    let header = UdpHeaderSlice::from_slice(packet.bytes).map_err(|_| Cause::Headers)?;
    packet.skip(header.slice().len())?;
    match by_port(header.destination_port(), packet) {
        Some(layer) => layer,
        // A client of DNS or the like may have drawn a tunnel's port by chance.
        None if header.destination_port() < LEAST_REGISTERED_PORT => Ok(Layer::Other),
        None => by_port(header.source_port(), packet).unwrap_or(Ok(Layer::Other)),
    }
}

fn by_port(port: u16, packet: &mut Packet) -> Option<Result<Layer, Cause>> {
    let named = |name| Err(Cause::Named(name));
    Some(match port {
        // The standard port, that of the generic extension, and Linux's default.
        4789 | 4790 | 8472 => vxlan(packet),
        6081 => geneve(packet),
        2152 => gtp_u(packet),
        4754 => gre(packet),
        6635 => Ok(Layer::Mpls),
        1194 => named("OpenVPN (UDP port 1194)"),
        1701 => named("L2TP (UDP port 1701)"),
        3386 => named("GTP version 0 (UDP port 3386)"),
        3544 => named("Teredo (UDP port 3544)"),
        4341 => named("LISP (UDP port 4341)"),
        4500 => named("IPsec ESP (UDP port 4500)"),
        5072 => named("AYIYA (UDP port 5072)"),
        5247 => named("CAPWAP (UDP port 5247)"),
        6080 => named("GUE (UDP port 6080)"),
        37008 => named("TZSP (UDP port 37008)"),
        51820 => named("WireGuard (UDP port 51820)"),
        _ => return None,
    })
}

/// RFC 7348. A flag of the generic protocol extension says that something else may follow.
fn vxlan(packet: &mut Packet) -> Result<Layer, Cause> {
    const HAS_NEXT_PROTOCOL: u8 = 0x04;

    let [flags, _, _, next_protocol, ..] = packet.take::<8>()?;
    if flags & HAS_NEXT_PROTOCOL == 0 {
        return Ok(Layer::Ethernet);
    }
    match next_protocol {
        1 | 2 => Ok(Layer::Ip),
        // Plain VXLAN reserves the flag, and a receiver is to ignore it.
        0 | 3 => Ok(Layer::Ethernet),
        5 => Ok(Layer::Mpls),
        _ => Err(Cause::Named("VXLAN-GPE that carries neither IP, Ethernet nor MPLS")),
    }
}

/// RFC 8926.
fn geneve(packet: &mut Packet) -> Result<Layer, Cause> {
    let [first, _flags] = packet.take()?;
    if first >> 6 != 0 {
        return Err(Cause::Named("Geneve of a version above 0"));
    }
    let protocol = packet.take_u16()?;
    let option_words = usize::from(first & 0x3f);
    packet.skip(4 + 4 * option_words)?;
    by_ether_type(protocol)
}

/// 3GPP TS 29.281.
fn gtp_u(packet: &mut Packet) -> Result<Layer, Cause> {
    const HAS_EXTENSION: u8 = 0x04;
    /// Any of three flags brings all three fields.
    const HAS_OPTIONAL_FIELDS: u8 = 0x07;
    const USER_DATA: u8 = 255;

    let [flags, message, ..] = packet.take::<8>()?;
    if flags >> 5 != 1 {
        return Err(Cause::Named("GTP-U of a version other than 1"));
    }
    if message != USER_DATA {
        return Ok(Layer::Other);
    }
    if flags & HAS_OPTIONAL_FIELDS != 0 {
        let [_, _, _, mut extension] = packet.take()?;
        // An extension begins with its length in words, and ends with the type of the next.
        while flags & HAS_EXTENSION != 0 && extension != 0 {
            let [words] = packet.take()?;
            packet.skip((4 * usize::from(words)).checked_sub(2).ok_or(Cause::Headers)?)?;
            [extension] = packet.take()?;
        }
    }
    if packet.wire_len() == 0 {
        return Ok(Layer::Other);
    }
    guess(packet).ok_or(Cause::Named("GTP-U that carries neither IP nor Ethernet"))
}
