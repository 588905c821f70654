use std::io::{self, Read};

use ooo_capture::{Input, Limits};
use ooo_wire::*;

use crate::recorder::{OUT, TEXT, follow_file, follow_within};

const PCAPNG: Format = Format { container: Container::PcapngEnhanced, ..PLAIN };

fn packets() -> Vec<Vec<u8>> {
    flow(OUT, 0, TEXT.as_bytes(), 13)
}

/// Gives a byte at a time.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut into[..1])
    }
}

#[test]
fn every_container_is_read_a_byte_at_a_time_and_in_any_compression() {
    use Container::*;
    for container in [Pcap, PcapNanoseconds, PcapngEnhanced, PcapngSimple, PcapngObsolete] {
        for big_endian in [false, true] {
            let file = Format { container, big_endian, ..PLAIN }.file(&packets());
            let (front, back) = file.split_at(3);
            let skippable = b"\x50\x2a\x4d\x18\x02\0\0\0..".to_vec();
            let in_parts = [skippable.clone(), zstd(front), skippable, zstd(back)].concat();
            for bytes in
                [gzip(&file), [gzip(front), gzip(back)].concat(), zstd(&file), in_parts, file]
            {
                let followed = follow_within(Limits::default(), Trickle(&bytes));
                assert!(followed.is_just(OUT, TEXT), "{container:?}: {followed:#?}");
            }
        }
    }
}

#[test]
fn the_longer_records_of_a_patched_tcpdump_are_read() {
    let mut file = PLAIN.header();
    file[..2].copy_from_slice(&[0x34, 0xcd]);
    for packet in packets() {
        file.extend([&PLAIN.record(0, &packet)[..16], &[0; 8], &packet].concat());
    }
    assert!(follow_file(&file).is_just(OUT, TEXT));
}

#[test]
fn a_cut_anywhere_in_a_record_is_a_warning() {
    for format in [PLAIN, PCAPNG] {
        let (file, last) = (format.file(&packets()), format.file(&packets()[..3]).len());
        for len in last + 1..file.len() {
            let followed = follow_file(&file[..len]);
            assert_eq!((followed.texts(), followed.report.error()), (vec![TEXT], None));
            let warning = format!("the file is cut off in the record at byte {last}");
            assert_eq!(followed.warnings(), [warning]);
        }
    }
}

#[test]
fn damage_is_an_error_after_what_came_before_it() {
    let mut two_lengths = PCAPNG.block(0x777, &[], b"");
    two_lengths[8] = 16;
    let mut longer_than_its_packet = PLAIN.record(0, b"short");
    longer_than_its_packet[8] = 200;
    for (format, record, fault) in [
        (PCAPNG, PCAPNG.block(6, &[0, 0, 0, 200, 67], &[0; 67]), "is damaged"),
        (PCAPNG, PCAPNG.block(6, &[0], b""), "is damaged"),
        (PCAPNG, PCAPNG.block(2, &[0, 0, 0, 200, 67], &[0; 67]), "is damaged"),
        (PCAPNG, two_lengths, "is damaged"),
        (PCAPNG, PCAPNG.block(6, &[1, 0, 0, 0, 0], b""), "names an undeclared interface"),
        (PLAIN, longer_than_its_packet, "is damaged"),
        (PLAIN, vec![0x7f; 16], "is damaged, or over the limit of 32 MiB"),
    ] {
        let good = format.file(&packets());
        let followed = follow_file(&[&good[..], &record].concat());
        let error = format!("the record at byte {} {fault}; the rest was not searched", good.len());
        assert_eq!((followed.texts(), followed.report.error()), (vec![TEXT], Some(error)));
    }
}

#[test]
fn a_flood_of_interfaces_meets_a_limit() {
    let file = [PCAPNG.header(), PCAPNG.block(1, &[1, 0], b"").repeat(1 << 16)].concat();
    assert!(follow_file(&file).report.error().unwrap().contains("limit of 65536 interfaces"));
}

#[test]
fn damaged_compression_is_an_error_after_what_came_before_it() {
    let mut file = PLAIN.file(&packets());
    file.extend(PLAIN.record(0, &udp(9, &[], &[7; 50_000])).repeat(3));
    for (name, bytes) in [("gzip", gzip(&file)), ("zstd", zstd(&file))] {
        let mut wrong_sum = bytes.clone();
        *wrong_sum.last_mut().unwrap() ^= 1;
        for (bytes, fault) in [(&bytes[..bytes.len() - 6], "cut off"), (&wrong_sum, "damaged")] {
            let followed = follow_file(bytes);
            assert_eq!(followed.texts(), [TEXT]);
            let error = followed.report.error().unwrap();
            assert!(error.contains(&format!("the {name} data is {fault}")), "{error}");
        }
    }
}

#[test]
fn a_header_that_cannot_be_used_is_named() {
    for (bytes, cause) in [
        (&PLAIN.header()[..10], "too short"),
        (&PCAPNG.header()[..20], "too short"),
        (b"\n\r\r\nand then some text", "the pcapng header is damaged"),
        (b"\x28\xb5\x2f\xfd\x00\xa0", "a window of 1024 MiB, over the limit of 128 MiB"),
    ] {
        let error = Input::open(bytes).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn anything_else_reads_from_its_first_byte() {
    for text in [&b""[..], b"\n", b"\xd4\xc3\xb2", b"snoop dog", &[b'x'; 300_000]] {
        for (bytes, is_compressed) in
            [(text.to_vec(), false), (gzip(text), true), (zstd(text), true)]
        {
            let Ok(Input::Plain(mut plain)) = Input::open(&bytes[..]) else { panic!("{text:?}") };
            assert_eq!((plain.is_decompressed, plain.unread_format), (is_compressed, None));
            let mut read = Vec::new();
            plain.read_to_end(&mut read).unwrap();
            assert!(read == text);
        }
    }
}

#[test]
fn random_damage_never_panics() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..5000 {
        let &(_, link, wrap) = rng.choice(LINKS).unwrap();
        let (_, tunnel) = rng.choice(TUNNELS).unwrap();
        let parts = packets().into_iter().flat_map(|ip| fragments(&tunnel(&ip), 1, 96));
        let frames: Vec<_> = parts.map(|ip| wrap(&ip)).collect();
        let mut file = Format { link, ..rng.choice([PLAIN, PCAPNG]).unwrap() }.file(&frames);
        for _ in 0..rng.usize(1..8) {
            let at = rng.usize(48..file.len());
            file[at] = rng.u8(..);
        }
        assert!(follow_file(&file).report.totals.captured <= file.len() as u64);
    }
}
