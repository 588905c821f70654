//! The flags of `ooo scan`.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ColorChoice, ValueHint, value_parser};
use ooo_capture::Limits;

pub const EXAMPLES: &str = r"The exit code is 0 if there is a match, 1 if there is none, and 2 after an error.

Examples:
  ooo scan -e 'password=\w+' -f rules.txt traffic.pcapng    Every TCP flow, across packets
  tcpdump -U -w - | ooo scan -f rules.txt -                 Live traffic
  ooo scan -f rules.txt disk.img                            Any other file, on all cores
  ooo scan --once --json -f rules.txt *.pcap.gz             Which flows match which rules";

#[derive(Args)]
#[command(group = ArgGroup::new("rules").required(true).multiple(true), args_override_self = true)]
pub struct Arguments {
    /// A rule, in the syntax of the regex crate. Rules are numbered from 0 in the order given
    #[arg(short = 'e', long, value_name = "PATTERN", group = "rules", allow_hyphen_values = true)]
    pub regexp: Vec<String>,
    /// A file of rules, one a line. Blank lines are passed over
    #[arg(short, long, group = "rules", value_hint = ValueHint::FilePath)]
    pub file: Vec<PathBuf>,
    /// Ignore case
    #[arg(short, long)]
    pub ignore_case: bool,
    /// Let `.`, `\w` and `-i` mean Unicode characters, in place of bytes and ASCII
    #[arg(long)]
    pub unicode: bool,
    /// Print each rule at most once for each flow or file
    #[arg(long)]
    pub once: bool,
    /// Take each input as plain bytes, even if it is a capture or compressed
    #[arg(long)]
    pub raw: bool,
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
    /// Print counts and peak memory for each input, on standard error
    #[arg(long)]
    pub stats: bool,
    /// When to print matches in colour
    #[arg(long, alias = "colour", value_name = "WHEN", default_value_t)]
    pub color: ColorChoice,
    /// Threads for a large file [default: one for each core]
    #[arg(short = 'j', long, value_name = "N", value_parser = value_parser!(u16).range(..=1024))]
    pub threads: Option<u16>,
    /// The memory that a capture's flows may hold, in MiB
    #[arg(long, value_name = "MIB", value_parser = value_parser!(u32).range(1..))]
    #[arg(default_value_t = (Limits::default().memory >> 20) as u32)]
    pub memory: u32,
    /// How long a flow may be quiet before it is let go, by the capture's clock
    #[arg(long, value_name = "SECONDS", default_value_t = Limits::default().idle_seconds)]
    pub idle: u64,
    /// Captures (pcap or pcapng) or other files, perhaps in gzip or zstd. `-` is standard input
    #[arg(value_name = "PATH", default_value = "-", value_hint = ValueHint::FilePath)]
    pub paths: Vec<PathBuf>,
}

impl Arguments {
    pub fn threads(&self) -> usize {
        match self.threads {
            None | Some(0) => std::thread::available_parallelism().map_or(1, usize::from),
            Some(threads) => threads.into(),
        }
    }

    pub fn limits(&self) -> Limits {
        let memory = (self.memory as usize).saturating_mul(1 << 20);
        Limits { memory, idle_seconds: self.idle, ..Limits::default() }
    }
}
