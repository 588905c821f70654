//! The square-root bound: the deliveries of docs/theory.md, replayed on the machine itself.

use ooo_analysis::bounds::{self, Reduction};
use ooo_analysis::{Analysis, Class, Machine, Options, Regime, Source, State, Survey};
use support::dice::Dice;
use support::families::{over, random_machine, sequences, two_letter_languages};
use support::patterns::generate;

use crate::census::best_regime;
use crate::examples::problems;

/// The size of the replay. Every choice of bits and of asked cells is tried.
const ROWS: usize = 2;
const CELLS: usize = 2;

/// Letters, each with its position.
type Delivery = Vec<(usize, Class)>;

/// What is drawn for one row.
#[derive(Clone, Copy)]
struct Row<'a> {
    bits: &'a [usize],
    asked: usize,
}

/// The word's layout. Each delivery is given only what the proof lets it depend on.
struct Grid<'a> {
    words: &'a Reduction,
    /// What comes before the first cell.
    opening: Vec<Class>,
    /// A whole cell, with `v` in both slots.
    cell: Vec<Class>,
    /// Where the two slots begin in a cell.
    slots: [usize; 2],
}

impl<'a> Grid<'a> {
    fn new(words: &'a Reduction) -> Self {
        let Reduction { lead, u, v, g, y, e, f, .. } = words;
        let choice = [&u[..], g, v, f].concat();
        let round = [&y[..], &choice].concat();
        let fills_evenly = |len: usize| len.is_multiple_of(e.len()) && len.is_multiple_of(f.len());
        let rounds = (1..).find(|rounds| fills_evenly(rounds * round.len())).unwrap();
        let reset = [&round.repeat(rounds - 1)[..], y].concat();
        Self {
            words,
            opening: [&lead[..], &choice].concat(),
            cell: [&reset[..], v, g, v, f].concat(),
            slots: [reset.len(), reset.len() + v.len() + g.len()],
        }
    }

    fn start(&self, row: usize, cell: usize) -> usize {
        self.opening.len() + (row * CELLS + cell) * self.cell.len()
    }

    fn slot(&self, row: usize, cell: usize, slot: usize, word: &[Class]) -> Delivery {
        place(self.start(row, cell) + self.slots[slot], word)
    }

    /// The letters of `contents` for one cell, but for those in the slots that are `taken`.
    fn around(&self, row: usize, cell: usize, contents: &[Class], taken: &[usize]) -> Delivery {
        let start = self.start(row, cell);
        let mut delivery = place(start, contents);
        for &slot in taken {
            let first = start + self.slots[slot];
            delivery
                .retain(|(position, _)| !(first..first + self.words.u.len()).contains(position));
        }
        delivery
    }

    fn cell_of(&self, word: &[Class]) -> Vec<Class> {
        word.repeat(self.cell.len() / word.len())
    }

    /// Step 1: both ends, and `u` in the slot that is not selected, up to each row's asked cell.
    fn prepare(&self, rows: &[Row]) -> Delivery {
        let mut delivery = place(0, &self.opening);
        let closing = [&self.words.e[..], &self.words.suffix].concat();
        delivery.extend(place(self.start(ROWS, 0), &closing));
        for (row, Row { bits, asked }) in rows.iter().enumerate() {
            for (cell, bit) in bits[..=*asked].iter().enumerate() {
                delivery.extend(self.slot(row, cell, 1 - bit, &self.words.u));
            }
        }
        delivery
    }

    /// (α), which does not know which cell is asked.
    fn select(&self, row: usize, bits: &[usize]) -> Delivery {
        (0..CELLS).flat_map(|cell| self.slot(row, cell, bits[cell], &self.words.v)).collect()
    }

    /// (β), which knows only the bits after the asked cell.
    fn complete(&self, row: usize, asked: usize, later_bits: &[usize]) -> Delivery {
        let mut delivery = Vec::new();
        for cell in 0..=asked {
            delivery.extend(self.around(row, cell, &self.cell, &[0, 1]));
        }
        for (cell, &bit) in (asked + 1..).zip(later_bits) {
            delivery.extend(self.around(row, cell, &self.cell_of(&self.words.v), &[bit]));
        }
        delivery
    }

    /// The branch after row `last`, which knows only the rows after it.
    fn branch(&self, last: usize, later_rows: &[Row]) -> Delivery {
        let mut delivery = Vec::new();
        for (row, Row { bits, asked }) in (last + 1..).zip(later_rows) {
            for (cell, bit) in bits.iter().enumerate() {
                let taken: &[usize] = if cell <= *asked { &[1 - bit] } else { &[] };
                delivery.extend(self.around(row, cell, &self.cell_of(&self.words.u), taken));
            }
        }
        delivery
    }

    /// The word that some deliveries make. They must give each position once.
    fn assemble(&self, deliveries: [&Delivery; 2]) -> Vec<Class> {
        let len = self.start(ROWS, 0) + self.words.e.len() + self.words.suffix.len();
        let mut word = vec![None; len];
        for &(position, class) in deliveries.into_iter().flatten() {
            assert_eq!(word[position].replace(class), None, "{position} came twice");
        }
        if self.words.is_reversed {
            word.reverse();
        }
        word.into_iter().map(|class| class.expect("every position came")).collect()
    }
}

fn place(start: usize, word: &[Class]) -> Delivery {
    (start..).zip(word.iter().copied()).collect()
}

/// Asserts that each branch gives a whole word, whose answer names the bit that it asks for.
pub fn replay(machine: &Machine, reduction: &Reduction) {
    let answer = |word: Vec<Class>| machine.answer(machine.run(State::START, word));
    let [u_first, v_first] = reduction.examples().map(answer);
    assert_ne!(u_first, v_first, "{reduction:?} on {machine:?}");
    // A bit is the slot that holds `v`.
    let answer_for = [v_first, u_first];

    let grid = Grid::new(reduction);
    for bits in sequences(2, ROWS * CELLS) {
        for asked in sequences(CELLS, ROWS) {
            let rows: Vec<_> =
                bits.chunks(CELLS).zip(asked).map(|(bits, asked)| Row { bits, asked }).collect();
            let mut trunk = grid.prepare(&rows);
            for (row, &Row { bits, asked }) in rows.iter().enumerate() {
                trunk.extend(grid.select(row, bits));
                trunk.extend(grid.complete(row, asked, &bits[asked + 1..]));
                let word = grid.assemble([&trunk, &grid.branch(row, &rows[row + 1..])]);
                assert_eq!(answer(word), answer_for[bits[asked]], "{reduction:?} on {machine:?}");
            }
        }
    }
}

/// Searches each machine, whatever else is known of it, and counts the reductions.
fn check_all(machines: impl IntoIterator<Item = Machine>) -> usize {
    let mut found = 0;
    for machine in machines {
        if let Some(reduction) = bounds::square_root(&machine) {
            replay(&machine, &reduction);
            assert!(best_regime(&machine) >= Regime::SquareRoot, "{reduction:?} on {machine:?}");
            found += 1;
        }
    }
    found
}

#[test]
fn no_small_language_has_both_a_reduction_and_a_smaller_strategy() {
    assert!(check_all((1..=3).flat_map(two_letter_languages)) >= 48);
}

#[test]
fn no_random_machine_has_both_a_reduction_and_a_smaller_strategy() {
    let mut dice = Dice::seeded(21);
    let machines = (0..400)
        .map(|round| random_machine(&mut dice, 3 + round % 4, 2 + round % 3 / 2, round % 5 == 0));
    assert!(check_all(machines.map(|source| source.machine)) > 50);
}

#[test]
fn no_generated_pattern_has_a_bound_above_a_strategy_that_applies() {
    let mut dice = Dice::seeded(22);
    let sources = (0..300).filter_map(|_| Source::from_pattern(&generate(&mut dice)).ok());
    let mut machines = Vec::new();
    for source in sources.filter(|source| source.machine.state_count() <= 16) {
        let survey = Survey::new(source);
        assert!(survey.lower_bound() <= best_regime(&survey.source.machine), "{survey:?}");
        machines.push(survey.source.machine);
    }
    assert!(machines.len() > 100, "{} machines", machines.len());
    check_all(machines);
}

fn under_square_root(pattern: &str) -> Analysis {
    let options = Options { require: Some(Regime::SquareRoot), ..Options::default() };
    Analysis::new(Source::from_pattern(&over(pattern, "ab")).unwrap(), options).unwrap()
}

#[test]
fn the_length_of_a_last_or_first_run_needs_a_square_root_and_no_more() {
    for pattern in [
        "(.*a)?b(bb)*a*",
        "a*b(bb)*(a.*)?",
        "(.*a)?b(b{7})*a*",
        "(..)*(aa|bb|ba)ab(abab)*(ba)*",
        "(.ab)*aabbab(babbab)*(aab)*",
    ] {
        let Analysis { survey, plan, .. } = under_square_root(pattern);
        assert_eq!([survey.lower_bound(), plan.regime()], [Regime::SquareRoot; 2], "{pattern}");
        assert_eq!(check_all([survey.source.machine]), 1, "{pattern}");
    }
}

#[test]
fn a_last_run_beside_a_free_lane_gets_the_bound_though_blocks_does_not_apply() {
    let machine = over("(..)*a.b.(b.b.)*(a.)*", "ab").machine().unwrap();
    assert_eq!(best_regime(&machine), Regime::Linear);
    assert_eq!(check_all([machine]), 1);
}

#[test]
fn the_semigroup_of_a_last_run_needs_more_than_its_language() {
    let [language, semigroup, _] = problems(&over("(.*a)?b(bb)*a*", "ab")).map(Survey::new);
    assert_eq!(language.lower_bound(), Regime::SquareRoot);
    assert_eq!(semigroup.lower_bound(), Regime::Linear);
}

#[test]
fn the_report_explains_the_bound_with_the_machines_own_words() {
    for (pattern, end) in [("(.*a)?b(bb)*a*", "last"), ("a*b(bb)*(a.*)?", "first")] {
        let report = under_square_root(pattern).report();
        let regex = regex::Regex::new(&format!("^(?:{pattern})$")).unwrap();
        let examples: Vec<_> =
            report.lines().filter_map(|line| line.split_once("   gives ")).collect();
        assert_eq!(examples.len(), 2, "{report}");
        for (word, answer) in examples {
            assert_eq!(regex.is_match(word.trim()), answer == "a match", "{report}");
        }
        let text = report.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(text.contains("No: any method needs memory that grows like √n."), "{report}");
        assert!(text.contains(&format!("only the {end} counts")), "{report}");
    }
}
