//! Snapshots built by hand from the written format.

use ooo_runtime::{Error, Evaluator, language};

use super::{crc, sealed};

fn shorts(numbers: &[u16]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn words(numbers: &[u64]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

/// A snapshot for `a*b*` over "ab". State 0 has read only a's, 1 has read a b, and 2 is the sink.
fn snapshot(kind: u16, body: &[Vec<u8>]) -> Vec<u8> {
    let mut classes = [0xffff; 256];
    classes[usize::from(b'a')..][..2].copy_from_slice(&[0, 1]);
    let machine = [&[3, 2][..], &classes, &[0, 1, 2, 1, 2, 2], &[1, 1, 0]].concat();
    let head = [b"ooo\0".to_vec(), shorts(&[1, kind]), words(&[crc(&shorts(&machine))])];
    sealed(&[head.concat(), body.concat()].concat())
}

fn mix(position: u64) -> u64 {
    let fold = |x: u64, y: u64| {
        let product = u128::from(x) * u128::from(y);
        product as u64 ^ (product >> 64) as u64
    };
    let spread = fold(position ^ 0x243f_6a88_85a3_08d3, 0xa409_3822_299f_31d1);
    fold(spread, spread ^ 0x4528_21e6_38d0_1377)
}

#[test]
fn the_checksum_here_has_the_published_check_value() {
    assert_eq!(crc(b"123456789"), 0x995d_c9bb_df19_39fa);
}

#[test]
fn a_stream_is_written_as_described() -> Result<(), Error> {
    let mut flow = language!("a*b*", alphabet = "ab").stream::<1>();
    flow.push_slice(0, b"ab").and(flow.push_slice(5, b"aab")).and(flow.push(1, b'a'))?;
    let body = [words(&[u64::MAX, 1, 2, 1]), shorts(&[1]), words(&[5, 8]), shorts(&[1, 2, 2])];
    assert_eq!(flow.to_bytes(), snapshot(0, &body));
    Ok(())
}

#[test]
fn evaluators_are_written_as_described() -> Result<(), Error> {
    // Positions 2 to 5 of 9 hold aabb.
    macro_rules! check {
        ($strategy:ident, $plan:expr, $guard:expr, $summary:expr) => {
            let mut check = language!("a*b*", alphabet = "ab", strategy = $strategy).start(9)?;
            check.push_slice(2, b"aabb")?;
            let body = [words(&$plan), words(&[9, 4, $guard]), words(&$summary)];
            assert_eq!(check.to_bytes(), snapshot(1, &body), stringify!($strategy));
        };
    }
    let (guard, top) = (mix(6).wrapping_sub(mix(2)), 1 << 48);
    check!(extremes, [2, 1, 1, 0, 0, 0, 0], guard, [2, top - 2, 4, 2, top - 4, 6]);
    check!(runs, [3, 1, 1, 1, 0, 0, 0], guard, [0, top - 4, 6, 2]);
    check!(blocks, [4, 1, 0, 0, 0, 0, 0], guard, [2, 2, 0b00_01_10, 2, 0b110, 0, 0]);
    check!(intervals, [5, 512, 0, 0, 0, 0, 0], 0, [0b11_1100, 0b11_0000, 0, 0]);
    Ok(())
}
