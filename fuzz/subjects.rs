//! The machines that the fuzz targets work on, analysed once.

use std::sync::LazyLock;

use ooo_analysis::plan::Plan;
use ooo_analysis::{Machine, Pattern, Semigroup, Source, Strategy};
use ooo_runtime::__private::Forced;
use support::declarations;
use support::dice::Dice;
use support::families::over;
use support::readings::Reader;

/// A machine, in every form that it can be declared in.
pub struct Subject {
    pub machine: Machine,
    /// One for each strategy that applies.
    pub planned: Vec<Forced>,
    /// Without sums, and with one or both.
    pub streamed: [(Forced, Reader); 2],
}

static SUBJECTS: LazyLock<Vec<Subject>> = LazyLock::new(|| {
    let lettered = [
        "(ab)*",
        "ab.*ca",
        "(b*ab*a)*b*",
        "(bc|ac(bc)*ac)*",
        ".*a.*b.*a.*",
        "(..)*a(..)*.b(..)*",
        "a*b*a*",
        "(a*b*){3}",
        "(a*b*){8}",
        "(ab)*(ba)*(ab)*",
        ".*ab(bb)*a*",
        ".*aa.*",
        ".*a.{4}",
    ];
    let search = Pattern { search: true, ..Pattern::from_bytes(b"key=[0-9]{3}") };
    let mut patterns = lettered.map(|text| over(text, "abc")).to_vec();
    patterns.extend([search, Pattern::new("(?s).*")]);

    let mut subjects = Vec::new();
    for pattern in patterns {
        let source = Source::from_pattern(&pattern).expect("the pattern is small");
        let machine = &source.machine;
        // Without the semigroup, products are state maps and counts take their other forms.
        for semigroup in [Semigroup::of(machine), None] {
            let mut planned = Vec::new();
            for strategy in Strategy::ALL {
                if let Ok(plan) = Plan::attempt(strategy, machine, semigroup.as_ref()) {
                    planned.push(Forced::new(machine, semigroup.as_ref(), &plan, None));
                }
            }
            let sums = [(true, false), (false, true), (true, true)];
            let (locate, count) = sums[subjects.len() % sums.len()];
            let plain = Reader::new(source.clone(), false, false);
            let weighted = Reader::new(source.clone(), locate, count);
            let streamed = [
                (declarations::plain(machine, semigroup.as_ref()), plain),
                (declarations::weighted(&weighted), weighted),
            ];
            subjects.push(Subject { machine: machine.clone(), planned, streamed });
        }
    }
    subjects
});

/// Picks a subject.
pub fn pick(dice: &mut Dice) -> &'static Subject {
    &SUBJECTS[dice.below(SUBJECTS.len())]
}
