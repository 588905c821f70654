//! Compiles with `std`, and without it gives one error that says so.

facade::patterns! { enum Rule { Pair = "aa" } }

fn main() -> Result<(), facade::Error> {
    let mut scan = Rule::set().scan();
    scan.push_slice(0, b"aa")?;
    for found in scan.take_matches() {
        assert_eq!(Rule::Pair, found.pattern);
    }
    Ok(())
}
