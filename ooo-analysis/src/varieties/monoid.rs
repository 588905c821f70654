//! Searches a monoid for values that break each equation.

use std::cell::Cell;

use super::equation::{Equation, Violation};
use crate::budget::{Budget, Exhausted};
use crate::machine::Machine;
use crate::semigroup::{Element, Semigroup};

/// What a search for values that break an equation comes to.
pub(super) type Found = Result<Option<Violation>, Exhausted>;

/// The products that are paid for one check of an equation.
const CHECK: usize = 4;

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
        let has_table = semigroup.has_table();
        Self {
            semigroup,
            table: if has_table { semigroup.table().into() } else { Box::default() },
            generators: machine.class_count(),
            one: semigroup.size(),
            cost: if has_table { 1 } else { 2 * longest },
            omega: vec![Cell::new(None); semigroup.size() + 1],
        }
    }

    /// Pays for about this many products.
    #[inline(always)]
    fn pay(&self, products: usize, budget: &mut Budget) -> Result<(), Exhausted> {
        budget.spend(products * self.cost)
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
        if let Some(known) = self.omega[x].get() {
            return Ok(known);
        }
        let mut power = x;
        while self.times(power, power) != power {
            self.pay(CHECK, budget)?;
            power = self.times(power, x);
        }
        self.omega[x].set(Some(power));
        Ok(power)
    }

    fn idempotents(&self) -> impl Iterator<Item = usize> {
        (0..self.one).filter(|&x| self.times(x, x) == x)
    }

    fn violation(&self, equation: Equation, values: &[usize], sides: [usize; 2]) -> Violation {
        let factor = |x: usize| if x == self.one { None } else { Some(Element(x as u16)) };
        Violation {
            equation,
            values: values.iter().copied().map(factor).collect(),
            sides: sides.map(factor),
        }
    }

    pub(super) fn commutes(&self) -> Option<Violation> {
        for y in 0..self.generators {
            for x in 0..y {
                let xy = self.times(x, y);
                let yx = self.times(y, x);
                if xy != yx {
                    return Some(self.violation(Equation::Commute, &[x, y], [xy, yx]));
                }
            }
        }
        None
    }

    pub(super) fn forgets(&self, budget: &mut Budget) -> Found {
        for s in self.idempotents() {
            self.pay(CHECK * self.one, budget)?;
            for x in 0..self.one {
                let sxs = self.times(self.times(s, x), s);
                if sxs != s {
                    return Ok(Some(self.violation(Equation::Forget, &[s, x], [sxs, s])));
                }
            }
        }
        Ok(None)
    }

    /// The three equations that together say `s^ω x y t^ω = s^ω y x t^ω`. Each has its own fooling set.
    pub(super) fn commutes_between_idempotents(&self, budget: &mut Budget) -> Found {
        let idempotents: Vec<_> = self.idempotents().collect();
        for &s in &idempotents {
            self.pay(2 * CHECK * self.one, budget)?;
            // Only `s · x` and `y · s` matter.
            let xs = (0..self.one).filter(|&x| self.times(s, x) == x);
            let ys: Vec<_> = (0..self.one).filter(|&y| self.times(y, s) == y).collect();
            for x in xs {
                self.pay(CHECK * (idempotents.len() + 2 * ys.len()), budget)?;
                let violation =
                    self.at_border(s, x, &idempotents).or_else(|| self.between(s, x, &ys));
                if violation.is_some() {
                    return Ok(violation);
                }
            }
        }
        Ok(None)
    }

    /// The first of those equations, for an idempotent `s` and an `x` that equals `s · x`.
    fn at_border(&self, s: usize, x: usize, idempotents: &[usize]) -> Option<Violation> {
        let xs = self.times(x, s);
        for &t in idempotents {
            let xst = self.times(xs, t);
            let xt = self.times(x, t);
            if xst != xt {
                return Some(self.violation(Equation::Border, &[s, x, t], [xst, xt]));
            }
        }
        None
    }

    /// The other two, for each `y` that equals `y · s`.
    fn between(&self, s: usize, x: usize, ys: &[usize]) -> Option<Violation> {
        let xs = self.times(x, s);
        for &y in ys {
            let apart = self.times(xs, y);
            let adjacent = self.times(x, y);
            if apart != adjacent {
                return Some(self.violation(Equation::Adjacent, &[s, x, y], [apart, adjacent]));
            }
            let exchanged = self.times(self.times(s, y), xs);
            if apart != exchanged {
                let sides = [apart, exchanged];
                return Some(self.violation(Equation::CommuteLocally, &[s, x, y], sides));
            }
        }
        None
    }

    /// FL's equation, or that of FL ∨ Com.
    pub(super) fn erases_or_slides(&self, equation: Equation, budget: &mut Budget) -> Found {
        // Erasing has no letter beside `x`, and the identity takes its place.
        let neighbours =
            if equation == Equation::Erase { self.one..self.one + 1 } else { 0..self.generators };
        for x in 0..self.generators {
            let lefts = self.contexts(x, Side::Left, budget)?;
            let rights = self.contexts(x, Side::Right, budget)?;
            for left in &lefts {
                for t in neighbours.clone() {
                    if let Some(violation) = self.moves_x(x, t, left, &rights, budget)? {
                        return Ok(Some(violation));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Slides `x` past `t` after one left context, or erases it if `t` is the identity.
    #[inline(always)]
    fn moves_x(
        &self,
        x: usize,
        t: usize,
        left: &Context,
        rights: &[Context],
        budget: &mut Budget,
    ) -> Found {
        self.pay(2 * CHECK, budget)?;
        let erases = t == self.one;
        let before = self.times(self.times(left.value, x), t);
        let after = if erases { left.value } else { self.times(self.times(left.value, t), x) };
        if before == after {
            return Ok(None);
        }
        self.pay(CHECK * rights.len(), budget)?;
        for right in rights {
            let sides @ [unmoved, moved] =
                [self.times(before, right.value), self.times(after, right.value)];
            if unmoved == moved {
                continue;
            }
            return Ok(Some(if erases {
                let values = [x, left.seed, right.seed, left.more, right.more];
                self.violation(Equation::Erase, &values, sides)
            } else {
                let values = [x, left.seed, right.seed, left.more, t, right.more];
                self.violation(Equation::Slide, &values, sides)
            }));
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
            self.pay(CHECK, budget)?;
            let value = self.omega(self.times(x, seed), budget)?;
            if !seen[value] {
                seen[value] = true;
                found.push(Context { value, seed, more: self.one });
            }
        }
        let grow = |value, letter| match side {
            Side::Left => self.times(value, letter),
            Side::Right => self.times(letter, value),
        };
        let mut done = 0;
        while let Some(&Context { value, seed, more }) = found.get(done) {
            self.pay(2 * self.generators, budget)?;
            for letter in 0..self.generators {
                let value = grow(value, letter);
                if !seen[value] {
                    seen[value] = true;
                    found.push(Context { value, seed, more: grow(more, letter) });
                }
            }
            done += 1;
        }
        Ok(found)
    }
}
