use ooo_runtime::{Error, Evaluator, Merge, Regime, Stream, language};

const PATTERN: &str = "a*";

language! {
    struct Unclosed = "ab(c|d";
    struct Backwards = "é+[z-a]";
    struct Lookahead = "a(?=b)";
    struct SecondLine = "(?x) a
        b{2,1}";
    struct UnicodeClassInBytes = br"\pL";
    struct NotUtf8 = b"(?u)caf\xE9";
    struct Boundary = r"(?-u:\b)cat\b";
    struct Constant = PATTERN;
    struct Call = concat!("a", "*");
    struct Number = 5;
    struct Missing = ;
    struct Sound = "a*b*a*";
}

// A sound declaration is not disturbed by its neighbours.
const _: () = assert!(matches!(Sound::REGIME, Regime::Logarithmic));

static FLOW: Stream<Boundary, ooo_runtime::Inline<2>> = Boundary::stream();

fn main() -> Result<(), Error> {
    let mut check = Unclosed::new(3)?;
    check.push_slice(0, b"abc")?;
    check.merge(&Unclosed::new_in(3, &mut [])?)?;
    let _: bool = Unclosed::from_bytes(&check.to_bytes())?.finish()?;
    println!("{} {} {FLOW:?} {PATTERN}", Constant::REPORT, Missing::words_needed(1));

    language!("a**(").start(1)?.push(0, b'a')?;
    language!(PATTERN).stream::<1>().set_len(1)?;
    let _: bool = language!(concat!("a", "*")).start(0)?.finish()?;
    language!("a" search).start(0)?;
    Ok(())
}
