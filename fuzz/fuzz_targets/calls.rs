//! Any sequence of calls on two streams agrees with a plain byte map.

#![no_main]

use support::dice::Dice;
use support::model::exercise;

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    let dice = &mut Dice::scripted(script);
    let subject = ooo_fuzz::pick(dice);
    let (declared, reader) = &subject.streamed[dice.below(subject.streamed.len())];
    exercise(dice, declared, reader);
});
