//! Why an option cannot be met, and what would help.

use std::fmt;

use super::page::{Page, bytes};
use super::{bound, growth, obstacle_text, rate};
use crate::analysis::{Analysis, MAX_LEN_LIMIT, Survey};
use crate::machine::Machine;
use crate::options::{Options, Regime, Strategy};
use crate::plan::Obstacle;
use crate::source::{Pattern, Source};

/// The option that cannot be met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Culprit {
    /// `require`.
    Require,
    /// `strategy`.
    Strategy,
    /// `max_len`.
    MaxLen,
}

/// An option that cannot be met, with the explanation.
#[derive(Clone, Debug)]
pub struct Refusal {
    /// Which option.
    pub culprit: Culprit,
    message: String,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}

impl Survey {
    pub(crate) fn refuse_strategy(&self, strategy: Strategy, obstacle: Obstacle) -> Refusal {
        let mut page = Page::default();
        page.line(&obstacle_text(strategy, obstacle));
        let usual = self.smallest(false);
        page.paragraph(&format!(
            "Without the option, this uses `{}`, in {}.",
            usual.strategy().name(),
            growth(usual.regime())
        ));
        Refusal { culprit: Culprit::Strategy, message: page.finish() }
    }
}

impl Analysis {
    pub(crate) fn refuse_require(&self, required: Regime) -> Refusal {
        let (survey, mut page) = (&self.survey, Page::default());
        page.line(&format!(
            "`require = {}` is not met: the regime reached is {}, {}, with `{}`",
            required.name(),
            self.plan.regime().name(),
            growth(self.plan.regime()),
            self.plan.strategy().name(),
        ));
        if survey.lower_bound() > required {
            page.paragraph(&format!(
                "Any method needs memory that grows at least like {}.",
                rate(survey.lower_bound())
            ));
        } else {
            survey.list_attempts(&mut page, self.plan.regime());
            if survey.fooling_set.is_some() {
                page.paragraph(&format!(
                    "Only {} is proved necessary.",
                    rate(survey.lower_bound())
                ));
            }
        }
        bound::show(survey, &mut page);

        let smallest = survey.smallest(true);
        if smallest.regime() <= required {
            page.paragraph("It would pass without the `strategy` option.");
        } else if smallest.regime() == Regime::SquareRoot {
            page.paragraph("It would pass with `require = square_root`, which gives up `Merge`.");
        }
        if self.passes_without_unicode() {
            page.paragraph("It would pass with Unicode off, where `.` and classes match single bytes: write the pattern as br\"...\".");
        }
        Refusal { culprit: Culprit::Require, message: page.finish() }
    }

    fn passes_without_unicode(&self) -> bool {
        let source = &self.survey.source;
        let Some(pattern) = source.pattern().filter(|pattern| pattern.unicode) else {
            return false;
        };
        // A second analysis of a very large machine would double the wait for this error.
        let is_worth_trying =
            |other: &Machine| *other != source.machine && other.state_count() <= 4096;
        let options = Options { max_len: None, ..self.options };
        Source::from_pattern(&Pattern { unicode: false, ..pattern.clone() }).is_ok_and(|bytewise| {
            is_worth_trying(&bytewise.machine) && Analysis::new(bytewise, options).is_ok()
        })
    }

    pub(crate) fn refuse_max_len(&self, len: u64) -> Refusal {
        let message = if len > Options::LONGEST_WORD {
            "`max_len` passes the limit of 2^48 letters".into()
        } else {
            format!(
                "`max_len = {len}` would put {} inside the struct, past the limit of {}; leave it out, and give `new_in` storage of your own",
                bytes(8 * self.words(len)),
                bytes(MAX_LEN_LIMIT),
            )
        };
        Refusal { culprit: Culprit::MaxLen, message }
    }
}
