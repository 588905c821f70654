//! What became of the strategies that are not used.

use super::page::{Page, bytes};
use super::terms::growth;
use crate::options::{Regime, Strategy};
use crate::plan::{INLINE_LIMIT, Obstacle, Runs};
use crate::survey::Survey;

/// Lists each strategy that might have done better than `reached`.
pub(super) fn show(survey: &Survey, reached: Regime, page: &mut Page) {
    for strategy in Strategy::ALL {
        if best_regime(strategy) >= reached {
            continue;
        }
        match survey.outcome(strategy) {
            Some(Ok(plan)) => {
                page.item(&format!("`{}` applies, in {}.", strategy.name(), growth(plan.regime())))
            }
            Some(&Err(obstacle)) => page.item(&explain(strategy, obstacle)),
            None => {}
        }
    }
}

fn best_regime(strategy: Strategy) -> Regime {
    match strategy {
        Strategy::Counts => Regime::Constant,
        Strategy::Extremes | Strategy::Runs => Regime::Logarithmic,
        Strategy::Blocks => Regime::SquareRoot,
        Strategy::Intervals => Regime::Linear,
    }
}

/// Why a strategy is not used, in one sentence.
pub(super) fn explain(strategy: Strategy, obstacle: Obstacle) -> String {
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
            "with every period tried, order matters even between the first and last few changes of letter".into()
        }
        (Obstacle::Unsound, _) => "order matters even far from both ends of the word".into(),
    };
    format!("`{name}` does not apply: {why}.")
}
