//! The syntactic semigroup or monoid of a pattern, as a table.

use super::{Pattern, PatternError, SYMBOL_LIMIT, Table};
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
        let too_large = |size| PatternError::TooManyElements { size };
        let semigroup = Semigroup::of(&machine).ok_or(too_large(None))?;
        let neutral = semigroup.neutral();

        // `None` is the empty word, which in a monoid stands for the neutral element too.
        let is_monoid = structure == Structure::Monoid;
        let shortest =
            |element: Element| Some(element).filter(|_| !is_monoid || Some(element) != neutral);
        let nonempty = semigroup.elements().filter_map(shortest).map(Some);
        let order: Vec<_> = is_monoid.then_some(None).into_iter().chain(nonempty).collect();
        if order.len() > SYMBOL_LIMIT {
            return Err(too_large(Some(order.len())));
        }
        let index = |element: Option<Element>| {
            order.partition_point(|&other| other < element.and_then(shortest)) as u8
        };

        let table = semigroup.table();
        let times = |x: Option<Element>, y: Option<Element>| match (x, y) {
            (Some(x), Some(y)) => Some(table[x.index() * semigroup.size() + y.index()]),
            _ => x.or(y),
        };
        let products =
            order.iter().flat_map(|&x| order.iter().map(move |&y| index(times(x, y)))).collect();
        let spell = |element| {
            semigroup
                .word(element)
                .into_iter()
                .filter_map(|class| machine.letters(class).next())
                .collect()
        };
        let words: Vec<Vec<u8>> =
            order.iter().map(|element| element.map_or_else(Vec::new, spell)).collect();
        let names = words.iter().map(|word| format!("[{}]", word.escape_ascii())).collect();
        Ok(Self {
            table: Table { names, products },
            words,
            element_of: (0..=u8::MAX)
                .map(|byte| Some(index(Some(machine.class_of(byte)?.into()))))
                .collect(),
            empty: (is_monoid || neutral.is_some()).then(|| index(neutral)),
        })
    }
}
