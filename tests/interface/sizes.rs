//! The memory that is promised.

use ooo_runtime::{Inline, Stream, language};

use crate::declaring::{Bounded, Leak, OneBurst, TransportStream};
use crate::subjects::{IntervalsMaps, IntervalsTable, Latch, job_intervals::Job};

#[test]
fn the_small_regimes_fit_in_a_few_cache_lines_with_the_guard() {
    language! {
        struct Alternating = "(ab)*";
        struct Even = "(aa)*";
        #[ooo(alphabet = "ab")]
        struct Ends = "a.*b";
        struct SixRuns = "a*b*a*b*a*b*";
    }
    let sizes = [
        (size_of::<Alternating>(), 64, Alternating::words_needed(1 << 48)),
        (size_of::<Even>(), 64, Even::words_needed(1 << 48)),
        (size_of::<Ends>(), 64, Ends::words_needed(1 << 48)),
        (size_of::<TransportStream>(), 64, TransportStream::words_needed(1 << 48)),
        (size_of::<OneBurst>(), 96, OneBurst::words_needed(1 << 48)),
        (size_of::<SixRuns>(), 256, SixRuns::words_needed(1 << 48)),
    ];
    assert!(sizes.iter().all(|&(size, limit, outside)| size <= limit && outside == 0), "{sizes:?}");
}

#[test]
fn blocks_takes_at_most_128_kib_for_four_gib() {
    language! {
        #[ooo(strategy = blocks)]
        struct AnyByte = "a*b*a*b*a*b*";
        #[ooo(strategy = blocks, alphabet = "ab")]
        struct TwoLetters = "a*b*a*b*a*b*";
    }
    let sizes = [
        size_of::<AnyByte>() + 8 * AnyByte::words_needed(1 << 32),
        size_of::<TwoLetters>() + 8 * TwoLetters::words_needed(1 << 32),
    ];
    assert!(sizes.iter().all(|&bytes| bytes <= 128 << 10), "{sizes:?}");
}

#[test]
fn intervals_takes_little_more_than_a_bit_and_a_class_for_each_position() {
    language! {
        #[ooo(strategy = intervals, alphabet = "a")]
        struct OneClass = "(aa)*";
        #[ooo(strategy = intervals, alphabet = "a")]
        struct OneClassMaps = "(a{300})*";
    }
    const LEN: u64 = 1 << 24;
    // The storage, and the bits of a class. `Leak` has 7 letters, `=`, the other alphanumerics
    // and the rest.
    let rows = [
        (OneClass::words_needed(LEN), 0),
        (OneClassMaps::words_needed(LEN), 0),
        (IntervalsTable::words_needed(LEN), 1),
        (IntervalsMaps::words_needed(LEN), 2),
        (Job::words_needed(LEN), 2),
        (Leak::words_needed(LEN), 4),
    ];
    assert!(
        OneClassMaps::SEMIGROUP_SIZE > Some(256)
            && IntervalsMaps::SEMIGROUP_SIZE.is_none_or(|size| size > 256)
    );
    for (words, class_bits) in rows {
        let bits = 64.0 * words as f64 / LEN as f64;
        assert!(
            bits <= 1.15 * f64::from(1 + class_bits),
            "{bits} bits with {class_bits} for a class"
        );
    }
}

#[test]
fn max_len_puts_the_storage_inside_the_struct() {
    assert_eq!(size_of::<Bounded>(), 24 + 8 * Bounded::words_needed(1000));
}

#[test]
fn an_inline_stream_with_a_table_takes_64_bytes_and_24_for_each_piece() {
    fn check<const N: usize>() {
        let sizes =
            [size_of::<Stream<OneBurst, Inline<N>>>(), size_of::<Stream<Latch, Inline<N>>>()];
        assert!(sizes.iter().all(|&size| size <= 64 + 24 * N), "{sizes:?} for {N} pieces");
    }
    check::<0>();
    check::<1>();
    check::<8>();
    check::<1000>();
}
