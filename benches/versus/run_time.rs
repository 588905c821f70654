//! Declarations that are made at run time, beside the macros' in their fastest form.

use std::fmt::Debug;

use common::inputs::SIZE;
use common::packets::{PACKET_BYTES, Packets};
use common::recorder::{Peer, Recorder, Row};
use ooo_runtime::{Declaration, Error, Evaluator};

use crate::delivery::{Flow, deliver, through_evaluator, through_stream};
use crate::peer::Language;

pub const STREAMS: &str = "run time, stream";
pub const EVALUATORS: &str = "run time, evaluator";

pub fn beside_macro<T: PartialEq + Debug>(
    recorder: &mut Recorder,
    (group, name): (&'static str, &str),
    expected: &T,
    ours: impl FnMut() -> T,
    by_macro: impl FnMut() -> T,
) {
    let ours = recorder.time(group, &format!("{name}/ooo"), expected, ours);
    let by_macro = recorder.time(group, &format!("{name}/macro"), expected, by_macro);
    if let (Some(ours), Some(seconds)) = (ours, by_macro) {
        let peers = vec![Peer { name: "the macro", seconds }];
        recorder.rows.push(Row { group, name: name.into(), units: SIZE, ours, held: 0, peers });
    }
}

pub fn stream<D: Declaration<Letter = u8, Answer = bool>>(
    recorder: &mut Recorder,
    name: &str,
    language: Language,
    word: &[u8],
    empty: &Flow<D>,
) {
    let declared = language.at_run_time();
    let packets = Packets::new(word, PACKET_BYTES);
    let ours = || {
        let mut flow = deliver(declared.stream(), &packets);
        flow.set_len(word.len() as u64).unwrap();
        flow.finish().unwrap()
    };
    let by_macro = || through_stream(empty.clone(), &packets);
    beside_macro(recorder, (STREAMS, name), &language.answer(), ours, by_macro);
}

pub fn evaluator<E: Evaluator<Letter = u8, Answer = bool>>(
    recorder: &mut Recorder,
    name: &str,
    language: Language,
    word: &[u8],
    start: fn(u64) -> Result<E, Error>,
) {
    let declared = language.at_run_time();
    let packets = Packets::new(word, PACKET_BYTES);
    let len = word.len() as u64;
    let ours = || through_evaluator(declared.evaluator(len).unwrap(), &packets);
    let by_macro = || through_evaluator(start(len).unwrap(), &packets);
    beside_macro(recorder, (EVALUATORS, name), &language.answer(), ours, by_macro);
}
