//! The semigroup's egg-box diagram, for Graphviz.
//!
//! Each box holds elements that generate the same two-sided ideal. Those in a row generate the
//! same right ideal, and those in a column the same left ideal. A star marks an idempotent and
//! shades its cell, and arrows lead down to smaller ideals.

use std::collections::BTreeSet;

use ooo_analysis::{Element, Semigroup, Source};

use super::dot::escape;

type Ideal = BTreeSet<Element>;

/// Groups elements with equal ideals, in order of first member.
fn group(elements: &[Element], ideals: &[Ideal]) -> Vec<Vec<Element>> {
    let mut groups: Vec<Vec<Element>> = Vec::new();
    for &element in elements {
        match groups.iter_mut().find(|group| ideals[group[0].index()] == ideals[element.index()]) {
            Some(group) => group.push(element),
            None => groups.push(vec![element]),
        }
    }
    groups
}

pub fn draw(source: &Source, semigroup: &Semigroup) -> String {
    let elements: Vec<_> = semigroup.elements().collect();
    let ideals = |times: &dyn Fn(Element, Element) -> Element| -> Vec<Ideal> {
        elements
            .iter()
            .map(|&x| elements.iter().map(|&y| times(x, y)).chain([x]).collect())
            .collect()
    };
    let (right, left) =
        (ideals(&|x, y| semigroup.multiply(x, y)), ideals(&|x, y| semigroup.multiply(y, x)));
    let both: Vec<Ideal> = right
        .iter()
        .map(|ideal| ideal.iter().flat_map(|x| &left[x.index()]).copied().collect())
        .collect();

    let boxes = group(&elements, &both);
    let is_above = |upper: &[Element], lower: &[Element]| {
        upper != lower && both[upper[0].index()].contains(&lower[0])
    };
    let mut lines = vec!["node [shape=plain, fontname=monospace];".to_owned()];
    for members in &boxes {
        let columns = group(members, &left);
        let row = |row: &Vec<Element>| {
            format!(
                "<tr>{}</tr>",
                columns
                    .iter()
                    .map(|column| cell(source, semigroup, row, column))
                    .collect::<String>()
            )
        };
        let rows: String = group(members, &right).iter().map(row).collect();
        lines.push(format!(r#"{} [label=<<table border="0" cellborder="1" cellspacing="0" cellpadding="6">{rows}</table>>];"#, members[0].0));

        let below: Vec<_> = boxes.iter().filter(|lower| is_above(members, lower)).collect();
        let next =
            below.iter().filter(|lower| !below.iter().any(|between| is_above(between, lower)));
        lines.extend(next.map(|lower| format!("{} -> {};", members[0].0, lower[0].0)));
    }
    format!("digraph egg_box {{\n  {}\n}}", lines.join("\n  "))
}

/// The elements that a row and a column share.
fn cell(source: &Source, semigroup: &Semigroup, row: &[Element], column: &[Element]) -> String {
    let is_idempotent = |&x: &Element| semigroup.multiply(x, x) == x;
    let name = |x: &Element| {
        format!(
            "{}{}",
            if is_idempotent(x) { "★" } else { "" },
            escape(&source.word_name(&semigroup.word(*x)))
        )
    };
    let members: Vec<_> = row.iter().copied().filter(|x| column.contains(x)).collect();
    let colour = if members.iter().any(is_idempotent) { "lightgray" } else { "white" };
    format!(
        r#"<td bgcolor="{colour}">{}</td>"#,
        members.iter().map(name).collect::<Vec<_>>().join("<br/>")
    )
}
