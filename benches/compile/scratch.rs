//! A crate that depends on the library, as a user's would.

use std::collections::BTreeMap;
use std::io::{Error, Result};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs};

/// 1 GiB of data, and enough processor time to tell a slow machine from a runaway.
const CAPS: &str = r#"ulimit -d 1048576 && ulimit -t 60 && exec "$@""#;

const SMALL_PROGRAM: &str = r#"
use ooo_runtime::{Error, Evaluator, language};
fn main() -> Result<(), Error> {
    let mut check = language!("a*b*a*").start(2)?;
    check.push_slice(0, b"ab")?;
    check.finish().map(drop)
}"#;

/// How far the compiler goes.
#[derive(Clone, Copy)]
pub enum Stage {
    Expansion,
    TypeChecking,
}

pub struct Outcome {
    pub time: Duration,
    /// What the compiler said, if it failed.
    pub errors: Option<String>,
}

pub struct Scratch {
    folder: PathBuf,
}

impl Scratch {
    pub fn new(name: &str, features: &[&str]) -> Result<Self> {
        let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let runtime = workspace.join("ooo-runtime");
        let manifest = format!(
            r#"
            [workspace]
            [package]
            name = "scratch"
            edition = "2024"
            [dependencies]
            ooo-runtime = {{ path = {runtime:?}, default-features = false, features = {features:?} }}
            "#
        );
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(folder.join("src"))?;
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::copy(workspace.join("Cargo.lock"), folder.join("Cargo.lock"))?;
        fs::write(folder.join("src/main.rs"), SMALL_PROGRAM)?;
        Ok(Self { folder })
    }

    fn cargo(&self, command: &str) -> Result<Duration> {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([command, "--offline", "--target-dir", "target"]).current_dir(&self.folder);
        let outcome = run(&mut cargo)?;
        match outcome.errors {
            None => Ok(outcome.time),
            Some(errors) => Err(Error::other(errors)),
        }
    }

    pub fn clean_build(&self) -> Result<Duration> {
        self.cargo("clean")?;
        self.cargo("build")
    }

    /// Builds the dependencies, so that they are not part of what is timed.
    pub fn checker(&self, until: Stage) -> Result<Checker> {
        self.cargo("build")?;
        let dependencies = self.folder.join("target/debug/deps");
        let runtime = newest_runtime(&dependencies)?;
        Ok(Checker { folder: self.folder.clone(), dependencies, runtime, until })
    }
}

/// Builds by other compilers, or of other versions, may lie beside it.
fn newest_runtime(dependencies: &Path) -> Result<PathBuf> {
    let mut builds = BTreeMap::new();
    for entry in fs::read_dir(dependencies)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with("libooo_runtime-") && name.ends_with(".rlib") {
            builds.insert(entry.metadata()?.modified()?, entry.path());
        }
    }
    builds.into_values().next_back().ok_or(Error::other("the library was not built"))
}

/// Runs `rustc` alone on some declarations.
pub struct Checker {
    folder: PathBuf,
    dependencies: PathBuf,
    runtime: PathBuf,
    until: Stage,
}

impl Checker {
    pub fn check(&self, declarations: &str) -> Result<Outcome> {
        fs::write(self.folder.join("case.rs"), format!("pub use ooo_runtime::*;\n{declarations}"))?;
        // The compiler stops as soon as it can write this.
        let emit = match self.until {
            Stage::Expansion => "--emit=dep-info",
            Stage::TypeChecking => "--emit=metadata",
        };
        let rustc = env::var_os("RUSTC").unwrap_or("rustc".into());
        let mut shell = Command::new("sh");
        shell.args(["-c", CAPS, "sh"]).arg(rustc).current_dir(&self.folder);
        shell.args(["case.rs", "--edition=2024", "--crate-type=lib", "--error-format=short", emit]);
        shell.arg("-L").arg(&self.dependencies);
        shell.arg(format!("--extern=ooo_runtime={}", self.runtime.display()));
        run(&mut shell)
    }
}

fn run(command: &mut Command) -> Result<Outcome> {
    let start = Instant::now();
    let output = command.output()?;
    let time = start.elapsed();
    if output.status.success() {
        return Ok(Outcome { time, errors: None });
    }
    let errors = format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr));
    Ok(Outcome { time, errors: Some(errors) })
}
