use ooo_runtime::language;

use crate::run::Scratch;

language! {
    struct OneBurst = "a*b*a*";

    #[ooo(search, alphabet = "ab", strategy = intervals, max_len = 100)]
    struct Doubled = b"aa";
}

#[test]
fn it_prints_the_report_that_the_macro_gives_and_then_a_small_table() {
    let scratch = Scratch::new();
    let options = "--bytes --search --alphabet ab --strategy intervals --max-len 100";
    for (arguments, report) in
        [("a*b*a*".into(), OneBurst::REPORT), (format!("{options} aa"), Doubled::REPORT)]
    {
        let printed = scratch.run(&format!("explain {arguments}")).succeeded().stdout;
        assert!(printed.strip_prefix(report).unwrap().contains("multiplication table"));
    }
    let parity = scratch.run("explain --alphabet a (aa)*").succeeded().stdout;
    assert!(parity.ends_with("  a  │ aa a\n  aa │ a  aa\n"), "{parity}");
}

#[test]
fn a_mistake_gets_the_macros_message() {
    let scratch = Scratch::new();
    scratch.run("explain a(b").assert_error("unclosed group");
    scratch.run("explain --require constant a.*b").assert_error("with Unicode off");
    scratch.run("explain --dot=egg-box --alphabet a a{300}").assert_error("too many to draw");
}

#[test]
fn odd_bytes_in_a_picture_stay_text() {
    let scratch = Scratch::new();
    let machine = scratch.run(r"explain --dot --bytes <&\xff").succeeded().stdout;
    for label in ["label=<&lt;>", "label=<&amp;>", r"label=<\\xff>"] {
        assert!(machine.contains(label), "{label} in {machine}");
    }
    // The semigroup of (xy)* is a box of two rows and two columns, above its zero.
    let egg_box = scratch.run("explain --dot=egg-box --alphabet <> (<>)*").succeeded().stdout;
    let counts =
        ["<table", "<tr>", "<td", "★&lt;&gt;", " -> "].map(|part| egg_box.matches(part).count());
    assert_eq!(counts, [2, 3, 5, 1, 1], "{egg_box}");
}
