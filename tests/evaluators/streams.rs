//! Streams against a plain byte map.

use ooo_analysis::{Pattern, Semigroup, Source, Structure, Syntactic};
use ooo_runtime::__private::Forced;
use ooo_runtime::Evaluator;
use support::dice::Dice;
use support::families::{as_source, over, random_machine};
use support::readings::Reader;
use support::{declarations, model};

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
        let reader = Reader::new(as_source(machine.clone()), false, false);
        for semigroup in [Semigroup::of(&machine), None] {
            let declared = declarations::plain(&machine, semigroup.as_ref());
            for _ in 0..250 {
                model::exercise(&mut dice, &declared, &reader);
            }
        }
    }
}

/// Short chunks in a long word fill the array again and again.
fn array_agrees_with_tree<const N: usize>(dice: &mut Dice, declared: &Forced) {
    let len = 12 * N + 12;
    let word: Vec<_> = (0..len).map(|_| dice.below(3) as u8).collect();
    let mut array = declared.inline_stream::<N>();
    let mut tree = declared.stream_with_limit(N);
    let mut was_full = false;
    for _ in 0..4 * len {
        let start = dice.below(len);
        let chunk = &word[start..len.min(start + dice.pick(&[1, 1, 1, 1, 2, 3, 9]))];
        let outcome = array.push_slice(start as u64, chunk);
        assert_eq!(outcome, tree.push_slice(start as u64, chunk));
        assert_eq!(array.to_bytes(), tree.to_bytes(), "with room for {N}");
        was_full |= outcome.is_err();
    }
    assert!(was_full, "with room for {N}");
}

#[test]
fn an_array_of_any_size_keeps_its_pieces_as_a_tree_does() {
    let dice = &mut Dice::seeded(16);
    for states in [3, 9] {
        let machine = random_machine(dice, states, 3, false).machine;
        let declared = &declarations::plain(&machine, Semigroup::of(&machine).as_ref());
        for _ in 0..10 {
            array_agrees_with_tree::<0>(dice, declared);
            array_agrees_with_tree::<1>(dice, declared);
            array_agrees_with_tree::<4>(dice, declared);
            array_agrees_with_tree::<5>(dice, declared);
            array_agrees_with_tree::<8>(dice, declared);
            array_agrees_with_tree::<9>(dice, declared);
            array_agrees_with_tree::<15>(dice, declared);
            array_agrees_with_tree::<16>(dice, declared);
            array_agrees_with_tree::<17>(dice, declared);
            array_agrees_with_tree::<40>(dice, declared);
        }
    }
}
