//! Every compile error of the macros. Most cases go on to use what they failed to declare, so a
//! cascade would show. After a change of wording, run with `TRYBUILD=overwrite` and read the diff.

#[test]
fn each_mistake_gives_one_error_on_the_token_at_fault() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
