//! Streams against a plain byte map.

use ooo_analysis::{Pattern, Semigroup, Source, Structure, Syntactic};
use support::dice::Dice;
use support::families::{over, random_machine};
use support::{dynamic, model};

#[test]
fn any_sequence_of_calls_agrees_with_a_map_in_which_the_first_copy_wins() {
    let mut dice = Dice::seeded(11);
    let search = Pattern { search: true, ..Pattern::from_bytes(b"ab[cd]{2}") };
    let patterns = [
        over("a*b*a*", "ab"),
        over("(a|b(ab*a)*b)*", "ab"),
        over("a.*|b", "ab"),
        over(".*a.{5}", "ab"),
        Pattern::new("(?s).*"),
        search,
    ];
    let mut machines: Vec<_> = patterns.iter().map(|pattern| pattern.machine().unwrap()).collect();
    let syntactic = Syntactic::new(&over("a*bba*", "ab"), Structure::Semigroup).unwrap();
    machines.push(Source::from_table(&syntactic.table).machine);
    machines.extend([4, 9, 40].map(|states| random_machine(&mut dice, states, 3, false).machine));
    for machine in machines {
        for semigroup in [Semigroup::of(&machine), None] {
            dynamic::install(&machine, semigroup.as_ref());
            for _ in 0..250 {
                model::exercise(&mut dice, &machine);
            }
        }
    }
}
