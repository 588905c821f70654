//! The declarations: the paper's examples, large machines, rule files, and each limit from both sides.

use crate::rules;
use crate::scratch::Stage;

pub struct Group {
    pub name: &'static str,
    pub until: Stage,
    pub cases: Vec<Case>,
}

pub struct Case {
    pub name: String,
    pub source: String,
    /// Words that the error must have, if there is to be one.
    pub refusal: Option<&'static str>,
}

fn accepted(name: &str, source: String) -> Case {
    Case { name: name.into(), source, refusal: None }
}

fn refused(name: &str, source: String, words: &'static str) -> Case {
    Case { name: name.into(), source, refusal: Some(words) }
}

/// Patterns, each with its alphabet.
const PAPER: [(&str, &str); 14] = [
    ("(aa)*", "a"),
    ("(ab)*", "ab"),
    ("a.*b", "ab"),
    ("ab", "ab"),
    (".*a.*b.*", "abe"),
    ("a*bc*", "abc"),
    ("a*bba*", "ab"),
    ("a*ba+ca*", "abc"),
    ("a*b*a*", "ab"),
    ("a*b*c*b*a*", "abc"),
    ("a*b*a*b*a*", "ab"),
    ("a*b*a*c*a*b*a*", "abc"),
    ("a*b*a*b*a*b*", "ab"),
    (".*aa.*", "ab"),
];

/// How many of the first patterns in `PAPER` are also declared as semigroups and monoids.
const WITH_STRUCTURES: usize = 9;

const AB: &str = r#"alphabet = "ab""#;

fn language(options: &str, pattern: &str) -> String {
    format!("language! {{ #[ooo({options})] pub struct Case = {pattern:?}; }}")
}

fn syntactic(structure: &str, alphabet: &str, pattern: &str) -> String {
    format!(
        "semigroup! {{ #[ooo(alphabet = {alphabet:?})] pub struct Case; pub type Element = syntactic_{structure}({pattern:?}); }}"
    )
}

fn list(count: usize, entry: impl Fn(usize) -> String) -> String {
    (0..count).map(entry).collect::<Vec<_>>().join(", ")
}

fn table(size: usize, times: fn(usize, usize) -> usize) -> String {
    let rows = list(size, |x| format!("E{x} => [{}]", list(size, |y| format!("E{}", times(x, y)))));
    format!("semigroup! {{ pub struct Case; pub enum Element {{ {rows} }} }}")
}

/// Each event sends one state to the next, and the others back to the start.
fn machine(size: usize) -> String {
    let states = list(size, |index| format!("S{index}"));
    let events = list(size, |index| format!("E{index}"));
    let arms = list(size, |index| format!("(S{index}, E{index}) => S{}", (index + 1) % size));
    format!(
        "machine! {{ pub struct Case; pub enum State {{ {states} }} pub enum Event {{ {events} }} match {{ {arms}, _ => S0 }} }}"
    )
}

/// A set of byte strings.
fn set(patterns: &[impl AsRef<str>]) -> String {
    let variants = list(patterns.len(), |index| {
        format!("P{index} = b\"{}\"", patterns[index].as_ref().as_bytes().escape_ascii())
    });
    format!("patterns! {{ pub enum Case {{ {variants} }} }}")
}

fn keywords(count: usize) -> String {
    const KEYWORD_LEN: usize = 10;
    let mut rng = fastrand::Rng::with_seed(1);
    let mut keywords = Vec::new();
    for _ in 0..count {
        let keyword: String = (0..KEYWORD_LEN).map(|_| rng.lowercase()).collect();
        keywords.push(keyword);
    }
    keywords.join("|")
}

pub fn groups() -> [Group; 5] {
    let mut limits = pattern_limits();
    limits.extend(table_limits());
    limits.extend(plan_limits());
    limits.extend(set_limits());
    [
        // Type checking these takes longer than the macro does, so it is left out.
        Group { name: "paper", until: Stage::Expansion, cases: paper() },
        Group { name: "1,000 states", until: Stage::TypeChecking, cases: large_machines() },
        Group { name: "rule files", until: Stage::TypeChecking, cases: rule_files() },
        Group { name: "limits", until: Stage::TypeChecking, cases: limits },
        // The compiler's own check of so large an enum takes most of a minute.
        Group { name: "limits on variants", until: Stage::Expansion, cases: variant_limits() },
    ]
}

fn paper() -> Vec<Case> {
    let mut cases = Vec::new();
    for (pattern, alphabet) in PAPER {
        let source = language(&format!("alphabet = {alphabet:?}"), pattern);
        cases.push(accepted(&format!("`{pattern}`"), source));
    }
    for (pattern, alphabet) in &PAPER[..WITH_STRUCTURES] {
        for structure in ["semigroup", "monoid"] {
            let source = syntactic(structure, alphabet, pattern);
            cases.push(accepted(&format!("the {structure} of `{pattern}`"), source));
        }
    }
    cases
}

fn large_machines() -> Vec<Case> {
    vec![
        accepted("a search for 130 keywords", language("search", &keywords(130))),
        accepted("`.*a.{9}`", language(AB, ".*a.{9}")),
        accepted("`(?s-u)(G.{999})*`", language("", "(?s-u)(G.{999})*")),
        accepted("a count modulo 1,000", language(AB, "(b*(ab*){1000})*b*")),
        accepted("lines of up to 1,000 bytes", language("", r"([ -~]{0,1000}\n)*")),
        accepted(r"`\w{3}`", language("", r"\w{3}")),
        accepted(r"`(\w+ ){3}`", language("", r"(\w+ ){3}")),
    ]
}

fn rule_files() -> Vec<Case> {
    let mut cases = Vec::new();
    for rules::Rules { name, patterns } in rules::all() {
        cases.push(accepted(&format!("{name}, {} patterns", patterns.len()), set(&patterns)));
    }
    cases
}

fn pattern_limits() -> Vec<Case> {
    let nested = |depth| "(".repeat(depth) + "a" + &")".repeat(depth);
    vec![
        accepted(r"`[^\pL]`", language("", r"[^\pL]")),
        accepted("a search for 1,400 keywords", language("search", &keywords(1400))),
        accepted("`a{11990}`", language("", "a{11990}")),
        accepted(r"`\w{35}`", language("", r"\w{35}")),
        refused(r"`\w{50}`", language("", r"\w{50}"), "limit of 12000 states"),
        refused("`[ab]*a[ab]{30}`", language("", "[ab]*a[ab]{30}"), "limit of 40000 states"),
        refused(r"`\w{100}`", language("", r"\w{100}"), "limit"),
        refused("`(a?){9000}a{9000}`", language("", "(a?){9000}a{9000}"), "limit on steps"),
        refused(r"a search for `\w{90}`", language("search", r"\w{90}"), "limit"),
        refused(r"`(\w{1000}){1000}`", language("", r"(\w{1000}){1000}"), "limit of 2 MiB"),
        accepted("240 nested groups", language("", &nested(240))),
        refused(
            "100,000 nested groups",
            language("", &nested(100_000)),
            "nested parentheses/brackets (250)",
        ),
    ]
}

fn table_limits() -> Vec<Case> {
    vec![
        accepted("a group of 256 elements", table(256, |x, y| (x + y) % 256)),
        accepted("256 elements and no identity", table(256, |x, y| x / 16 * 16 + y % 16)),
        accepted("a monoid of 256 elements in FL", table(256, |x, y| if x == 0 { y } else { x })),
        refused("a table of 600 elements", table(600, |x, _| x), "limit of 256"),
        accepted("a syntactic monoid of 256", syntactic("monoid", "a", "a{254}")),
        refused(
            "a syntactic monoid of millions",
            syntactic("monoid", "ab", "(a[ab]{20}|b[ab]{29})*"),
            "limit",
        ),
        accepted("256 states and 256 events", machine(256)),
        refused("10,000 states and events", machine(10_000), "limit of 256"),
    ]
}

fn plan_limits() -> Vec<Case> {
    let pair_within = |max_len: u64| language(&format!("{AB}, max_len = {max_len}"), ".*aa.*");
    let runs = |pattern| language("strategy = runs", pattern);
    vec![
        accepted("`max_len` within 1 MiB", pair_within(3_700_000)),
        refused("`max_len` of 2^40", pair_within(1 << 40), "limit of 1 MiB"),
        accepted("8 runs", runs("(a*b*){8}")),
        refused("1,000 runs", runs("(a*b*){1000}"), "limit of 8 runs"),
        accepted("an inline summary just under 64 KiB", runs("((a{72}c)*(b{72}c)*){8}")),
        refused(
            "an inline summary of 106 KiB",
            runs("((a{120}c)*(b{120}c)*){8}"),
            "limit of 64 KiB",
        ),
        refused(
            "`require` on 11,000 states",
            language("search, require = constant", &keywords(1400)),
            "is not met",
        ),
        refused(
            "`require` after every search has run out of steps",
            language("require = constant", r"(\w+ ){30}"),
            "is not met",
        ),
    ]
}

fn variant_limits() -> Vec<Case> {
    let numbers = |count: usize| (0..count).map(|number| number.to_string()).collect::<Vec<_>>();
    vec![
        accepted("a set of 65,535 patterns", set(&numbers(65_535))),
        refused("a set of 65,536 patterns", set(&numbers(65_536)), "limit of 65535"),
    ]
}

fn set_limits() -> Vec<Case> {
    let past_the_states = "limit of 4000000 states";
    vec![
        accepted("a set of 4 million states", set(&["xa{99998}"; 40])),
        refused("a set of 4.1 million states", set(&["xa{99998}"; 41]), past_the_states),
        refused(
            r"a set of 1,000 times `(?iu)\w{50}`",
            set(&[r"(?iu)\w{50}"; 1000]),
            past_the_states,
        ),
        refused(
            r"a set with `(?u)(\w{1000}){1000}`",
            set(&[r"(?u)(\w{1000}){1000}"]),
            past_the_states,
        ),
    ]
}
