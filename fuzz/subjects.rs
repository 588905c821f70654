//! The machines that the fuzz targets work on, analysed once.

use std::sync::LazyLock;

use ooo_analysis::plan::Plan;
use ooo_analysis::{Machine, Pattern, Semigroup, Strategy};
use support::dice::Dice;
use support::dynamic;
use support::families::over;

/// A machine, with every strategy that applies to it.
pub struct Subject {
    pub machine: Machine,
    pub plans: Vec<Plan>,
    tables: &'static ooo_runtime::__private::Machine,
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
        let machine = pattern.machine().expect("the pattern is small");
        // Without the semigroup, products are state maps and counts take their other forms.
        for semigroup in [Semigroup::of(&machine), None] {
            let plans = Strategy::ALL
                .into_iter()
                .filter_map(|strategy| Plan::attempt(strategy, &machine, semigroup.as_ref()).ok());
            let tables = dynamic::install(&machine, semigroup.as_ref());
            subjects.push(Subject { machine: machine.clone(), plans: plans.collect(), tables });
        }
    }
    subjects
});

/// Picks a subject, and installs it.
pub fn pick(dice: &mut Dice) -> &'static Subject {
    let subject = &SUBJECTS[dice.below(SUBJECTS.len())];
    dynamic::reinstall(subject.tables);
    subject
}
