use regex::bytes::Regex;

use crate::run::{Outcome, Scratch};

const CHECKS: [&str; 3] = ["valid UTF-8", "balanced quotes", "contains a link"];

fn quickstart(bytes: &[u8]) -> Outcome {
    let scratch = Scratch::new();
    scratch.write("input", bytes);
    scratch.run("quickstart input").succeeded()
}

/// The columns of the table that follow a check's name, in order.
#[derive(Clone, Copy)]
enum Column {
    Answer,
    Regime,
    KeptIn,
    StateBytes,
}

fn column(outcome: &Outcome, column: Column) -> [&str; 3] {
    CHECKS.map(|check| outcome.after(check).split_whitespace().nth(column as usize).unwrap())
}

#[test]
fn answers_agree_with_reading_the_file_in_order() {
    // Each chunk of the long ones takes two reads, and their characters straddle the seams.
    let long = "\"é€😀\" ".repeat(200_001).into_bytes();
    let link = Regex::new(r"(?-u)https?://\w").unwrap();
    for bytes in [
        &b""[..],
        b"\"",
        b"\xff",
        "“€” at \"https://example.org\"".as_bytes(),
        b"http:// is no link, and \xe2\x82 no character",
        &long,
        &[&long[..], b"\" http://a \xf0\x9f"].concat(),
    ] {
        let quotes = bytes.iter().filter(|&&byte| byte == b'"').count();
        let expected = [str::from_utf8(bytes).is_ok(), quotes % 2 == 0, link.is_match(bytes)];
        let outcome = quickstart(bytes);
        assert_eq!(
            column(&outcome, Column::Answer),
            expected.map(|yes| if yes { "yes" } else { "no" })
        );
        assert!(outcome.after("input:").starts_with(&format!("{} bytes", bytes.len())));
    }
}

#[test]
fn state_is_small_and_does_not_follow_the_size_of_the_file() {
    let short = quickstart(b"short");
    let long = quickstart(&vec![b'x'; 1 << 22]);
    assert_eq!(column(&long, Column::Regime), ["O(n)", "O(1)", "O(n)"]);
    assert_eq!(column(&long, Column::KeptIn), ["stream", "evaluator", "stream"]);
    assert_eq!(column(&long, Column::StateBytes), column(&short, Column::StateBytes));
    for bytes in column(&long, Column::StateBytes) {
        assert!(bytes.parse::<u32>().unwrap() < 2048, "{bytes}");
    }
}

#[test]
fn the_default_is_the_readme_from_any_directory() {
    let readme = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("README.md");
    let outcome = Scratch::new().run("quickstart").succeeded();
    let heading = format!("{}: {} bytes", readme.display(), readme.metadata().unwrap().len());
    assert!(outcome.stdout.starts_with(&heading), "{outcome:#?}");
}

#[test]
fn what_cannot_be_checked_is_named() {
    let scratch = Scratch::new();
    scratch.run("quickstart absent.txt").assert_error("absent.txt: ");
    scratch.run("quickstart .").assert_error("not a regular file");
    if cfg!(target_os = "linux") {
        scratch.run("quickstart /proc/self/status").assert_error("more than its stated 0 bytes");
    }
}
