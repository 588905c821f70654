use std::collections::BTreeSet;

use crate::run::Scratch;

const EVENTS: usize = 8;
const SEEDS: usize = 20;

#[test]
fn the_job_is_done_whatever_the_order_and_the_restart_loses_nothing() {
    let scratch = Scratch::new();
    let mut orders = BTreeSet::new();
    for seed in 0..SEEDS {
        let outcome = scratch.run(&format!("events {seed}")).succeeded();
        assert_eq!(outcome.after("state:"), format!("Done, with {EVENTS} repeats dropped"));

        let [before, after] = outcome.all("received:")[..] else { panic!("{outcome:#?}") };
        assert_eq!(before.split(' ').count(), EVENTS);
        assert_eq!(after.split(' ').count(), EVENTS);
        let repeats = EVENTS - before.split(' ').collect::<BTreeSet<_>>().len();
        assert!(outcome.after("resumed:").contains(&format!("repeated: {repeats},")));
        orders.insert(before.to_owned());
    }
    assert_eq!(orders.len(), SEEDS);
}
