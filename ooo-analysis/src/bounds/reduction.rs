//! The words that prove Ω(√n). docs/theory.md has the proof, and uses the same names.

use crate::machine::Class;

/// Words with which a machine holds one bit, hands it over, and takes another.
///
/// Let q be the state after `lead`, and let `e` and `f` be the idempotent powers of `u` and `v`.
/// The bit is whether `u g v f` or `v g u f` follows q. After either, `y` leads back to q, and `e`
/// and then `suffix` give an answer that tells which it was.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// Leads from the start to q.
    pub lead: Vec<Class>,
    /// What fills the word after the row that is asked about.
    pub u: Vec<Class>,
    /// What fills a row after the cell that is asked about. It is as long as `u`.
    pub v: Vec<Class>,
    /// What lies between the two. The length of `u` divides its length.
    pub g: Vec<Class>,
    /// Forgets the bit.
    pub y: Vec<Class>,
    /// The least power of `u` that acts like its own square.
    pub e: Vec<Class>,
    /// The least power of `v` that acts like its own square.
    pub f: Vec<Class>,
    /// Tells the bit after `e`.
    pub suffix: Vec<Class>,
    /// Whether all this is said of the machine that reads words from their end.
    pub is_reversed: bool,
}

impl Reduction {
    /// The shortest whole word for each value of the bit, in the order of its positions.
    pub fn examples(&self) -> [Vec<Class>; 2] {
        let Self { lead, u, v, g, e, f, suffix, .. } = self;
        [(u, v), (v, u)].map(|(first, second)| {
            let parts: [&[Class]; 7] = [lead, first, g, second, f, e, suffix];
            self.in_order(&parts.concat())
        })
    }

    /// One of these words, in the order of its positions.
    pub fn in_order(&self, word: &[Class]) -> Vec<Class> {
        let mut word = word.to_vec();
        if self.is_reversed {
            word.reverse();
        }
        word
    }
}
