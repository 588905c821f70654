//! Any sequence of calls on two streams agrees with a plain byte map.

#![no_main]

use support::dice::Dice;

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    let dice = &mut Dice::scripted(script);
    let subject = ooo_fuzz::pick(dice);
    support::model::exercise(dice, &subject.machine);
});
