//! What every other folder may use: the error, the public traits, and the snapshots' envelope.

mod error;
mod length;
mod regime;
#[cfg(feature = "serde")]
pub(crate) mod serde;
pub(crate) mod snapshot;
mod traits;

pub use error::Error;
pub(crate) use length::{LONGEST_WORD, longer_by};
pub use regime::Regime;
pub use traits::{Evaluator, Merge, Sealed};
