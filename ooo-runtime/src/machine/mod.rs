//! A machine's tables, its products, and the kernels that fold letters into them. Nothing here
//! knows of declarations, so it is compiled once.

pub(crate) mod brief;
pub(crate) mod byte_set;
mod entry;
pub(crate) mod fold;
mod hints;
mod product;
mod shuffles;
mod steps;
mod tables;
pub(crate) mod weighted;

pub(crate) use byte_set::ByteSet;
pub(crate) use entry::{Entry, LETTERS, START, State, entries};
pub use hints::Hints;
pub(crate) use product::ELEMENT;
pub use product::{Cells, Room};
pub use shuffles::{Shuffles, shuffles_len};
pub use steps::Steps;
pub use tables::{Machine, Table};
pub(crate) use tables::{OUTSIDE, bits_for, entry};
pub use weighted::{Front, Trail, Weighted};
#[cfg(feature = "compile")]
pub(crate) use {entry::NARROW, shuffles::WIDE};
