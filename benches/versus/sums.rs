//! Counting and locating in shuffled packets: beside crates that count in order, and beside the same
//! declaration without `locate`.

use ooo_runtime::__private::{HasCount, HasLocate};
use ooo_runtime::{Declaration, dynamic, language, machine};

use crate::delivery::{Flow, deliver};
use crate::run_time;
use common::inputs::{self, SIZE};
use common::packets::{PACKET_BYTES, Packets};
use common::recorder::{Peer, Recorder, Row};

pub const COUNTING: &str = "count";
pub const LOCATING: &str = "locate";

/// A machine of five states for CSV, in a module of its own.
macro_rules! small_csv {
    ($module:ident, [$($option:ident)?], $(#[$count:ident])?) => {
        mod $module {
            super::machine! {
                #[ooo($($option)?)]
                pub struct Csv;
                pub enum State { Start, Field, Quoted, Closed, Bad }
                type Event = u8;
                match {
                    (Start | Closed, b'"') => Quoted,
                    (Quoted, b'"') => Closed,
                    (Quoted, _) => Quoted,
                    (Start | Field | Closed, b',') => Start,
                    $(#[$count])?
                    (Start | Field | Closed, b'\n') => Start,
                    (Start | Field, _) => Field,
                    _ => Bad,
                }
            }
        }
    };
}

small_csv!(plain, [],);
small_csv!(located, [locate],);
small_csv!(counted, [], #[count]);
small_csv!(both, [locate], #[count]);

/// Declares a pattern as it is, and with `locate`.
macro_rules! twins {
    ($($plain:ident, $located:ident = $pattern:literal $(, $option:ident)?;)*) => {$(
        language! {
            #[ooo($($option)?)]
            struct $plain = $pattern;
            #[ooo(locate, $($option)?)]
            struct $located = $pattern;
        }
    )*};
}

twins! {
    Utf8, LocatedUtf8 = br"(?su).*";
    Columns, LocatedColumns = br#"((([^",\n]*|"([^"]|"")*"),){2}([^",\n]*|"([^"]|"")*")\n)*"#;
    Text, LocatedText = r#"(([^",\n]*|"([^"]|"")*")[,\n])*"#;
    Keywords, LocatedKeywords = br"(?i)etc/passwd|union select|drop table|<script|onerror=", search;
}

language! {
    #[ooo(count)]
    struct Characters = br"(?su).*";
    #[ooo(count)]
    struct Quotations = br#"([^"]*"[^"]*")+"#;
    #[ooo(count)]
    struct TextRecords = r#"((([^",\n]*|"([^"]|"")*"),)*([^",\n]*|"([^"]|"")*")\n)*"#;
}

fn received<D: Declaration<Letter = u8>>(empty: &Flow<D>, packets: &Packets) -> Flow<D> {
    deliver(empty.clone(), packets)
}

fn reader(text: &[u8]) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().has_headers(false).from_reader(text)
}

fn byte_records(text: &[u8]) -> usize {
    let mut reader = reader(text);
    let mut record = csv::ByteRecord::new();
    let mut count = 0;
    while reader.read_byte_record(&mut record).unwrap() {
        count += 1;
    }
    count
}

/// These must be UTF-8.
fn text_records(text: &[u8]) -> usize {
    let mut reader = reader(text);
    let mut record = csv::StringRecord::new();
    let mut count = 0;
    while reader.read_record(&mut record).unwrap() {
        count += 1;
    }
    count
}

fn quotations(text: &[u8]) -> usize {
    bytecount::count(text, b'"') / 2
}

/// A crate that counts in ordered bytes.
type Counter = (&'static str, fn(&[u8]) -> usize);

fn count<D: HasCount<Letter = u8>>(
    recorder: &mut Recorder,
    name: &str,
    empty: &Flow<D>,
    text: &[u8],
    (peer, counter): Counter,
) {
    let packets = Packets::new(text, PACKET_BYTES);
    let expected = counter(text);
    let ours = recorder.time(COUNTING, &format!("{name}/ooo"), &expected, || {
        received(empty, &packets).count() as usize
    });
    let theirs = recorder
        .time(COUNTING, &format!("{name}/peer"), &expected, || counter(std::hint::black_box(text)));
    if let (Some(ours), Some(seconds)) = (ours, theirs) {
        recorder.rows.push(row(COUNTING, name, empty, ours, Peer { name: peer, seconds }));
    }
}

/// Nothing in `text` decides the answer.
fn locate<D: HasLocate<Letter = u8>, P: Declaration<Letter = u8>>(
    recorder: &mut Recorder,
    name: &str,
    (empty, plain): (&Flow<D>, &Flow<P>),
    text: &[u8],
) {
    let packets = Packets::new(text, PACKET_BYTES);
    let ours = recorder
        .time(LOCATING, &format!("{name}/ooo"), &None, || received(empty, &packets).decided_at());
    let without = recorder
        .time(LOCATING, &format!("{name}/without"), &None, || received(plain, &packets).decided());
    if let (Some(ours), Some(seconds)) = (ours, without) {
        recorder.rows.push(row(LOCATING, name, empty, ours, Peer { name: "without", seconds }));
    }
}

fn row<D: Declaration>(
    group: &'static str,
    name: &str,
    flow: &Flow<D>,
    ours: f64,
    peer: Peer,
) -> Row {
    let name = format!("{name}, {} states", D::machine().states);
    Row { group, name, units: SIZE, ours, held: size_of_val(flow), peers: vec![peer] }
}

/// `both::Csv`, beside the same made at run time.
fn at_run_time(recorder: &mut Recorder, text: &[u8]) {
    use both::{Csv, State};
    let rows = State::ALL
        .map(|state| (0..=u8::MAX).map(|byte| Csv::step(state, byte) as u8).collect::<Vec<_>>());
    let ends = [State::Start, State::Field, State::Closed].map(|state| (state as u8, b'\n'));
    let declared = dynamic::Machine::builder().locate(true).count(ends).build(&rows).unwrap();
    let packets = Packets::new(text, PACKET_BYTES);
    run_time::beside_macro(
        recorder,
        (run_time::STREAMS, "CSV records with `locate`"),
        &(byte_records(text) as u64),
        || deliver(declared.stream(), &packets).try_count().unwrap(),
        || received(&Csv::stream(), &packets).count(),
    );
}

pub fn in_packets(recorder: &mut Recorder) {
    let csv = inputs::csv();
    let international = inputs::international();
    let prose = inputs::prose();

    let by_bytes: Counter = ("`csv`, as bytes", byte_records);
    let by_text: Counter = ("`csv`, as text", text_records);
    let characters: Counter = ("`bytecount`", bytecount::num_chars);
    count(recorder, "CSV records", &counted::Csv::stream(), &csv, by_bytes);
    count(recorder, "CSV records with `locate`", &both::Csv::stream(), &csv, by_bytes);
    at_run_time(recorder, &csv);
    count(recorder, "CSV records in UTF-8", &TextRecords::stream(), &csv, by_text);
    count(recorder, "UTF-8 characters", &Characters::stream(), &international, characters);
    count(recorder, "Pairs of quotes", &Quotations::stream(), &prose, ("`bytecount`", quotations));

    locate(recorder, "UTF-8", (&LocatedUtf8::stream(), &Utf8::stream()), &international);
    locate(recorder, "CSV", (&located::Csv::stream(), &plain::Csv::stream()), &csv);
    locate(recorder, "CSV of three columns", (&LocatedColumns::stream(), &Columns::stream()), &csv);
    locate(recorder, "CSV in UTF-8", (&LocatedText::stream(), &Text::stream()), &csv);
    locate(recorder, "5 keywords", (&LocatedKeywords::stream(), &Keywords::stream()), &prose);
}
