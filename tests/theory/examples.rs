//! The paper's examples. Sizes and regimes are from an independent implementation.

use ooo_analysis::Regime::{self, Constant as One, Linear as N, Logarithmic as Log};
use ooo_analysis::plan::{Counts, Middle, Plan};
use ooo_analysis::{Analysis, Options, Pattern, Source, Strategy, Structure, Syntactic};
use support::families::over;

/// A pattern, its alphabet, the sizes of its machine, semigroup and monoid, and the regimes of
/// membership and then of evaluating the semigroup and the monoid.
pub type Example = (&'static str, &'static str, [usize; 3], &'static [Regime]);

pub const EXAMPLES: [Example; 14] = [
    ("(aa)*", "a", [2, 2, 2], &[One, One, One]),
    ("(ab)*", "ab", [3, 5, 6], &[One, N, N]),
    ("a.*b", "ab", [4, 4, 5], &[One, One, Log]),
    ("ab", "ab", [4, 4, 5], &[One, One, Log]),
    (".*a.*b.*", "abe", [3, 5, 5], &[Log, Log, Log]),
    ("a*bc*", "abc", [3, 4, 5], &[Log, Log, Log]),
    ("a*bba*", "ab", [4, 6, 7], &[Log, Log, N]),
    ("a*ba+ca*", "abc", [5, 7, 8], &[Log, Log, N]),
    ("a*b*a*", "ab", [4, 6, 7], &[Log, Log, N]),
    ("a*b*c*b*a*", "abc", [6, 14, 15], &[Log]),
    ("a*b*a*b*a*", "ab", [6, 10, 11], &[Log]),
    ("a*b*a*c*a*b*a*", "abc", [8, 22, 23], &[Log]),
    ("a*b*a*b*a*b*", "ab", [7, 12, 13], &[Log]),
    (".*aa.*", "ab", [3, 5, 6], &[N, N, N]),
];

/// Membership, evaluating the semigroup, and evaluating the monoid.
pub fn problems(pattern: &Pattern) -> [Source; 3] {
    let evaluating =
        |structure| Source::from_table(&Syntactic::new(pattern, structure).unwrap().table);
    [
        Source::from_pattern(pattern).unwrap(),
        evaluating(Structure::Semigroup),
        evaluating(Structure::Monoid),
    ]
}

fn analyse(pattern: &Pattern) -> Analysis {
    Analysis::new(Source::from_pattern(pattern).unwrap(), Options::default()).unwrap()
}

#[test]
fn machines_semigroups_and_monoids_have_the_known_sizes() {
    for (pattern, alphabet, sizes, _) in EXAMPLES {
        let [membership, semigroup, monoid] =
            problems(&over(pattern, alphabet)).map(|source| source.machine);
        assert_eq!(
            [membership.state_count(), semigroup.class_count(), monoid.class_count()],
            sizes,
            "{pattern}"
        );
    }
}

#[test]
fn each_regime_is_the_known_one_and_equals_the_lower_bound() {
    for (pattern, alphabet, _, regimes) in EXAMPLES {
        for (problem, (source, &regime)) in
            problems(&over(pattern, alphabet)).into_iter().zip(regimes).enumerate()
        {
            let analysis = Analysis::new(source, Options::default()).unwrap();
            assert_eq!(
                [analysis.plan.regime(), analysis.survey.lower_bound()],
                [regime; 2],
                "{pattern}, problem {problem}"
            );
        }
    }
}

#[test]
fn counts_takes_the_least_parameters() {
    for (pattern, expected, is_flag) in [
        (over("a.*b", "ab"), [1, 1, 1], true),
        (over("(ab)*|(abc)*", "abc"), [0, 0, 6], false),
        (over("(bc|ac(bc)*ac)*", "abc"), [0, 0, 2], false),
        (Pattern::from_bytes(br"(?s)(\x47.{187})*"), [0, 0, 188], true),
        (Pattern::from_bytes(br"(?s)\x89PNG.*IEND"), [4, 4, 1], true),
    ] {
        let Plan::Counts(Counts { head, tail, period, middle }) = analyse(&pattern).plan else {
            panic!("{pattern:?}")
        };
        assert_eq!(
            ([head, tail, period], matches!(middle, Middle::Flag { .. })),
            (expected, is_flag),
            "{pattern:?}"
        );
    }
}

#[test]
fn runs_takes_every_fixed_number_of_alternations_up_to_its_limit() {
    for times in 2..=9 {
        let analysis = analyse(&over(&format!("(a*b*){{{times}}}"), "ab"));
        let expected =
            if times <= 8 { [Strategy::Runs; 2] } else { [Strategy::Intervals, Strategy::Blocks] };
        let on_request = analysis
            .survey
            .choose(Options { require: Some(Regime::SquareRoot), ..Options::default() });
        assert_eq!([analysis.plan.strategy(), on_request.unwrap().plan.strategy()], expected);
    }
}

#[test]
fn a_modular_count_has_no_lower_bound_though_it_has_small_step_families() {
    let machine = over("(b*(ab*){7})*b*", "ab").machine().unwrap();
    assert_eq!(ooo_analysis::bounds::logarithmic(&machine), None);
}

#[test]
fn searching_for_a_long_literal_is_proved_linear() {
    let pattern =
        Pattern { search: true, ..Pattern::from_bytes(b"Authorization: Bearer secret-token") };
    assert_eq!(analyse(&pattern).survey.lower_bound(), N);
}

#[test]
fn unicode_makes_the_dot_linear() {
    let analysis = analyse(&Pattern::new("a.*b"));
    assert_eq!([analysis.plan.regime(), analysis.survey.lower_bound()], [N; 2]);
}
