//! The Rust side of `speed.py`, which starts it as `native KIND TEXT PATTERNS CHUNK_LEN`.
//!
//! Each line of its input is an order of chunks. It runs that, and prints the seconds and the answer.

use std::error::Error;
use std::time::Instant;
use std::{env, fs, io};

use ooo_runtime::dynamic::Language;
use ooo_runtime::{Evaluator, Finder};

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<()> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [kind, text, patterns, chunk_len, ..] = &arguments[..] else {
        eprintln!("run benches/speed.py, which runs this");
        return Ok(());
    };
    let (text, patterns) = (fs::read(text)?, fs::read_to_string(patterns)?);
    let chunks: Vec<_> = text.chunks(chunk_len.parse()?).map(<[u8]>::to_vec).collect();
    let chunk = |number: usize| ((number * chunks[0].len()) as u64, &chunks[number]);

    if kind == "stream" {
        let language = Language::builder().count(true).build(&patterns)?;
        return serve(|order| {
            let mut stream = language.stream();
            for (offset, bytes) in order.iter().copied().map(chunk) {
                stream.push_slice(offset, bytes)?;
            }
            Ok(stream.try_count()?)
        });
    }
    let finder = Finder::builder().unicode(false).build(patterns.lines())?;
    serve(|order| {
        let (mut search, mut found) = (finder.search(), 0);
        search.set_len(text.len() as u64)?;
        for (offset, bytes) in order.iter().copied().map(chunk) {
            search.push_slice(offset, bytes)?;
            found += search.take_findings().len() as u64;
        }
        Ok(found)
    })
}

fn serve(run: impl Fn(&[usize]) -> Outcome<u64>) -> Outcome<()> {
    for line in io::stdin().lines() {
        let order = line?.split(' ').map(str::parse).collect::<Result<Vec<_>, _>>()?;
        let start = Instant::now();
        let answer = run(&order)?;
        println!("{} {answer}", start.elapsed().as_secs_f64());
    }
    Ok(())
}
