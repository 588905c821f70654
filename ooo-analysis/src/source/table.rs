//! A semigroup given by its multiplication table.

use std::fmt;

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
        let rows: Vec<_> = table.rows().collect();
        for (x, times_x) in rows.iter().enumerate() {
            for (y, times_y) in rows.iter().enumerate() {
                let times_xy = rows[usize::from(times_x[y])];
                let mut z = 0;
                while z < times_y.len() && times_xy[z] == times_x[times_y[z] as usize] {
                    z += 1;
                }
                if z < times_y.len() {
                    let triple = [x, y, z];
                    let [left, right] = [times_xy[z], times_x[usize::from(times_y[z])]]
                        .map(|i| &table.names[usize::from(i)]);
                    let [x, y, z] = triple.map(|index| &table.names[index]);
                    let message = format!(
                        "the table is not associative: ({x} · {y}) · {z} = {left}, but {x} · ({y} · {z}) = {right}"
                    );
                    return Err(NotAssociative { triple, message });
                }
            }
        }
        Ok(table)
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
        let times = |x: usize, y: usize| usize::from(self.products[x * size + y]);
        (0..size)
            .find(|&e| (0..size).all(|x| times(e, x) == x && times(x, e) == x))
            .map(|e| e as u8)
    }
}
