//! Finds the TCP segment in a frame, by taking off one header after another.
//!
//! Each header has a function that consumes it and names the next. A packet ends in one of three
//! ways: at TCP; at something that cannot hold TCP; or with a [`Cause`], which is counted.

mod fragments;
mod ip;
mod link;
mod packet;
mod tunnel;

use std::io;
use std::net::SocketAddr;

use etherparse::{IpNumber, TcpHeaderSlice};

use crate::file::Frame;
use crate::omission::Cause;
use crate::segment::{Route, Segment};
use fragments::{Datagram, Fragment, Fragments};
use ip::Hosts;
use packet::Packet;

/// How many IP headers may lie around the innermost one.
const TUNNEL_LIMIT: usize = 16;

/// Takes what decoding finds.
pub(crate) trait Sink {
    fn segment(&mut self, segment: &Segment) -> io::Result<()>;
    fn omit(&mut self, cause: Cause);
}

/// What the rest of a packet begins with.
#[derive(Clone, Copy)]
enum Layer {
    Ethernet,
    /// Whatever this EtherType names.
    Typed(u16),
    Llc,
    Ppp,
    Mpls,
    /// Either version.
    Ip,
    /// Whatever this IP protocol number names.
    Carried(Hosts, IpNumber),
    Fragment(Fragment),
    /// Something that cannot hold TCP.
    Other,
}

/// Where taking off headers stops.
enum Core<'a> {
    Segment(Segment<'a>),
    Fragment(Fragment, Packet<'a>),
    Other,
}

#[derive(Default)]
pub(crate) struct Decoder {
    fragments: Fragments,
}

impl Decoder {
    /// `clock` is the capture's time in seconds, and never runs back.
    pub fn decode(&mut self, frame: &Frame, clock: u64, sink: &mut impl Sink) -> io::Result<()> {
        let uncaptured = (frame.wire_len as usize).saturating_sub(frame.bytes.len());
        let mut packet = Packet { bytes: frame.bytes, uncaptured };
        // Old fragments go first, since a new packet may have their identification.
        while let Some((datagram, cause)) = self.fragments.pop_overdue(clock) {
            salvage(&datagram, cause, sink)?;
        }
        match link::first_layer(frame, &mut packet) {
            Ok(layer) => self.descend(layer, packet, clock, sink),
            Err(cause) => {
                sink.omit(cause);
                Ok(())
            }
        }
    }

    /// Gives up the packets whose fragments have not all come.
    pub fn finish(mut self, sink: &mut impl Sink) -> io::Result<()> {
        while let Some(datagram) = self.fragments.pop_oldest() {
            salvage(&datagram, Cause::FragmentsMissing, sink)?;
        }
        Ok(())
    }

    /// A joined packet may be the last fragment of another, any number of times, so this is a loop.
    fn descend(
        &mut self,
        layer: Layer,
        packet: Packet,
        clock: u64,
        sink: &mut impl Sink,
    ) -> io::Result<()> {
        let mut depth = 0;
        let mut joined;
        let mut core = peel(layer, packet, &mut depth);
        while let Ok(Core::Fragment(fragment, packet)) = core {
            let Some(whole) = self.fragments.add(fragment, packet, depth, clock) else {
                return Ok(());
            };
            if whole.is_disputed {
                sink.omit(Cause::FragmentsDisagree);
            }
            joined = whole;
            depth = joined.depth;
            core = peel(joined.layer, joined.packet(), &mut depth);
        }
        match core {
            Ok(Core::Segment(segment)) => {
                if (segment.payload.len() as u64) < segment.len {
                    sink.omit(Cause::Snapped);
                }
                sink.segment(&segment)?;
            }
            Ok(Core::Fragment(..) | Core::Other) => {}
            Err(cause) => sink.omit(cause),
        }
        Ok(())
    }
}

/// Uses the beginning of a packet whose other fragments will not come.
fn salvage(datagram: &Datagram, cause: Cause, sink: &mut impl Sink) -> io::Result<()> {
    let mut depth = datagram.depth;
    match peel(datagram.layer, datagram.packet(), &mut depth) {
        Ok(Core::Other) => return Ok(()),
        // A FIN belongs after the bytes that are missing.
        Ok(Core::Segment(segment)) => sink.segment(&Segment { fin: false, ..segment })?,
        Ok(Core::Fragment(..)) | Err(_) => {}
    }
    sink.omit(cause);
    Ok(())
}

/// `depth` counts the IP headers. Each round consumes a header or is followed by one that does.
fn peel<'a>(
    mut layer: Layer,
    mut packet: Packet<'a>,
    depth: &mut usize,
) -> Result<Core<'a>, Cause> {
    loop {
        layer = match layer {
            Layer::Ethernet => link::ethernet(&mut packet)?,
            Layer::Typed(ether_type) => link::typed(ether_type, &mut packet)?,
            Layer::Llc => link::llc(&mut packet)?,
            Layer::Ppp => link::ppp(&mut packet)?,
            Layer::Mpls => tunnel::mpls(&mut packet)?,
            Layer::Ip if *depth > TUNNEL_LIMIT => {
                return Err(Cause::TooDeep { tunnels: TUNNEL_LIMIT });
            }
            Layer::Ip => {
                *depth += 1;
                ip::header(&mut packet)?
            }
            Layer::Carried(hosts, IpNumber::TCP) => return tcp(hosts, packet),
            Layer::Carried(hosts, protocol) => ip::carried(hosts, protocol, &mut packet)?,
            Layer::Fragment(fragment) => return Ok(Core::Fragment(fragment, packet)),
            Layer::Other => return Ok(Core::Other),
        };
    }
}

fn tcp(hosts: Hosts, mut packet: Packet) -> Result<Core, Cause> {
    let header = TcpHeaderSlice::from_slice(packet.bytes).map_err(|_| Cause::Headers)?;
    packet.skip(header.slice().len())?;
    // The payload of a reset is a diagnostic, and not part of the flow.
    if header.rst() {
        packet.set_wire_len(0);
    }
    Ok(Core::Segment(Segment {
        route: Route {
            from: SocketAddr::new(hosts.from, header.source_port()),
            to: SocketAddr::new(hosts.to, header.destination_port()),
        },
        sequence: header.sequence_number().wrapping_add(header.syn().into()),
        payload: packet.bytes,
        len: packet.wire_len() as u64,
        syn: header.syn(),
        fin: header.fin(),
        reset: header.rst(),
    }))
}
