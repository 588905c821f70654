//! The paper's fooling sets for evaluating a semigroup, made of the elements that break an equation.
//! Here every element is a letter, so a free position can stand for any word.

use super::family::{FoolingSet, Shape};
use crate::machine::Class;
use crate::semigroup::{Element, Semigroup};
use crate::varieties::{Equation, Membership, Varieties, Variety};

/// The strongest of the paper's bounds for a table, if any applies.
pub(crate) fn from_equations(semigroup: &Semigroup, varieties: &Varieties) -> Option<FoolingSet> {
    if let Some(one) = semigroup.neutral()
        && let Membership::Broken(violation) = varieties.membership(Variety::FlJoinCom)
    {
        let x = violation.value('x')?;
        return Some(family(Shape::Choice, [&[x, one], &[one, x]]));
    }
    let Membership::Broken(violation) = varieties.membership(Variety::LiJoinCom) else {
        return None;
    };
    let s = violation.value('s')?;
    let x = violation.value('x')?;
    Some(match violation.equation {
        Equation::Border => {
            // Between two members' steps, s and t alternate. The paper's one witness overlooks that;
            // with the steps an idempotent power of s·t apart, filling with s or else with t works.
            let t = violation.value('t')?;
            let spacing = idempotent_exponent(semigroup, semigroup.multiply(s, t));
            FoolingSet { spacing, ..family(Shape::Step, [&[s], &[t]]) }
        }
        Equation::Adjacent => family(Shape::Spike, [&[s], &[x]]),
        _ => family(Shape::Spike, [&[s], &[semigroup.multiply(x, s)]]),
    })
}

/// A family with one free position on either side of each letter.
fn family(shape: Shape, codes: [&[Element]; 2]) -> FoolingSet {
    let codes = codes.map(|code| code.iter().map(|element| Class(element.0 as u8)).collect());
    FoolingSet { shape, codes, lead: 1, gap: 1, trail: 1, spacing: 1 }
}

/// The least n for which `x^n` equals its own square.
fn idempotent_exponent(semigroup: &Semigroup, x: Element) -> usize {
    let mut power = x;
    let mut exponent = 1;
    while semigroup.multiply(power, power) != power {
        power = semigroup.multiply(power, x);
        exponent += 1;
    }
    exponent
}
