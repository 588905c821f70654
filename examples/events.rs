//! Follows a job through numbered events that arrive shuffled and twice, with a restart half-way.
//!
//! `cargo run --example events [SEED]`

use clap::Parser;
use ooo_runtime::{Error, Evaluator, Inline, Stream, machine};

machine! {
    struct Job;
    enum State { New, Queued, Running, Done, Invalid }
    enum Event { Queue, Start, Log, Fail, Finish }
    match {
        (New, Queue) => Queued,
        (Queued, Start) => Running,
        (Running, Log) => Running,
        (Running, Fail) => Queued,
        (Running, Finish) => Done,
        _ => Invalid,
    }
}

/// What the job did. An event's number is its position here.
const HISTORY: [Event; 8] = {
    use Event::*;
    [Queue, Start, Log, Fail, Start, Log, Log, Finish]
};

/// Has room for the worst order, in which every other event comes first.
type Tracker = Stream<Job, Inline<{ HISTORY.len() / 2 }>>;

/// Follows a job through events that arrive shuffled and twice, with a restart half-way.
#[derive(Parser)]
struct Args {
    /// Fixes the order of arrival [default: random]
    seed: Option<u64>,
}

fn main() -> Result<(), Error> {
    if let Some(seed) = Args::parse().seed {
        fastrand::seed(seed);
    }
    let mut deliveries = Vec::new();
    for delivery in (0..).zip(HISTORY) {
        deliveries.extend([delivery, delivery]);
    }
    fastrand::shuffle(&mut deliveries);
    let (before_restart, after_restart) = deliveries.split_at(deliveries.len() / 2);

    let snapshot = {
        let mut job: Tracker = Job::stream();
        receive(&mut job, before_restart)?;
        job.to_bytes()
    };
    println!("saved:    {} bytes", snapshot.len());

    let mut job: Tracker = Job::stream();
    job.restore(&snapshot)?;
    println!("resumed:  {job:?}");
    receive(&mut job, after_restart)?;

    println!("state:    {}, with {} repeats dropped", job.finish()?, job.repeated());
    Ok(())
}

fn receive(job: &mut Tracker, deliveries: &[(u64, Event)]) -> Result<(), Error> {
    print!("received:");
    for &(number, event) in deliveries {
        print!(" {number}:{event}");
        job.push(number, event)?;
        // Nobody knows how many events there are until the last one shows up.
        if event == Event::Finish {
            job.set_len(number + 1)?;
        }
    }
    println!();
    Ok(())
}
