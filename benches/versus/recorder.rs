//! Runs rows under criterion, and keeps the samples, so that ratios can be printed at the end.

use std::collections::HashMap;
use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};

/// Ours and its peers on one input. Times are those of the fastest sample, in seconds.
pub struct Row {
    pub group: &'static str,
    pub name: String,
    /// The letters, pieces or calls in one run.
    pub units: usize,
    pub ours: f64,
    /// The bytes of state, or 0 where they are not the point.
    pub held: usize,
    pub peers: Vec<(&'static str, f64)>,
}

impl Row {
    pub fn best_peer(&self) -> Option<(&'static str, f64)> {
        self.peers.iter().copied().min_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn ratio(&self) -> Option<f64> {
        Some(self.best_peer()?.1 / self.ours)
    }
}

pub struct Recorder {
    criterion: Criterion,
    /// The fastest sample of each benchmark, over all rounds.
    fastest: HashMap<String, f64>,
    pub rows: Vec<Row>,
}

fn criterion() -> Criterion {
    let criterion = Criterion::default().sample_size(10).nresamples(2000);
    let criterion = criterion
        .warm_up_time(Duration::from_millis(50))
        .measurement_time(Duration::from_millis(400));
    criterion.configure_from_args()
}

impl Recorder {
    pub fn new() -> Self {
        Self { criterion: criterion(), fastest: HashMap::new(), rows: Vec::new() }
    }

    /// Starts the rows again, keeping only the fastest samples.
    pub fn start_round(&mut self) {
        (self.criterion, self.rows) = (criterion(), Vec::new());
    }

    /// Times `work`, and asserts that it always gives `expected`. `None` if the filter leaves it out.
    pub fn time<T: PartialEq + std::fmt::Debug>(
        &mut self,
        group: &str,
        name: &str,
        expected: &T,
        mut work: impl FnMut() -> T,
    ) -> Option<f64> {
        let mut samples = Vec::new();
        self.criterion.benchmark_group(group).sampling_mode(SamplingMode::Flat).bench_function(
            name,
            |bencher| {
                bencher.iter_custom(|runs| {
                    // Other work on the machine only ever adds time, so short samples are kept apart.
                    let (batch, mut elapsed) = (runs.div_ceil(100), Duration::ZERO);
                    for done in (0..runs).step_by(batch as usize) {
                        let (start, count) = (Instant::now(), batch.min(runs - done));
                        (0..count).for_each(|_| assert_eq!(black_box(work()), *expected));
                        let took = start.elapsed();
                        samples.push(took.as_secs_f64() / count as f64);
                        elapsed += took;
                    }
                    elapsed
                });
            },
        );
        let fastest = self.fastest.entry(format!("{group}/{name}")).or_insert(f64::INFINITY);
        *fastest = fastest.min(samples.into_iter().reduce(f64::min)?);
        Some(*fastest)
    }

    pub fn print(&self) {
        for rows in self.rows.chunk_by(|a, b| a.group == b.group) {
            println!(
                "\n| {} | ns a unit | GB/s | bytes held | fastest peer | its GB/s | ratio |",
                rows[0].group
            );
            println!("|---|--:|--:|--:|---|--:|--:|");
            for row in rows {
                let rate = |seconds: f64| row.units as f64 / seconds / 1e9;
                let peer = row.best_peer().map_or("| |".into(), |(peer, seconds)| {
                    format!("{peer} | {:.2} | {:.2}", rate(seconds), seconds / row.ours)
                });
                println!(
                    "| {} | {:.3} | {:.2} | {} | {peer} |",
                    row.name,
                    1.0 / rate(row.ours),
                    rate(row.ours),
                    if row.held == 0 { String::new() } else { row.held.to_string() }
                );
            }
            let logs: Vec<_> = rows.iter().filter_map(Row::ratio).map(f64::ln).collect();
            if logs.len() > 1 {
                println!(
                    "\ngeometric mean of the ratios: {:.2}",
                    (logs.iter().sum::<f64>() / logs.len() as f64).exp()
                );
            }
        }
    }
}
