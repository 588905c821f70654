use std::collections::BTreeSet;

use crate::run::Scratch;

#[test]
fn the_job_is_done_whatever_the_order_and_the_restart_loses_nothing() {
    let scratch = Scratch::new();
    let mut orders = BTreeSet::new();
    for seed in 0..20 {
        let outcome = scratch.run(&format!("events {seed}")).succeeded();
        assert_eq!(outcome.after("state:"), "Done, with 8 repeats dropped");

        let [before, after] = outcome.all("received:")[..] else { panic!("{outcome:#?}") };
        assert_eq!((before.split(' ').count(), after.split(' ').count()), (8, 8));
        let repeats = 8 - before.split(' ').collect::<BTreeSet<_>>().len();
        assert!(outcome.after("resumed:").contains(&format!("repeated: {repeats},")));
        orders.insert(before.to_owned());
    }
    assert_eq!(orders.len(), 20);
}
