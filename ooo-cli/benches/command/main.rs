//! Measures the command on inputs cut from source code, and prints Markdown tables.
//!
//! `cargo bench -p ooo-cli [-- FILTER...]` runs the rows whose names contain a filter. They begin
//! with `capture/`, `file/`, `long/`, `flood/` and `peer/`. The rules are `gitleaks.txt` in the
//! folder `OOO_RULES`, or else generated. It needs GNU time, and the peers tshark, ngrep and rg.

mod capture;
mod file;
mod floods;
mod measure;
// Depending on the benchmarks' library would make `cargo test` build criterion.
#[expect(dead_code, reason = "the other benchmarks use the rest")]
#[path = "../../../benches/common/real_text.rs"]
mod real_text;
mod text;
mod traffic;

use std::path::Path;
use std::{env, fs};

use tempfile::TempDir;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const TEXT_BYTES: usize = 16 << 20;

struct Bench {
    filters: Vec<String>,
    folder: TempDir,
    rules: String,
    /// What the inputs are cut from.
    text: Vec<u8>,
}

impl Bench {
    fn wants(&self, row: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| row.contains(filter))
    }

    fn path(&self, name: &str) -> String {
        self.folder.path().join(name).display().to_string()
    }
}

fn main() -> Result {
    // `cargo test --all-targets` runs this too, without the flag.
    if !env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let filters = env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let folder = TempDir::new_in(env!("CARGO_TARGET_TMPDIR"))?;
    let (rules, source) = match env::var_os("OOO_RULES") {
        Some(rules) => {
            // Cargo runs a benchmark in its package's folder, one below the workspace.
            let path = Path::new("..").join(rules).join("gitleaks.txt");
            let rules = fs::read_to_string(&path);
            (rules.map_err(|error| format!("{}: {error}", path.display()))?, "gitleaks'")
        }
        None => (text::rules(), "generated"),
    };
    println!("With {source} {} rules.", rules.lines().count());
    let path = folder.path().join("rules.txt");
    fs::write(&path, rules)?;

    let text = real_text::source_code(TEXT_BYTES);
    let bench = Bench { filters, folder, rules: path.display().to_string(), text };
    capture::rows(&bench)?;
    file::rows(&bench)?;
    floods::rows(&bench)
}
