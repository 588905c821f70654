//! The varieties and the plan, against the paper's equations evaluated by brute force.

use ooo_analysis::varieties::{Equation, Factor, Membership, Variety};
use ooo_analysis::{Analysis, Options, Regime, Source, Structure, Syntactic, Table};
use support::families::{over, semigroups, sequences};

use crate::examples::EXAMPLES;

/// A table, with an identity added as one more element.
struct Naive<'a>(&'a Table);

impl Naive<'_> {
    fn one(&self) -> usize {
        self.0.names().len()
    }

    fn product(&self, word: &[usize]) -> usize {
        let times = |x, y| usize::from(self.0.products()[x * self.one() + y]);
        let one = self.0.identity().map_or(self.one(), usize::from);
        word.iter().copied().filter(|&x| x != self.one()).reduce(times).unwrap_or(one)
    }

    fn omega(&self, word: &[usize]) -> usize {
        let mut powers = std::iter::successors(Some(self.product(word)), |&power| {
            Some(self.product(&[power, self.product(word)]))
        });
        powers.find(|&power| self.product(&[power, power]) == power).unwrap()
    }

    fn sides(&self, equation: Equation, values: &[usize]) -> [usize; 2] {
        let both = |left: &[usize], right: &[usize]| [self.product(left), self.product(right)];
        match (equation, values) {
            (Equation::Commute, &[x, y]) => both(&[x, y], &[y, x]),
            (Equation::Erase, &[x, y, z, s, t]) => {
                let e = self.omega(&[x, y]);
                let f = self.omega(&[x, z]);
                both(&[e, s, x, t, f], &[e, s, t, f])
            }
            (Equation::Slide, &[x, y, z, s, t, u]) => {
                let e = self.omega(&[x, y]);
                let f = self.omega(&[x, z]);
                both(&[e, s, x, t, u, f], &[e, s, t, x, u, f])
            }
            (Equation::Forget, &[s, x]) => {
                let e = self.omega(&[s]);
                both(&[e, x, e], &[e])
            }
            (Equation::Border, &[s, x, t]) => {
                let e = self.omega(&[s]);
                let f = self.omega(&[t]);
                both(&[e, x, e, f], &[e, x, f])
            }
            (Equation::Adjacent, &[s, x, y]) => {
                let e = self.omega(&[s]);
                both(&[e, x, e, y, e], &[e, x, y, e])
            }
            (Equation::CommuteLocally, &[s, x, y]) => {
                let e = self.omega(&[s]);
                both(&[e, x, e, y, e], &[e, y, e, x, e])
            }
            _ => panic!("{equation:?} does not have {} variables", values.len()),
        }
    }

    fn is_in(&self, variety: Variety) -> bool {
        let monoid = self.one() + usize::from(self.0.identity().is_none());
        let holds = |equation: Equation, range| {
            sequences(range, equation.variables().len())
                .map(|values| self.sides(equation, &values))
                .all(|[left, right]| left == right)
        };
        match variety {
            Variety::Com => holds(Equation::Commute, self.one()),
            Variety::Fl => holds(Equation::Erase, monoid),
            Variety::FlJoinCom => holds(Equation::Slide, monoid),
            Variety::Li => holds(Equation::Forget, self.one()),
            Variety::LiJoinCom => sequences(self.one(), 4).all(|values| {
                let [s, x, y, t] = values[..] else { unreachable!() };
                let e = self.omega(&[s]);
                let f = self.omega(&[t]);
                self.product(&[e, x, y, f]) == self.product(&[e, y, x, f])
            }),
        }
    }
}

fn check(table: &Table) {
    let naive = Naive(table);
    let analysis = Analysis::new(Source::from_table(table), Options::default()).unwrap();
    let inside = Variety::ALL.map(|variety| naive.is_in(variety));
    for (variety, is_inside) in Variety::ALL.into_iter().zip(inside) {
        match analysis.survey.varieties.as_ref().unwrap().membership(variety) {
            Membership::Broken(violation) => {
                let number =
                    |factor: &Factor| factor.map_or(naive.one(), |element| element.index());
                let [left, right] = naive.sides(
                    violation.equation,
                    &violation.values.iter().map(number).collect::<Vec<_>>(),
                );
                assert!(!is_inside && left != right, "{violation:?} in {table:?}");
                assert_eq!([left, right], violation.sides.each_ref().map(number));
            }
            membership => {
                assert!(is_inside && *membership == Membership::Holds, "{variety:?} in {table:?}")
            }
        }
    }

    let [com, _, fl_com, _, li_com] = inside;
    let regime = analysis.plan.regime();
    assert_eq!(regime == Regime::Constant, li_com, "{table:?}");
    assert!(!fl_com || regime <= Regime::Logarithmic, "{table:?}");
    if table.identity().is_some() {
        assert_eq!(
            [regime == Regime::Constant, regime == Regime::Linear],
            [com, !fl_com],
            "{table:?}"
        );
    }
}

#[test]
fn every_semigroup_up_to_order_three_agrees_with_the_equations() {
    for table in (1..=3).flat_map(semigroups) {
        check(&table);
    }
}

#[test]
#[ignore = "an exhaustive census, which .ci/run runs"]
fn every_semigroup_of_order_four_agrees_with_the_equations() {
    for table in semigroups(4) {
        check(&table);
    }
}

#[test]
fn the_papers_semigroups_and_monoids_agree_with_the_equations() {
    for (pattern, alphabet, ..) in
        EXAMPLES.into_iter().filter(|&(_, _, [_, _, monoid], _)| monoid <= 8)
    {
        for structure in [Structure::Semigroup, Structure::Monoid] {
            check(&Syntactic::new(&over(pattern, alphabet), structure).unwrap().table);
        }
    }
}
