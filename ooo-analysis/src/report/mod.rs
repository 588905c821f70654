//! The analysis in plain words: first what is kept and why less cannot do, then the algebra.

mod algebra;
mod bound;
mod kept;
mod page;
mod refusal;

pub use refusal::{Culprit, Refusal};

use page::{Page, bytes, plural};

use crate::analysis::{Analysis, Survey};
use crate::options::{Regime, Strategy};
use crate::plan::{HEADER_BYTES, INLINE_LIMIT, Obstacle, Runs};
use crate::source::{Origin, Source};

impl Analysis {
    /// The report, as plain text.
    pub fn report(&self) -> String {
        let (survey, mut page) = (&self.survey, Page::default());
        subject(&survey.source, &mut page);

        page.heading(&format!(
            "Memory: {}, with the strategy `{}`",
            growth(self.plan.regime()),
            self.plan.strategy().name()
        ));
        page.paragraph(&self.size());
        page.paragraph(&kept::describe(&survey.source, &self.plan));
        let product = if survey.semigroup.as_ref().is_some_and(|all| all.has_table()) {
            1
        } else {
            survey.source.machine.state_count()
        };
        page.paragraph(&format!(
            "A stream takes {} for each gap in what it has received, whatever the length.",
            bytes(20 + 2 * product as u64)
        ));

        page.heading("Could less do?");
        page.paragraph(&self.verdict());
        bound::show(survey, &mut page);
        if self.plan.regime() > survey.lower_bound() {
            survey.list_attempts(&mut page, self.plan.regime());
        }

        page.heading("The algebra");
        algebra::show(survey, &mut page);
        page.finish()
    }

    fn size(&self) -> String {
        let total = |len| bytes(HEADER_BYTES + 8 * self.words(len));
        match self.options.max_len {
            _ if self.plan.is_inline() => format!(
                "The evaluator takes {} for a word of any length, and never allocates.",
                total(0)
            ),
            Some(len) => format!(
                "The evaluator takes {} for words of up to {len} letters, and never allocates.",
                total(len)
            ),
            None => format!(
                "The evaluator takes {} for 2^10 letters, {} for 2^20, and {} for 2^30.",
                total(1 << 10),
                total(1 << 20),
                total(1 << 30)
            ),
        }
    }

    fn verdict(&self) -> String {
        let (regime, bound) = (self.plan.regime(), self.survey.lower_bound());
        let smallest = self.survey.smallest(true);
        if regime == Regime::Constant {
            "No: it already takes the same room for every length.".into()
        } else if regime == bound {
            format!("No: any method needs memory that grows like {}.", rate(bound))
        } else if smallest.regime() < regime {
            format!(
                "Yes: `strategy = {}` takes {}.",
                smallest.strategy().name(),
                growth(smallest.regime())
            ) + if smallest.strategy() == Strategy::Blocks {
                " It cannot merge, so it is used only on request."
            } else {
                ""
            }
        } else if bound == Regime::Constant {
            "That is not determined: no smaller strategy applies, and no lower bound was found."
                .into()
        } else {
            format!(
                "That is not known: no smaller strategy applies, but only {} is proved necessary.",
                rate(bound)
            )
        }
    }
}

impl Survey {
    /// Says what became of each strategy that might have done better than `regime`.
    fn list_attempts(&self, page: &mut Page, regime: Regime) {
        let best = [Regime::Constant, Regime::Logarithmic, Regime::Logarithmic, Regime::SquareRoot];
        for (strategy, _) in Strategy::ALL.into_iter().zip(best).filter(|&(_, best)| best < regime)
        {
            match self.outcome(strategy) {
                Some(Ok(plan)) => page.item(&format!(
                    "`{}` applies, in {}.",
                    strategy.name(),
                    growth(plan.regime())
                )),
                Some(&Err(obstacle)) => page.item(&obstacle_text(strategy, obstacle)),
                None => {}
            }
        }
    }
}

fn subject(source: &Source, page: &mut Page) {
    match &source.origin {
        Origin::Pattern(pattern) => {
            let relation = if pattern.search { "contains a match for" } else { "matches" };
            let alphabet = pattern
                .alphabet
                .as_ref()
                .map_or(String::new(), |bytes| format!(" over \"{}\"", bytes.escape_ascii()));
            let unicode = if pattern.unicode { "on" } else { "off" };
            page.line(&format!(
                "Tells whether a word{alphabet} {relation} this pattern, with Unicode {unicode}:"
            ));
            page.display(
                pattern.text.lines().map(|line| line.chars().map(page::visible).collect()),
            );
        }
        Origin::Table { elements } => {
            page.line(&format!(
                "Multiplies a word in a semigroup of {}.",
                plural(elements.len(), "element")
            ));
        }
        Origin::Arms { states, events } => page.line(&format!(
            "Gives the final state of a machine with {} and {}.",
            plural(states.len(), "state"),
            plural(events.len(), "event")
        )),
    }
}

fn growth(regime: Regime) -> String {
    format!("O({}) bits", if regime == Regime::Constant { "1" } else { rate(regime) })
}

fn rate(regime: Regime) -> &'static str {
    match regime {
        Regime::Constant => "a constant",
        Regime::Logarithmic => "log n",
        Regime::SquareRoot => "√n",
        Regime::Linear => "n",
    }
}

fn obstacle_text(strategy: Strategy, obstacle: Obstacle) -> String {
    let name = strategy.name();
    let why = match (obstacle, strategy) {
        (Obstacle::Undetermined, _) => {
            return format!(
                "Whether `{name}` applies is not determined: its test passed the limit on steps."
            );
        }
        (Obstacle::TooLarge, _) => {
            format!("its summary would pass the limit of {}", bytes(INLINE_LIMIT))
        }
        (Obstacle::NoSink, _) => "no word is ever past saving, so nothing limits its runs".into(),
        (Obstacle::Unsound, Strategy::Runs) => {
            format!("letters can have more than the limit of {} runs and still matter", Runs::LIMIT)
        }
        (Obstacle::Unsound, Strategy::Extremes) => {
            "order matters even between a letter's first and last few copies".into()
        }
        (Obstacle::Unsound, Strategy::Blocks) => {
            "order matters even between the first and last few changes of letter".into()
        }
        (Obstacle::Unsound, _) => "order matters even far from both ends of the word".into(),
    };
    format!("`{name}` does not apply: {why}.")
}
