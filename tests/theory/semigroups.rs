//! Minimising and enumerating, against the naive methods.

use std::collections::{BTreeSet, HashSet};

use ooo_analysis::{Answer, Class, Draft, Machine, Semigroup, Structure, Syntactic};
use support::dice::Dice;
use support::families::{over, random_machine, sequences};

#[test]
fn a_minimal_machine_has_one_state_for_each_distinct_future() {
    let mut dice = Dice::seeded(4);
    for _ in 0..500 {
        let states = 1 + dice.below(8);
        let rows: Vec<Vec<u16>> =
            (0..states).map(|_| (0..2).map(|_| dice.below(states) as u16).collect()).collect();
        let answers: Vec<_> = (0..states).map(|_| Answer(dice.below(5) as u16 / 3)).collect();
        let machine = Machine::new(&Draft {
            column_of: vec![Some(0), Some(1)],
            rows: rows.clone(),
            answers: answers.clone(),
            start: 0,
        });

        let words: Vec<_> = (0..=states).flat_map(|len| sequences(2, len)).collect();
        let run = |from: usize, word: &[usize]| {
            word.iter().fold(from, |state, &letter| rows[state][letter].into())
        };
        let reachable: BTreeSet<_> = words.iter().map(|word| run(0, word)).collect();
        let futures: BTreeSet<Vec<_>> = reachable
            .into_iter()
            .map(|state| words.iter().map(|word| answers[run(state, word)]).collect())
            .collect();
        assert_eq!(machine.state_count(), futures.len());
        for word in &words {
            assert_eq!(
                machine.evaluate(&word.iter().map(|&letter| letter as u8).collect::<Vec<_>>()),
                Some(answers[run(0, word)])
            );
        }
    }
}

#[test]
fn equal_languages_have_equal_machines() {
    let machine = |pattern| over(pattern, "abc").machine().unwrap();
    assert_eq!(machine("(a|b)*c"), machine("(?:b*a*)*[^ab]"));
    assert_eq!(machine("a(ba)*").fingerprint(), machine("(ab)*a").fingerprint());
    assert_ne!(machine("a(ba)*").fingerprint(), machine("b(ab)*").fingerprint());
}

#[test]
fn enumeration_finds_each_map_once_with_its_first_shortest_word() {
    let mut dice = Dice::seeded(5);
    for round in 0..300 {
        let machine =
            random_machine(&mut dice, 2 + round % 4, 1 + round % 3, round % 5 == 0).machine;
        let map = |word: &[Class]| {
            machine.states().map(|state| machine.run(state, word.to_vec()).0).collect::<Vec<_>>()
        };
        let mut words = vec![Vec::new()];
        let mut seen = HashSet::new();
        let mut done = 0;
        while let Some(word) = words.get(done).cloned() {
            for class in machine.classes() {
                let longer = [&word[..], &[class]].concat();
                if seen.insert(map(&longer)) {
                    words.push(longer);
                }
            }
            done += 1;
        }

        let semigroup = Semigroup::of(&machine).unwrap();
        assert_eq!(
            semigroup.elements().map(|element| semigroup.word(element)).collect::<Vec<_>>(),
            words[1..]
        );
        let elements: Vec<_> = semigroup.elements().collect();
        let table = semigroup.has_table().then(|| semigroup.table());
        for _ in 0..50 {
            let (x, y) = (dice.pick(&elements), dice.pick(&elements));
            let product = semigroup.multiply(x, y);
            assert_eq!(
                semigroup.map(product),
                map(&[semigroup.word(x), semigroup.word(y)].concat())
            );
            assert!(
                table
                    .as_ref()
                    .is_none_or(|table| table[x.index() * elements.len() + y.index()] == product)
            );
        }
    }
}

#[test]
fn syntactic_elements_are_the_papers() {
    let words = |pattern, alphabet, structure| {
        let words = Syntactic::new(&over(pattern, alphabet), structure).unwrap().words;
        words.into_iter().map(|word| String::from_utf8(word).unwrap()).collect::<Vec<_>>()
    };
    // The last of each is the paper's zero, under its shortest word.
    assert_eq!(words("a*bba*", "ab", Structure::Monoid), ["", "a", "b", "ab", "ba", "bb", "aba"]);
    assert_eq!(words("a*bc*", "abc", Structure::Semigroup), ["a", "b", "c", "ac"]);
    assert_eq!(words("(aa)*", "a", Structure::Monoid), ["", "a"]);
}
