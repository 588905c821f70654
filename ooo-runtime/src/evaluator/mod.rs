//! Evaluators: a summary of a word of known length, in which each position comes once.

pub(crate) mod buffer;
mod guard;
mod packing;
mod snapshot;
pub(crate) mod storage;
pub(crate) mod strategy;
pub(crate) mod summary;

pub use strategy::{NamesStrategy, Plan, Planned};
