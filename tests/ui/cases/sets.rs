use ooo_runtime::{Error, Match, Merge, PatternSet, patterns};

const PATTERN: &str = "a*";

patterns! {
    enum Unclosed { Sound = "a", Faulty = "ab(c|d", Later = "b" }
    enum Boundary { Ascii = br"\bcat\b", Unicode = r"\bcat\b" }
    enum NotUtf8 { A = b"(?u)caf\xE9" }
    enum Constant { A = PATTERN }
    enum Number { A = 5 }
    enum NoPattern { A, B = "b" }
    enum Fields { A(u8) = "a" }
    enum NoComma { A = "a" B = "b" }
    enum Twice { A = "a", r#A = "b" }
    enum Empty {}
    enum All { ALL = "a" }
    enum Method { set = "a" }
    enum Generic<T> { A = "a" }
    enum Conditional { #[cfg(unix)] A = "a" }
    enum OnAVariant { #[ooo(once)] A = "a" }
    enum TooLarge { Half = "xa{2500000}", OtherHalf = "xb{2500000}", Small = "c" }

    #[ooo(search)]
    enum Unknown { A = "a" }
    #[ooo(once = true)]
    enum Valued { A = "a" }
    #[ooo(once)]
    #[cfg_attr(all(), ooo(once))]
    enum Repeated { A = "a" }
    #[ooo(match_limit)]
    enum NoValue { A = "a" }
    #[ooo(match_limit = 1 << 10)]
    enum Shifted { A = "a" }

    enum Sound { A = "a" }
    enum Sound { B = "b" }
}

patterns! { struct NotAnEnum = "a"; }
patterns! { enum Semicolon { A = "a" }; }

fn main() -> Result<(), Error> {
    let set: &'static PatternSet<Unclosed> = Unclosed::set();
    let mut scan = set.scan();
    scan.merge(&set.scan())?;
    for Match { pattern, .. } in scan.take_matches() {
        match pattern {
            Unclosed::Sound | Unclosed::Faulty | Unclosed::Later => println!("{pattern} {PATTERN}"),
        }
    }
    Method::set().part().push_slice(b"a")?;
    NotAnEnum::set().scan().set_len(0)?;
    println!("{:?}", (NoPattern::B, All::ALL, TooLarge::Small, Sound::A, Semicolon::A));
    Ok(())
}
