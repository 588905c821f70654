//! Text that people wrote: the crates in Cargo's registry on this machine.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// Larger files are mostly generated tables and bindings.
const LARGEST_FILE: u64 = 200 << 10;

/// Rust files, picked at random.
pub fn source_code(len: usize) -> Vec<u8> {
    let mut text = Vec::new();
    for path in files_in_registry(&["rs"]) {
        if text.len() >= len {
            break;
        }
        text.extend(fs::read(path).unwrap());
    }
    cut_to(len, text)
}

/// Markdown files and documentation comments.
pub fn prose(len: usize) -> Vec<u8> {
    let mut text = Vec::new();
    for path in files_in_registry(&["md", "rs"]) {
        if text.len() >= len {
            break;
        }
        let is_prose = path.extension().is_some_and(|extension| extension == "md");
        for line in fs::read(path).unwrap().split_inclusive(|&byte| byte == b'\n') {
            if is_prose {
                text.extend(line);
            } else if let [b'/', b'/', b'/' | b'!', b' ', comment @ ..] = line.trim_ascii_start() {
                text.extend(comment);
            }
        }
    }
    cut_to(len, text)
}

/// Too little text is repeated. It does not end in a newline, before which Hyperscan's `$` matches.
fn cut_to(len: usize, text: Vec<u8>) -> Vec<u8> {
    assert!(!text.is_empty(), "Cargo's registry has no sources: run `cargo fetch`");
    let mut text: Vec<_> = text.into_iter().cycle().take(len).collect();
    text[len - 1] = b' ';
    text
}

/// In an order that is random, and the same each time.
fn files_in_registry(extensions: &[&str]) -> Vec<PathBuf> {
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.unwrap_or_else(|| env::home_dir().unwrap().join(".cargo"));
    let mut files = Vec::new();
    collect(&home.join("registry/src"), extensions, &mut files);
    files.sort();
    fastrand::Rng::with_seed(3).shuffle(&mut files);
    files
}

fn collect(folder: &Path, extensions: &[&str], files: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = entry.path();
        let metadata = entry.metadata().unwrap();
        let is_wanted = extensions.iter().any(|&wanted| path.extension() == Some(wanted.as_ref()));
        if metadata.is_dir() {
            collect(&path, extensions, files);
        } else if is_wanted && metadata.len() <= LARGEST_FILE {
            files.push(path);
        }
    }
}
