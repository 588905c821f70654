//! Run-time declarations that skip the analysis, so that tests can run thousands of machines under
//! any plan, and what they answer in the analysis's terms.

use ooo_analysis::plan::Plan;
use ooo_analysis::{Answer, Machine, Semigroup, Strategy};
use ooo_runtime::__private::Forced;
use ooo_runtime::{Capacity, Error, Part, Stream};

use crate::readings::{Reader, Reading};

/// A machine with no sums. Without the `semigroup`, its products are state maps.
pub fn plain(machine: &Machine, semigroup: Option<&Semigroup>) -> Forced {
    Forced::new(machine, semigroup, &any_plan(machine, semigroup), None)
}

/// The reader's machine, with the sums that it asks for.
pub fn weighted(reader: &Reader) -> Forced {
    let machine = reader.machine();
    let weighted = reader.weighted().expect("it asks for a sum");
    Forced::new(machine, None, &any_plan(machine, None), Some(&weighted))
}

fn any_plan(machine: &Machine, semigroup: Option<&Semigroup>) -> Plan {
    Plan::attempt(Strategy::Intervals, machine, semigroup).expect("it applies to every machine")
}

/// What a result says, as the analysis numbers answers.
pub fn answer(result: Result<u8, Error>) -> Result<Answer, Error> {
    match result {
        Err(Error::Empty { .. }) => Ok(Answer::EMPTY),
        other => other.map(|number| Answer(number.into())),
    }
}

/// All that the stream says of its prefix.
pub fn reading<C: Capacity>(stream: &Stream<Forced, C>) -> Reading {
    Reading {
        len: stream.prefix().map_or(0, |(len, _)| len),
        answer: answer(stream.prefix().map(|(_, answer)| answer))
            .expect("the one error is `Empty`"),
        decided_at: stream.try_decided_at().ok(),
        count: stream.try_count().ok(),
    }
}

/// All that the part says of itself.
pub fn reading_of_part(part: &Part<Forced>) -> Reading {
    Reading {
        len: part.len(),
        answer: answer(part.finish()).expect("the one error is `Empty`"),
        decided_at: part.try_decided_at().ok(),
        count: part.try_count().ok(),
    }
}
