//! What every other folder may use: the errors, the public traits, and the snapshots' envelope.

#[cfg(feature = "compile")]
mod build_error;
mod error;
mod length;
mod regime;
#[cfg(feature = "serde")]
pub(crate) mod serde;
pub(crate) mod snapshot;
mod traits;

#[cfg(feature = "compile")]
pub use build_error::BuildError;
pub use error::Error;
pub(crate) use length::{LONGEST_WORD, longer_by};
pub use regime::Regime;
pub use traits::{Evaluator, Merge, Sealed};
