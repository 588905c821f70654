//! The paper's fooling sets for evaluating a semigroup, made of the elements that break an equation.
//! Here every element is a letter, so a free position can stand for any word.

use super::{FoolingSet, Shape};
use crate::machine::Class;
use crate::semigroup::{Element, Semigroup};
use crate::varieties::{Equation, Membership, Varieties, Variety, Violation};

/// The strongest of the paper's bounds for a table, if any applies.
pub(crate) fn from_equations(semigroup: &Semigroup, varieties: &Varieties) -> Option<FoolingSet> {
    let letter = |element: Element| Class(element.0 as u8);
    let family =
        |shape, codes, spacing| FoolingSet { shape, codes, lead: 1, gap: 1, trail: 1, spacing };

    if let (Some(one), Membership::Broken(violation)) =
        (semigroup.neutral(), varieties.membership(Variety::FlJoinCom))
    {
        let (x, one) = (letter(violation.values[0]?), letter(one));
        return Some(family(Shape::Choice, [vec![x, one], vec![one, x]], 1));
    }
    let Membership::Broken(Violation { equation, values, .. }) =
        varieties.membership(Variety::LiJoinCom)
    else {
        return None;
    };
    let (s, x, last) = (values[0]?, values[1]?, values[2]?);
    Some(if *equation == Equation::Border {
        // Between two members' steps, s and t alternate. The paper's one witness overlooks that;
        // with the steps an idempotent power of s·t apart, filling with s or else with t works.
        let both = semigroup.multiply(s, last);
        let powers =
            std::iter::successors(Some(both), |&power| Some(semigroup.multiply(power, both)));
        let spacing =
            1 + powers.take_while(|&power| semigroup.multiply(power, power) != power).count();
        family(Shape::Step, [vec![letter(s)], vec![letter(last)]], spacing)
    } else {
        let spike = if *equation == Equation::Adjacent { x } else { semigroup.multiply(x, s) };
        family(Shape::Spike, [vec![letter(s)], vec![letter(spike)]], 1)
    })
}
