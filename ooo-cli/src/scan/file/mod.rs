//! Searches an input that is not a capture, and prints its matches in order.

mod buffer;
mod front;
mod parallel;
mod window;

use std::fs::File;
use std::io::{self, Read};

use super::Job;
use front::Front;
use window::Window;

/// How much is read and scanned at once: little enough to stay in the processor's cache.
const BLOCK_BYTES: usize = 256 << 10;

/// `stored` is the same input as `reader`, and its length, if it can be read in any order.
pub fn search(job: &mut Job, reader: impl Read, stored: Option<(&File, u64)>) -> io::Result<()> {
    let threads = job.arguments.threads();
    let mut front = Front::new(job);
    let searched = match stored {
        Some((file, len)) if threads > 1 && len > parallel::LEAST_CHUNK_BYTES => {
            parallel::search(&mut front, file, len, threads)
        }
        _ => search_in_order(&mut front, reader),
    };
    front.print_stats();
    searched
}

fn search_in_order(front: &mut Front, mut reader: impl Read) -> io::Result<()> {
    let mut window = Window::new();
    while !front.has_printed_all_once() {
        match window.read_on(&mut reader) {
            Ok(0) => return front.finish(&mut window),
            Ok(len) => {
                front.push(&mut window)?;
                // The next read may wait for long.
                if len < BLOCK_BYTES {
                    front.print_eagerly(&mut window)?;
                }
            }
            Err(error) => {
                front.print_all(&mut window)?;
                return Err(error);
            }
        }
    }
    Ok(())
}
