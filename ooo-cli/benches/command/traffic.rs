//! A capture of many short flows, a fixed number of which are open at any time.

use std::io::{self, Write};
use std::net::Ipv4Addr;

use fastrand::Rng;
use ooo_wire::{ETHERNET, Format, PLAIN, flow, framed};

use crate::text::{SECRET, slice};

/// With their headers, so many flows of this length make 1 GB.
pub const FLOWS: u32 = 100_000;
const FLOW_BYTES: usize = 9370;
const SEGMENT_BYTES: usize = 1460;
const OPEN_AT_ONCE: usize = 10_000;
const PACKETS_A_SECOND: u32 = 10_000;

/// One flow in so many has a secret.
pub const PLANT_EVERY: u32 = 50;

/// The port is one that no peer decodes as a higher protocol.
pub fn route(number: u32) -> String {
    format!("{}:40000 > 192.0.2.80:39999", Ipv4Addr::from(0x0a00_0000 + number))
}

/// Where a flow's secret is, if it has one. Every other secret straddles two packets.
pub fn secret_at(number: u32) -> Option<usize> {
    if !number.is_multiple_of(PLANT_EVERY) {
        return None;
    }
    let index = (number / PLANT_EVERY) as usize;
    let boundary = (1 + index % 5) * SEGMENT_BYTES;
    Some(if index.is_multiple_of(2) { boundary - SECRET.len() / 2 } else { boundary + 100 })
}

pub fn write(out: &mut dyn Write, text: &[u8], flows: u32) -> io::Result<()> {
    let format = Format { link: ETHERNET, ..PLAIN };
    out.write_all(&format.header())?;
    let mut rng = Rng::with_seed(3);
    let mut numbers = 0..flows;
    let mut open = Vec::new();
    for count in 0.. {
        if open.len() < OPEN_AT_ONCE {
            open.extend(numbers.next().map(|number| packets(text, &mut rng, number).into_iter()));
        }
        if open.is_empty() {
            break;
        }
        // All that are to be open at once begin before any goes on.
        let is_filling = open.len() < OPEN_AT_ONCE && !numbers.is_empty();
        let index = if is_filling { open.len() - 1 } else { rng.usize(..open.len()) };
        if let Some(packet) = open[index].next() {
            out.write_all(&format.record(count / PACKETS_A_SECOND, &framed(&packet)))?;
        }
        if open[index].len() == 0 {
            open.swap_remove(index);
        }
    }
    Ok(())
}

/// One in a hundred of the packets with data comes after up to three later ones.
fn packets(text: &[u8], rng: &mut Rng, number: u32) -> Vec<Vec<u8>> {
    let mut bytes = slice(text, rng, FLOW_BYTES).to_vec();
    if let Some(at) = secret_at(number) {
        bytes[at..at + SECRET.len()].copy_from_slice(SECRET.as_bytes());
    }
    let mut packets = flow(&route(number), rng.u32(..), &bytes, SEGMENT_BYTES);
    let last = packets.len() - 1;
    for index in (1..last).rev() {
        if rng.u8(..100) == 0 {
            packets[index..=last.min(index + rng.usize(1..=3))].rotate_left(1);
        }
    }
    packets
}
