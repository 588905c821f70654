//! A crate that depends on the library, as a user's would.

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

pub struct Scratch(PathBuf);

/// How long the compiler took, and its errors if it failed.
pub type Outcome = (Duration, Option<String>);

impl Scratch {
    pub fn new(name: &str, features: &str) -> Result<Self> {
        let (root, folder) = (
            Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/..")),
            Path::new(env!("CARGO_TARGET_TMPDIR")).join(name),
        );
        fs::create_dir_all(folder.join("src"))?;
        let runtime = root.join("ooo-runtime");
        let dependency =
            format!("{{ path = {runtime:?}, default-features = false, features = [{features}] }}");
        let manifest = format!(
            "[workspace]\n[package]\nname = \"scratch\"\nedition = \"2024\"\n[dependencies]\nooo-runtime = {dependency}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock"))?;
        fs::write(folder.join("src/main.rs"), SMALL_PROGRAM)?;
        Ok(Self(folder))
    }

    fn cargo(&self, command: &str) -> Result<Duration> {
        let mut cargo = Command::new(env!("CARGO"));
        match run(cargo
            .args([command, "--offline", "--target-dir", "target"])
            .current_dir(&self.0))?
        {
            (time, None) => Ok(time),
            (_, Some(errors)) => Err(Error::other(errors)),
        }
    }

    pub fn clean_build(&self) -> Result<Duration> {
        self.cargo("clean")?;
        self.cargo("build")
    }

    /// Builds the dependencies, and gives a function that runs `rustc` alone on some declarations.
    /// It stops once it can write `emit`: `dep-info` comes after expansion, and `metadata` after
    /// type checking.
    pub fn checker(&self, emit: &str) -> Result<impl Fn(&str) -> Result<Outcome>> {
        self.cargo("build")?;
        let library = self.0.join("target/debug/deps");
        let is_runtime = |path: &PathBuf| {
            path.extension().is_some_and(|end| end == "rlib")
                && path.to_string_lossy().contains("libooo_runtime-")
        };
        let builds =
            fs::read_dir(&library)?.filter_map(|entry| Some(entry.ok()?.path())).filter(is_runtime);
        let runtime = builds
            .max_by_key(|path| path.metadata().and_then(|file| file.modified()).ok())
            .ok_or(Error::other("the library was not built"))?;
        Ok(move |declarations: &str| {
            fs::write(self.0.join("case.rs"), format!("pub use ooo_runtime::*;\n{declarations}"))?;
            let mut rustc = Command::new("sh");
            rustc
                .args(["-c", CAPS, "sh"])
                .arg(env::var_os("RUSTC").unwrap_or("rustc".into()))
                .current_dir(&self.0);
            rustc
                .args([
                    "case.rs",
                    "--edition=2024",
                    "--crate-type=lib",
                    "--emit",
                    emit,
                    "--error-format=short",
                    "-L",
                ])
                .arg(&library);
            run(rustc.arg(format!("--extern=ooo_runtime={}", runtime.display())))
        })
    }
}

fn run(command: &mut Command) -> Result<Outcome> {
    let start = Instant::now();
    let output = command.output()?;
    let errors = format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr));
    Ok((start.elapsed(), (!output.status.success()).then_some(errors)))
}
