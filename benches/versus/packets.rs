//! 16 MiB in packets, shuffled within windows of 32.

use ooo_runtime::{Declaration, Evaluator};

use crate::delivery::{Flow, through_evaluator, through_stream};
use crate::peer::{Language, Matcher, Peers, declare};
use crate::run_time;
use common::inputs::{self, SIZE};
use common::packets::{PACKET_BYTES, Packets};
use common::recorder::{Peer, Recorder, Row, bytes_held};

declare! {
    Quotes: whole br#"[^"]*("[^"]*"[^"]*)*"#;
    Thirds: whole br"[^,]*(,[^,]*,[^,]*,[^,]*)*";
    Utf8: whole br"(?su).*";
    Csv: whole br#"((([^",\n]*|"([^"]|"")*"),){2}([^",\n]*|"([^"]|"")*")\n)*"#;
    Classes: search br"[A-Z]{2}[0-9]{6}[A-D]";
    Literal: search br"password=";
    Keywords: search br"(?i)etc/passwd|union select|drop table|<script|javascript|\.\./\.\.|cmd\.exe|onerror=";
    Signatures: search br"(?x)AKIA[0-9A-Z]{16} | ghp_[0-9a-z]{36} | xox[bp]-[0-9]{12}
        | BEGIN\ (RSA|OPENSSH)\ PRIVATE\ KEY | [Aa]uthorization:\ (Basic|Bearer)
        | information_schema | document\.cookie | /etc/shadow | powershell\ -enc";

    Vowels: whole br"[^aeiou]*(([aeiou][^aeiou]*){5})*";
    Words: whole br#"([ -@]*[A-Za-z]{0,12}[\n -@])*"#;
    Lines: whole br"([ -~]{0,60}\n)*";

    Pairs: whole br"(ab)*";
    Transport: whole br"(?s)(\x47.{187})*";
    EvenCommas: whole br"(?s)(.[^,]|.,(.[^,])*.,)*";
    Ordered: whole br#"[ -~\n]*"[ -~\n]*-[ -~\n]*"#, strategy = extremes;
    Bursts: whole br"a*b*a*b*a*b*";
    BurstsInBlocks: whole br"a*b*a*b*a*b*", strategy = blocks;
    CsvInIntervals: whole br#"((([^",\n]*|"([^"]|"")*"),){2}([^",\n]*|"([^"]|"")*")\n)*"#, strategy = intervals;
}

/// The length and first byte of each record that `Transport` matches.
const RECORD_BYTES: usize = 188;
const SYNC: u8 = 0x47;

/// Replaces the last few of some letters by spaces, so that `modulus` divides their number.
fn balanced(mut text: Vec<u8>, modulus: usize, counts: impl Fn(usize, u8) -> bool) -> Vec<u8> {
    let counted: Vec<_> =
        (0..text.len()).filter(|&position| counts(position, text[position])).collect();
    for &position in counted.chunks_exact(modulus).remainder() {
        text[position] = b' ';
    }
    text
}

pub struct Bench<'a> {
    pub recorder: &'a mut Recorder,
    pub group: &'static str,
    pub packet: usize,
    pub peers: Peers,
    /// Whether a stream is also timed beside the same declaration made at run time.
    pub at_run_time: bool,
}

impl Bench<'_> {
    fn row(
        &mut self,
        name: &str,
        language: Language,
        word: &[u8],
        held: usize,
        mut ours: impl FnMut(&Packets) -> bool,
    ) {
        let group = self.group;
        let packets = Packets::new(word, self.packet);
        let work = || ours(&packets);
        let ours = self.recorder.time(group, &format!("{name}/ooo"), &language.answer(), work);
        let Some(ours) = ours else { return };
        let fill = |buffer: &mut [u8]| packets.reassemble(buffer);
        let peers = language.time_peers(self.recorder, group, name, self.peers, word.len(), fill);
        self.recorder.rows.push(Row {
            group,
            name: name.into(),
            units: word.len(),
            ours,
            held,
            peers,
        });
    }

    pub fn stream<D: Declaration<Letter = u8, Answer = bool>>(
        &mut self,
        name: &str,
        language: Language,
        word: &[u8],
        empty: &Flow<D>,
    ) {
        self.row(name, language, word, size_of_val(empty), |packets| {
            through_stream(empty.clone(), packets)
        });
        if self.at_run_time {
            run_time::stream(self.recorder, name, language, word, empty);
        }
    }

    fn evaluator<E: Evaluator<Letter = u8, Answer = bool>>(
        &mut self,
        name: &str,
        language: Language,
        word: &[u8],
        heap_words: usize,
        start: fn(u64) -> Result<E, ooo_runtime::Error>,
    ) {
        self.row(name, language, word, bytes_held::<E>(heap_words), |packets| {
            through_evaluator(start(packets.word_len() as u64).unwrap(), packets)
        });
        if self.at_run_time {
            run_time::evaluator(self.recorder, name, language, word, start);
        }
    }
}

pub fn streams(recorder: &mut Recorder, group: &'static str, packet: usize) {
    let mut bench =
        Bench { recorder, group, packet, peers: Peers::Both, at_run_time: packet == PACKET_BYTES };
    let prose = inputs::prose();
    bench.stream("quote parity", Quotes::LANGUAGE, &prose, &Quotes::stream());
    bench.stream(
        "commas modulo 3",
        Thirds::LANGUAGE,
        &balanced(prose.clone(), 3, |_, letter| letter == b','),
        &Thirds::stream(),
    );
    bench.stream("UTF-8", Utf8::LANGUAGE, &inputs::international(), &Utf8::stream());
    bench.stream("CSV", Csv::LANGUAGE, &inputs::csv(), &Csv::stream());
    bench.stream("search by classes", Classes::LANGUAGE, &prose, &Classes::stream());
    bench.stream("literal", Literal::LANGUAGE, &prose, &Literal::stream());
    bench.stream("8 keywords", Keywords::LANGUAGE, &prose, &Keywords::stream());
    bench.stream(
        &format!("{} states", Signatures::machine().states),
        Signatures::LANGUAGE,
        &prose,
        &Signatures::stream(),
    );
}

pub fn kernels(recorder: &mut Recorder) {
    let mut bench = Bench {
        recorder,
        group: "kernel",
        packet: PACKET_BYTES,
        peers: Peers::DenseOnly,
        at_run_time: true,
    };
    let prose = inputs::prose();
    let vowels = balanced(prose.clone(), 5, |_, letter| b"aeiou".contains(&letter));
    bench.stream(
        &format!("{} elements", Vowels::SEMIGROUP_SIZE.unwrap()),
        Vowels::LANGUAGE,
        &vowels,
        &Vowels::stream(),
    );
    bench.stream(
        &format!("{} states", Words::machine().states),
        Words::LANGUAGE,
        &prose,
        &Words::stream(),
    );
    bench.stream(
        &format!("{} states", Lines::machine().states),
        Lines::LANGUAGE,
        &prose,
        &Lines::stream(),
    );
}

pub fn strategies(recorder: &mut Recorder) {
    let mut bench = Bench {
        recorder,
        group: "strategy",
        packet: PACKET_BYTES,
        peers: Peers::Both,
        at_run_time: true,
    };
    let prose = inputs::prose();
    let mut transport = prose[..SIZE - SIZE % RECORD_BYTES].to_vec();
    for start in (0..transport.len()).step_by(RECORD_BYTES) {
        transport[start] = SYNC;
    }
    let even_commas =
        balanced(prose.clone(), 2, |position, letter| position % 2 == 1 && letter == b',');
    let bursts = inputs::runs(b"ababab");
    bench.evaluator(
        "counts, flag, 2 lanes",
        Pairs::LANGUAGE,
        &b"ab".repeat(SIZE / 2),
        0,
        Pairs::new,
    );
    bench.evaluator("counts, flag, 188 lanes", Transport::LANGUAGE, &transport, 0, Transport::new);
    bench.evaluator("counts, product", Quotes::LANGUAGE, &prose, 0, Quotes::new);
    bench.evaluator("counts, counters", EvenCommas::LANGUAGE, &even_commas, 0, EvenCommas::new);
    bench.evaluator("extremes", Ordered::LANGUAGE, &prose, 0, Ordered::new);
    bench.evaluator("runs", Bursts::LANGUAGE, &bursts, 0, Bursts::new);

    bench.group = "large strategy";
    bench.evaluator(
        "blocks",
        BurstsInBlocks::LANGUAGE,
        &bursts,
        BurstsInBlocks::words_needed(SIZE as u64),
        BurstsInBlocks::new,
    );
    bench.evaluator(
        "intervals",
        CsvInIntervals::LANGUAGE,
        &inputs::csv(),
        CsvInIntervals::words_needed(SIZE as u64),
        CsvInIntervals::new,
    );
}

/// Peers that do less than a regular expression can.
pub fn limits(recorder: &mut Recorder) {
    let packets = Packets::new(&inputs::international(), PACKET_BYTES);
    let mut buffer = vec![1; SIZE];
    let checks: [(_, Matcher); 2] = [
        ("simdutf8", &|text| simdutf8::basic::from_utf8(text).is_ok()),
        ("memcpy alone", &|text| text[SIZE - 1] == b'\n'),
    ];
    for (peer, check) in checks {
        let ours = recorder.time("limit", &format!("{peer}/ooo"), &true, || {
            through_stream(Utf8::stream(), &packets)
        });
        let theirs = recorder.time("limit", &format!("{peer}/peer"), &true, || {
            packets.reassemble(&mut buffer);
            check(std::hint::black_box(&buffer))
        });
        let (Some(ours), Some(theirs)) = (ours, theirs) else { continue };
        recorder.rows.push(Row {
            group: "limit",
            name: peer.into(),
            units: SIZE,
            ours,
            held: size_of::<Flow<Utf8>>(),
            peers: vec![Peer { name: peer, seconds: theirs }],
        });
    }
}
