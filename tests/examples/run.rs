//! Builds and runs the examples, with a deadline, in a directory that is removed afterwards.

use std::path::{Path, PathBuf};
use std::process::{self, Child, Command, Stdio};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

const DEADLINE: Duration = Duration::from_secs(60);
const POLL_INTERVAL: Duration = Duration::from_millis(2);

/// The directory of the built examples. `cargo test` has built them already, but with
/// `--test examples` they would be stale or absent.
static EXAMPLES: LazyLock<PathBuf> = LazyLock::new(|| {
    let this_test = env::current_exe().unwrap();
    let deps_dir = this_test.parent().unwrap();
    let profile_dir = deps_dir.parent().unwrap();
    let profile = profile_dir.file_name().unwrap().to_str().unwrap();
    let build = Command::new(env!("CARGO"))
        .args(["build", "--offline", "--workspace", "--examples", "--profile"])
        .arg(if profile == "debug" { "dev" } else { profile })
        .arg("--target-dir")
        .arg(profile_dir.parent().unwrap())
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
    profile_dir.join("examples")
});

/// The working directory of the examples that one test runs.
pub struct Scratch {
    folder: PathBuf,
}

impl Scratch {
    pub fn new() -> Self {
        let name = format!("examples-{}-{}", process::id(), next_number());
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&folder).unwrap();
        Self { folder }
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.folder.join(name), bytes).unwrap();
    }

    /// Starts a command line such as `"cluster data.csv -w 2"`.
    pub fn start(&self, line: &str) -> Running {
        let mut words = line.split_whitespace();
        let number = next_number();
        let stdout = self.folder.join(format!("{number}.out"));
        let stderr = self.folder.join(format!("{number}.err"));
        let child = Command::new(EXAMPLES.join(words.next().unwrap()))
            .args(words)
            .current_dir(&self.folder)
            .stdin(Stdio::null())
            .stdout(fs::File::create(&stdout).unwrap())
            .stderr(fs::File::create(&stderr).unwrap())
            .spawn()
            .unwrap();
        Running { child, stdout, stderr }
    }

    pub fn run(&self, line: &str) -> Outcome {
        self.start(line).finish()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.folder);
    }
}

fn next_number() -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// An example that is killed if its test ends first.
pub struct Running {
    child: Child,
    stdout: PathBuf,
    stderr: PathBuf,
}

impl Running {
    /// Waits until the example prints `text` or exits, and tells whether it printed it.
    pub fn prints(&mut self, text: &str) -> bool {
        self.wait_until(|outcome| outcome.stdout.contains(text)).stdout.contains(text)
    }

    pub fn finish(mut self) -> Outcome {
        self.wait_until(|_| false)
    }

    fn wait_until(&mut self, is_enough: impl Fn(&Outcome) -> bool) -> Outcome {
        let started = Instant::now();
        loop {
            let status = self.child.try_wait().unwrap();
            let outcome = Outcome {
                code: status.and_then(|status| status.code()),
                stdout: fs::read_to_string(&self.stdout).unwrap(),
                stderr: fs::read_to_string(&self.stderr).unwrap(),
            };
            if status.is_some() || is_enough(&outcome) {
                return outcome;
            }
            assert!(started.elapsed() < DEADLINE, "still running: {outcome:#?}");
            thread::sleep(POLL_INTERVAL);
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.code, Some(0), "{self:#?}");
        self
    }

    /// A panic would exit with 101.
    #[track_caller]
    pub fn assert_error(&self, cause: &str) {
        assert!(self.code == Some(1) && self.stderr.contains(cause), "not {cause:?}: {self:#?}");
    }

    /// The rest of each line of output that starts with `label`.
    pub fn all(&self, label: &str) -> Vec<&str> {
        let lines = self.stdout.lines();
        lines.filter_map(|line| Some(line.trim_start().strip_prefix(label)?.trim())).collect()
    }

    /// The rest of the one line that starts with `label`.
    #[track_caller]
    pub fn after(&self, label: &str) -> &str {
        let [rest] = self.all(label)[..] else { panic!("not one {label:?}: {self:#?}") };
        rest
    }

    #[track_caller]
    pub fn number(&self, label: &str) -> usize {
        self.after(label).parse().unwrap()
    }
}
