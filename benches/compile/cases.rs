//! The declarations: the paper's examples, large machines, and each limit from both sides.

pub struct Case {
    pub group: &'static str,
    pub name: String,
    pub source: String,
    /// Words that the error must have, if there is to be one.
    pub refusal: Option<&'static str>,
}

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
    let [states, events] = ["S", "E"].map(|prefix| list(size, |index| format!("{prefix}{index}")));
    let arms = list(size, |index| format!("(S{index}, E{index}) => S{}", (index + 1) % size));
    format!(
        "machine! {{ pub struct Case; pub enum State {{ {states} }} pub enum Event {{ {events} }} match {{ {arms}, _ => S0 }} }}"
    )
}

fn keywords(count: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..count)
        .map(|_| (0..10).map(|_| rng.lowercase()).collect::<String>())
        .collect::<Vec<_>>()
        .join("|")
}

pub fn all() -> Vec<Case> {
    let case =
        |group, (name, source, refusal): Row| Case { group, name: name.into(), source, refusal };
    let large = large_machines()
        .into_iter()
        .map(|(name, source)| case("1,000 states", (name, source, None)));
    let limits = [pattern_limits(), table_limits(), plan_limits()].concat();
    paper()
        .into_iter()
        .chain(large)
        .chain(limits.into_iter().map(|row| case("limits", row)))
        .collect()
}

/// A name, a declaration, and the words of its refusal.
type Row = (&'static str, String, Option<&'static str>);

fn paper() -> Vec<Case> {
    let mut cases = Vec::new();
    let mut add = |name, source| cases.push(Case { group: "paper", name, source, refusal: None });
    for (pattern, alphabet) in PAPER {
        add(format!("`{pattern}`"), language(&format!("alphabet = {alphabet:?}"), pattern));
    }
    for (pattern, alphabet) in &PAPER[..9] {
        for structure in ["semigroup", "monoid"] {
            add(format!("the {structure} of `{pattern}`"), syntactic(structure, alphabet, pattern));
        }
    }
    cases
}

fn large_machines() -> Vec<(&'static str, String)> {
    vec![
        ("a search for 130 keywords", language("search", &keywords(130))),
        ("`.*a.{9}`", language(AB, ".*a.{9}")),
        ("`(?s-u)(G.{999})*`", language("", "(?s-u)(G.{999})*")),
        ("a count modulo 1,000", language(AB, "(b*(ab*){1000})*b*")),
        ("lines of up to 1,000 bytes", language("", r"([ -~]{0,1000}\n)*")),
        (r"`\w{3}`", language("", r"\w{3}")),
        (r"`(\w+ ){3}`", language("", r"(\w+ ){3}")),
    ]
}

fn pattern_limits() -> Vec<Row> {
    let nested = |depth| "(".repeat(depth) + "a" + &")".repeat(depth);
    vec![
        (r"`[^\pL]`", language("", r"[^\pL]"), None),
        ("a search for 1,400 keywords", language("search", &keywords(1400)), None),
        ("`a{11990}`", language("", "a{11990}"), None),
        (r"`\w{35}`", language("", r"\w{35}"), None),
        (r"`\w{50}`", language("", r"\w{50}"), Some("limit of 12000 states")),
        ("`[ab]*a[ab]{30}`", language("", "[ab]*a[ab]{30}"), Some("limit of 40000 states")),
        (r"`\w{100}`", language("", r"\w{100}"), Some("limit")),
        ("`(a?){9000}a{9000}`", language("", "(a?){9000}a{9000}"), Some("limit on steps")),
        (r"a search for `\w{90}`", language("search", r"\w{90}"), Some("limit")),
        (r"`(\w{1000}){1000}`", language("", r"(\w{1000}){1000}"), Some("limit of 2 MiB")),
        ("240 nested groups", language("", &nested(240)), None),
        (
            "100,000 nested groups",
            language("", &nested(100_000)),
            Some("nested parentheses/brackets (250)"),
        ),
    ]
}

fn table_limits() -> Vec<Row> {
    let elements = Some("limit of 256");
    vec![
        ("a group of 256 elements", table(256, |x, y| (x + y) % 256), None),
        ("256 elements and no identity", table(256, |x, y| x / 16 * 16 + y % 16), None),
        ("a monoid of 256 elements in FL", table(256, |x, y| if x == 0 { y } else { x }), None),
        ("a table of 600 elements", table(600, |x, _| x), elements),
        ("a syntactic monoid of 256", syntactic("monoid", "a", "a{254}"), None),
        (
            "a syntactic monoid of millions",
            syntactic("monoid", "ab", "(a[ab]{20}|b[ab]{29})*"),
            Some("limit"),
        ),
        ("256 states and 256 events", machine(256), None),
        ("10,000 states and events", machine(10_000), elements),
    ]
}

fn plan_limits() -> Vec<Row> {
    vec![
        ("`max_len` within 1 MiB", language(&format!("{AB}, max_len = 3_700_000"), ".*aa.*"), None),
        (
            "`max_len` of 2^40",
            language(&format!("{AB}, max_len = 0x100_0000_0000"), ".*aa.*"),
            Some("limit of 1 MiB"),
        ),
        ("8 runs", language("strategy = runs", "(a*b*){8}"), None),
        ("1,000 runs", language("strategy = runs", "(a*b*){1000}"), Some("limit of 8 runs")),
        (
            "an inline summary just under 64 KiB",
            language("strategy = runs", "((a{72}c)*(b{72}c)*){8}"),
            None,
        ),
        (
            "an inline summary of 106 KiB",
            language("strategy = runs", "((a{120}c)*(b{120}c)*){8}"),
            Some("limit of 64 KiB"),
        ),
        (
            "`require` on 11,000 states",
            language("search, require = constant", &keywords(1400)),
            Some("is not met"),
        ),
        (
            "`require` after every search has run out of steps",
            language("require = constant", r"(\w+ ){30}"),
            Some("is not met"),
        ),
    ]
}
