//! What the classes share: arguments, errors, locking, and their common methods.

pub mod chunk;
pub mod errors;
mod guarded;
pub mod methods;
mod number;
mod origin;
mod patterns;

pub use chunk::Chunk;
pub use guarded::{Guarded, Work};
pub use number::{Limit, Position};
pub use origin::Origin;
pub use patterns::{Patterns, Text};
