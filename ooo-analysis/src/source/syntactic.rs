//! The syntactic semigroup or monoid of a pattern, as a table.

use super::error::PatternError;
use super::pattern::Pattern;
use super::table::{SYMBOL_LIMIT, Table};
use crate::machine::Machine;
use crate::semigroup::{Element, Semigroup};

/// Whether the empty word has an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    /// The classes of non-empty words.
    Semigroup,
    /// The classes of all words.
    Monoid,
}

/// A pattern's words, up to what any context can tell apart. Elements are in order of shortest word.
#[derive(Clone, Debug)]
pub struct Syntactic {
    /// The products. Each element is named by its shortest word, in brackets.
    pub table: Table,
    /// Each element's shortest word.
    pub words: Vec<Vec<u8>>,
    /// The element of each byte in the alphabet.
    pub element_of: Vec<Option<u8>>,
    /// The element that the empty word acts like.
    pub empty: Option<u8>,
}

impl Syntactic {
    /// Enumerates the elements, of which there may be 256.
    pub fn new(pattern: &Pattern, structure: Structure) -> Result<Self, PatternError> {
        let machine = pattern.machine()?;
        let semigroup =
            Semigroup::of(&machine).ok_or(PatternError::TooManyElements { size: None })?;
        let numbering = Numbering::new(&semigroup, structure);
        let size = numbering.members.len();
        if size > SYMBOL_LIMIT {
            return Err(PatternError::TooManyElements { size: Some(size) });
        }

        let words: Vec<_> =
            numbering.members.iter().map(|&member| spell(&machine, &semigroup, member)).collect();
        let names = words.iter().map(|word| format!("[{}]", word.escape_ascii())).collect();
        let element_of = |byte| Some(numbering.index(Some(machine.class_of(byte)?.into())));
        let empty = match structure {
            Structure::Monoid => Some(numbering.index(None)),
            Structure::Semigroup => {
                semigroup.neutral().map(|neutral| numbering.index(Some(neutral)))
            }
        };
        Ok(Self {
            table: Table { names, products: numbering.products(&semigroup) },
            words,
            element_of: (0..=u8::MAX).map(element_of).collect(),
            empty,
        })
    }
}

/// An element of the semigroup, or `None` for the empty word.
type Member = Option<Element>;

/// The table's elements, in order of shortest word.
struct Numbering {
    members: Vec<Member>,
    /// In a monoid, the element that the empty word stands for too.
    like_empty: Option<Element>,
}

impl Numbering {
    fn new(semigroup: &Semigroup, structure: Structure) -> Self {
        let mut members = Vec::new();
        let mut like_empty = None;
        if structure == Structure::Monoid {
            members.push(None);
            like_empty = semigroup.neutral();
        }
        members.extend(semigroup.elements().map(Some).filter(|&member| member != like_empty));
        Self { members, like_empty }
    }

    fn index(&self, member: Member) -> u8 {
        let shortest = if member == self.like_empty { None } else { member };
        self.members.partition_point(|&other| other < shortest) as u8
    }

    fn products(&self, semigroup: &Semigroup) -> Vec<u8> {
        let table = semigroup.table();
        let mut products = Vec::new();
        for &x in &self.members {
            for &y in &self.members {
                let product = match (x, y) {
                    (Some(x), Some(y)) => Some(table[x.index() * semigroup.size() + y.index()]),
                    _ => x.or(y),
                };
                products.push(self.index(product));
            }
        }
        products
    }
}

/// The member's shortest word, with the smallest letter of each class.
fn spell(machine: &Machine, semigroup: &Semigroup, member: Member) -> Vec<u8> {
    let word = member.map_or_else(Vec::new, |element| semigroup.word(element));
    word.into_iter().filter_map(|class| machine.letters(class).next()).collect()
}
