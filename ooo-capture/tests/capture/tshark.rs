//! Checks both the tests' own writer and our decoding against Wireshark's.

use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Stdio};

use ooo_wire::*;

use crate::decoding::wrapped;
use crate::recorder::{TEXT, follow_file};

/// What tshark 4.0 does not follow to TCP, although the specifications allow it.
const BEYOND_TSHARK: &[&str] = &["Cisco HDLC with its direction", "ERSPAN III with IP"];

/// It must be told Linux's port for VXLAN, and which labels are pseudowires.
const HINTS: [&str; 3] =
    ["udp.port==8472,vxlan", "mpls.label==102,pwethcw", "mpls.label==103,pwethnocw"];

/// A frame's number, its route, its offset in the flow, and its payload in hexadecimal.
type Payload = (u64, String, u64, String);

#[test]
#[ignore = "needs tshark"]
fn tshark_finds_the_same_payloads_at_the_same_places() {
    let mut file = Vec::new();
    let mut names = Vec::new();
    let mut add = |name: &'static str, link: u32, frames: Vec<Vec<u8>>| {
        names.extend(frames.iter().map(|_| name));
        file.extend(Format { container: Container::PcapngEnhanced, link, ..PLAIN }.file(&frames));
    };
    let mut routes = (1000..).flat_map(|port| {
        [format!("10.0.0.1:{port} > 10.0.0.2:9"), format!("[2001:db8::1]:{port} > [2001:db8::2]:9")]
    });
    let mut rng = fastrand::Rng::with_seed(1);
    let tunnels = TUNNELS.iter().map(|&(name, wrap)| (name, RAW, wrap));
    for (name, link, wrap) in LINKS.iter().copied().chain(tunnels) {
        for route in routes.by_ref().take(2) {
            add(name, link, wrapped(&route, wrap));
        }
    }
    let known: Vec<_> = TUNNELS.iter().filter(|(name, _)| !BEYOND_TSHARK.contains(name)).collect();
    for route in routes.by_ref().take(100) {
        let wraps: Vec<_> = (0..3).map(|_| rng.choice(&known).unwrap().1).collect();
        let nest = |ip: &[u8]| wraps.iter().fold(ip.to_vec(), |ip, wrap| wrap(&ip));
        add("nested tunnels", RAW, wrapped(&route, nest));
    }
    for (index, route) in (0..).zip(routes.take(4)) {
        let mut frames = Vec::new();
        for (number, packet) in (10 * index..).zip(flow(&route, 7, TEXT.as_bytes(), 13)) {
            let packet = if index < 2 { packet } else { vxlan(&framed(&packet)) };
            frames.extend(fragments(&packet, number, 16).into_iter().rev());
        }
        add("fragments", RAW, frames);
    }

    let chunks = follow_file(&file).heard.chunks.into_iter();
    let hexadecimal = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    let ours: BTreeSet<Payload> =
        chunks.map(|it| (it.frame, it.route, it.offset, hexadecimal(&it.bytes))).collect();
    let theirs = tshark(file);
    assert_eq!(ours.len(), 2 * (2 * (LINKS.len() + TUNNELS.len()) + 104));
    assert_eq!(theirs.difference(&ours).next(), None);
    let unconfirmed: BTreeSet<_> = (ours.difference(&theirs))
        .map(|(frame, ..)| names[*frame as usize - 1])
        .filter(|name| !BEYOND_TSHARK.contains(name))
        .collect();
    assert!(unconfirmed.is_empty(), "{unconfirmed:#?}");
}

fn tshark(file: Vec<u8>) -> BTreeSet<Payload> {
    let fields = "frame.number frame.protocols ip.src ip.dst ipv6.src ipv6.dst \
                  tcp.srcport tcp.dstport tcp.seq tcp.payload";
    let mut child = Command::new("tshark")
        .args(["-n", "-r", "-", "-Y", "tcp.len > 0", "-T", "fields", "-E", "occurrence=l"])
        .args(fields.split(' ').flat_map(|field| ["-e", field]))
        .args(HINTS.iter().flat_map(|hint| ["-d", hint]))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("tshark is installed");
    let mut input = child.stdin.take().unwrap();
    let writer = std::thread::spawn(move || input.write_all(&file));
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap().unwrap();
    assert!(output.status.success());

    let parse = |line: &str| {
        let fields: Vec<_> = line.split('\t').collect();
        let [frame, layers, from, to, from_6, to_6, from_port, to_port, sequence, payload] =
            fields[..]
        else {
            panic!("{line}")
        };
        let route = match layers.rsplit(':').find(|&layer| layer == "ip" || layer == "ipv6") {
            Some("ip") => format!("{from}:{from_port} > {to}:{to_port}"),
            _ => format!("[{from_6}]:{from_port} > [{to_6}]:{to_port}"),
        };
        // Its sequence numbers count the SYN.
        (frame.parse().unwrap(), route, sequence.parse::<u64>().unwrap() - 1, payload.to_owned())
    };
    String::from_utf8(output.stdout).unwrap().lines().map(parse).collect()
}
