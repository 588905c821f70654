//! A machine's tables, its products, and the kernels that fold letters into them. Nothing here
//! knows of declarations, so it is compiled once.

pub(crate) mod fold;
mod hints;
mod product;
mod tables;

pub use hints::{Hints, Shuffles, shuffles_len};
pub use product::Cells;
pub(crate) use tables::{
    ByteSet, Entry, OUTSIDE, START, State, bits_for, contains, entries, entry,
};
pub use tables::{Machine, Table};
