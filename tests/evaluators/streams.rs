//! Streams against a plain byte map.

use ooo_analysis::{Pattern, Semigroup, Source, Structure, Syntactic};
use ooo_runtime::__private::Forced;
use ooo_runtime::{Evaluator, Merge};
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
fn array_agrees_with_heap<const N: usize>(dice: &mut Dice, declared: &Forced) {
    let len = 12 * N + 12;
    let word: Vec<_> = (0..len).map(|_| dice.below(3) as u8).collect();
    let mut array = declared.inline_stream::<N>();
    let mut heap = declared.stream_with_limit(N);
    let mut was_full = false;
    for _ in 0..4 * len {
        let start = dice.below(len);
        let chunk = &word[start..len.min(start + dice.pick(&[1, 1, 1, 1, 2, 3, 9]))];
        let outcome = array.push_slice(start as u64, chunk);
        assert_eq!(outcome, heap.push_slice(start as u64, chunk));
        assert_eq!(array.to_bytes(), heap.to_bytes(), "with room for {N}");
        was_full |= outcome.is_err();
    }
    assert!(was_full, "with room for {N}");
}

#[test]
fn merging_and_restoring_agree_while_pieces_move_between_an_array_and_a_tree() {
    let dice = &mut Dice::seeded(17);
    let declared = &declarations::plain(&random_machine(dice, 9, 3, false).machine, None);
    let mut most_pieces = 0;
    for len in [60, 100, 150].repeat(30) {
        let word: Vec<_> = (0..len).map(|_| dice.below(3) as u8).collect();
        let mut positions: Vec<_> = (0..len).collect();
        dice.shuffle(&mut positions);
        let (mut array, mut heap) = (declared.inline_stream::<80>(), declared.stream());
        for share in positions.chunks(dice.pick(&[3, 15, 40])) {
            let mut worker = declared.stream();
            for &position in share {
                worker.push(position as u64, word[position]).unwrap();
            }
            array.merge(&worker).unwrap();
            heap.merge(&worker).unwrap();
            assert_eq!(array.to_bytes(), heap.to_bytes());
            if dice.one_in(3) {
                heap.restore(&array.to_bytes()).unwrap();
            }
            most_pieces = most_pieces.max(heap.gaps().count());
        }
    }
    assert!(most_pieces > 32);
}

#[test]
fn an_array_of_any_size_keeps_its_pieces_as_a_growing_stream_does() {
    let dice = &mut Dice::seeded(16);
    for states in [3, 9] {
        let machine = random_machine(dice, states, 3, false).machine;
        let declared = &declarations::plain(&machine, Semigroup::of(&machine).as_ref());
        for _ in 0..10 {
            array_agrees_with_heap::<0>(dice, declared);
            array_agrees_with_heap::<1>(dice, declared);
            array_agrees_with_heap::<4>(dice, declared);
            array_agrees_with_heap::<5>(dice, declared);
            array_agrees_with_heap::<8>(dice, declared);
            array_agrees_with_heap::<9>(dice, declared);
            array_agrees_with_heap::<15>(dice, declared);
            array_agrees_with_heap::<16>(dice, declared);
            array_agrees_with_heap::<17>(dice, declared);
            array_agrees_with_heap::<40>(dice, declared);
        }
    }
}
