//! A program for a microcontroller that holds one evaluator or stream and nothing else, so that its
//! size is what that takes of flash. Every input is hidden from the optimiser.

#![no_std]
#![no_main]

#[path = "../../bare/src/unhosted.rs"]
mod unhosted;

use core::hint::black_box;

use ooo_runtime::{Error, Evaluator, language};

const LEN: u64 = 4096;

cfg_select! {
    feature = "counts" => {
        language! { #[ooo(strategy = counts)] struct Check = b"(ab)*"; }
    }
    feature = "extremes" => {
        language! { #[ooo(strategy = extremes)] struct Check = b"(?s).*a.*b.*"; }
    }
    feature = "runs" => {
        language! { #[ooo(strategy = runs)] struct Check = b"a*b*a*"; }
    }
    feature = "blocks" => {
        language! { #[ooo(strategy = blocks, max_len = 4096)] struct Check = b"a*b*a*"; }
    }
    any(feature = "intervals", feature = "stream") => {
        language! { #[ooo(search, strategy = intervals, max_len = 4096)] struct Check = b"ERROR"; }
    }
}

fn run() -> Result<(), Error> {
    if cfg!(feature = "stream") {
        let mut flow = Check::stream::<8>();
        flow.set_len(black_box(LEN))?;
        evaluate(&mut flow)
    } else {
        evaluate(&mut Check::new(black_box(LEN))?)
    }
}

fn evaluate(check: &mut impl Evaluator<Letter = u8>) -> Result<(), Error> {
    black_box(&mut *check).push(black_box(0), black_box(b'a'))?;
    black_box(&mut *check).push_slice(black_box(1), black_box(b"b"))?;
    black_box(black_box(check).finish()?);
    Ok(())
}
