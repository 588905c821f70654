//! A semigroup given by its multiplication table.

use std::fmt;

/// The most elements of a table, and the most states or events of a `machine!`.
pub const SYMBOL_LIMIT: usize = 256;

/// An associative multiplication table of 1 to 256 elements.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) names: Vec<String>,
    pub(super) products: Vec<u8>,
}

/// Three elements whose product depends on the brackets.
#[derive(Clone, Debug)]
pub struct NotAssociative {
    /// The indices of `x`, `y` and `z`.
    pub triple: [usize; 3],
    message: String,
}

impl fmt::Display for NotAssociative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for NotAssociative {}

impl Table {
    /// Checks a square table of indices into `names`, with `x · y` in row `x`.
    pub fn new(names: Vec<String>, products: Vec<u8>) -> Result<Self, NotAssociative> {
        let table = Self { names, products };
        let Some(triple @ [x, y, z]) = table.first_unassociative_triple() else { return Ok(table) };
        let left = &table.names[table.times(table.times(x, y), z)];
        let right = &table.names[table.times(x, table.times(y, z))];
        let [x, y, z] = triple.map(|index| &table.names[index]);
        let message = format!(
            "the table is not associative: ({x} · {y}) · {z} = {left}, but {x} · ({y} · {z}) = {right}"
        );
        Err(NotAssociative { triple, message })
    }

    fn first_unassociative_triple(&self) -> Option<[usize; 3]> {
        let rows: Vec<_> = self.rows().collect();
        for (x, &times_x) in rows.iter().enumerate() {
            for (y, &times_y) in rows.iter().enumerate() {
                let times_xy = rows[usize::from(times_x[y])];
                // This runs 2²⁴ times for the largest table, and unoptimised a `for` is far slower.
                let mut z = 0;
                while z < times_y.len() {
                    if times_xy[z] != times_x[times_y[z] as usize] {
                        return Some([x, y, z]);
                    }
                    z += 1;
                }
            }
        }
        None
    }

    fn times(&self, x: usize, y: usize) -> usize {
        self.products[x * self.names.len() + y].into()
    }

    /// The elements' names.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The whole table, row by row.
    pub fn products(&self) -> &[u8] {
        &self.products
    }

    pub(super) fn rows(&self) -> std::slice::Chunks<'_, u8> {
        self.products.chunks(self.names.len())
    }

    /// The element that changes no other, on either side.
    pub fn identity(&self) -> Option<u8> {
        let size = self.names.len();
        let is_identity =
            |&e: &usize| (0..size).all(|x| self.times(e, x) == x && self.times(x, e) == x);
        (0..size).find(is_identity).map(|e| e as u8)
    }
}
