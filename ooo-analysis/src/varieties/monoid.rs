//! Searches a monoid for values that break each equation.

use std::cell::Cell;

use super::{Equation, Found, Violation};
use crate::budget::{Budget, Exhausted};
use crate::machine::Machine;
use crate::semigroup::{Element, Semigroup};

/// The semigroup, with the identity as the number after its last element.
pub(super) struct Monoid<'a> {
    semigroup: &'a Semigroup,
    /// Empty for a large semigroup.
    table: Box<[Element]>,
    generators: usize,
    one: usize,
    /// The steps that a product takes, at most.
    cost: usize,
    /// The idempotent power of each element of the monoid, once it is known.
    omega: Vec<Cell<Option<usize>>>,
}

/// An element `(x · seed)^ω · more`, or `more · (x · seed)^ω`.
#[derive(Clone, Copy)]
struct Context {
    value: usize,
    seed: usize,
    more: usize,
}

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

impl<'a> Monoid<'a> {
    pub(super) fn new(machine: &Machine, semigroup: &'a Semigroup) -> Self {
        let longest = semigroup.word(Element(semigroup.size() as u16 - 1)).len();
        let (table, cost) = if semigroup.has_table() {
            (semigroup.table().into(), 1)
        } else {
            (Box::default(), 2 * longest)
        };
        let (generators, one) = (machine.class_count(), semigroup.size());
        Self { semigroup, table, generators, one, cost, omega: vec![Cell::new(None); one + 1] }
    }

    #[inline(always)]
    fn times(&self, x: usize, y: usize) -> usize {
        if x == self.one {
            y
        } else if y == self.one {
            x
        } else if self.cost == 1 {
            self.table[x * self.one + y].index()
        } else {
            self.semigroup.multiply(Element(x as u16), Element(y as u16)).index()
        }
    }

    fn omega(&self, x: usize, budget: &mut Budget) -> Result<usize, Exhausted> {
        let mut power = self.omega[x].get().unwrap_or(x);
        while self.omega[x].get().is_none() && self.times(power, power) != power {
            budget.spend(4 * self.cost)?;
            power = self.times(power, x);
        }
        self.omega[x].set(Some(power));
        Ok(power)
    }

    fn idempotents(&self) -> impl Iterator<Item = usize> {
        (0..self.one).filter(|&x| self.times(x, x) == x)
    }

    #[inline(always)]
    fn check(
        &self,
        equation: Equation,
        values: &[usize],
        left: usize,
        right: usize,
    ) -> Option<Violation> {
        if left == right {
            return None;
        }
        let factor = |x: usize| (x != self.one).then_some(Element(x as u16));
        Some(Violation {
            equation,
            values: values.iter().copied().map(factor).collect(),
            sides: [left, right].map(factor),
        })
    }

    pub(super) fn commutes(&self) -> Option<Violation> {
        let mut pairs = (0..self.generators).flat_map(|y| (0..y).map(move |x| (x, y)));
        pairs.find_map(|(x, y)| {
            self.check(Equation::Commute, &[x, y], self.times(x, y), self.times(y, x))
        })
    }

    pub(super) fn forgets(&self, budget: &mut Budget) -> Found {
        for s in self.idempotents() {
            budget.spend(4 * self.one * self.cost)?;
            let check =
                |x| self.check(Equation::Forget, &[s, x], self.times(self.times(s, x), s), s);
            if let Some(violation) = (0..self.one).find_map(check) {
                return Ok(Some(violation));
            }
        }
        Ok(None)
    }

    /// The three equations that together say `s^ω x y t^ω = s^ω y x t^ω`. Each has its own fooling set.
    pub(super) fn commutes_between_idempotents(&self, budget: &mut Budget) -> Found {
        let idempotents: Vec<_> = self.idempotents().collect();
        for &s in &idempotents {
            budget.spend(8 * self.one * self.cost)?;
            // Only `s · x` and `y · s` matter.
            let xs = (0..self.one).filter(|&x| self.times(s, x) == x);
            let ys: Vec<_> = (0..self.one).filter(|&y| self.times(y, s) == y).collect();
            for x in xs {
                budget.spend(4 * (idempotents.len() + 2 * ys.len()) * self.cost)?;
                let xs = self.times(x, s);
                let border = |&t: &usize| {
                    self.check(Equation::Border, &[s, x, t], self.times(xs, t), self.times(x, t))
                };
                let between = |&y: &usize| {
                    let apart = self.times(xs, y);
                    self.check(Equation::Adjacent, &[s, x, y], apart, self.times(x, y)).or_else(
                        || {
                            self.check(
                                Equation::CommuteLocally,
                                &[s, x, y],
                                apart,
                                self.times(self.times(s, y), xs),
                            )
                        },
                    )
                };
                if let Some(violation) =
                    idempotents.iter().find_map(border).or_else(|| ys.iter().find_map(between))
                {
                    return Ok(Some(violation));
                }
            }
        }
        Ok(None)
    }

    /// FL's equation, or that of FL ∨ Com.
    pub(super) fn erases_or_slides(&self, equation: Equation, budget: &mut Budget) -> Found {
        let neighbours =
            if equation == Equation::Erase { self.one..self.one + 1 } else { 0..self.generators };
        for x in 0..self.generators {
            let (lefts, rights) =
                (self.contexts(x, Side::Left, budget)?, self.contexts(x, Side::Right, budget)?);
            for (left, t) in
                lefts.iter().flat_map(|left| neighbours.clone().map(move |t| (left, t)))
            {
                budget.spend(8 * self.cost)?;
                let early = self.times(self.times(left.value, x), t);
                let late = if t == self.one {
                    left.value
                } else {
                    self.times(self.times(left.value, t), x)
                };
                if early == late {
                    continue;
                }
                budget.spend(4 * rights.len() * self.cost)?;
                for right in &rights {
                    let mut values = [x, left.seed, right.seed, left.more, t, right.more];
                    values[4] = if t == self.one { right.more } else { t };
                    let values = &values[..equation.variables().len()];
                    let violation = self.check(
                        equation,
                        values,
                        self.times(early, right.value),
                        self.times(late, right.value),
                    );
                    if violation.is_some() {
                        return Ok(violation);
                    }
                }
            }
        }
        Ok(None)
    }

    /// Every value of `(x y)^ω s`, or of `t (x z)^ω`.
    fn contexts(
        &self,
        x: usize,
        side: Side,
        budget: &mut Budget,
    ) -> Result<Vec<Context>, Exhausted> {
        let mut seen = vec![false; self.one + 1];
        let mut found = Vec::new();
        for seed in std::iter::once(self.one).chain(0..self.one) {
            budget.spend(4 * self.cost)?;
            let value = self.omega(self.times(x, seed), budget)?;
            if !std::mem::replace(&mut seen[value], true) {
                found.push(Context { value, seed, more: self.one });
            }
        }
        let grow = |value, letter| match side {
            Side::Left => self.times(value, letter),
            Side::Right => self.times(letter, value),
        };
        let mut done = 0;
        while let Some(&Context { value, seed, more }) = found.get(done) {
            budget.spend(2 * self.generators * self.cost)?;
            for letter in 0..self.generators {
                if !std::mem::replace(&mut seen[grow(value, letter)], true) {
                    found.push(Context {
                        value: grow(value, letter),
                        seed,
                        more: grow(more, letter),
                    });
                }
            }
            done += 1;
        }
        Ok(found)
    }
}
