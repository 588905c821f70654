//! What every other folder may use: the error, the public traits, and the snapshots' envelope.

mod error;
mod regime;
#[cfg(feature = "serde")]
pub(crate) mod serde;
pub(crate) mod snapshot;
mod traits;

pub use error::Error;
pub use regime::Regime;
pub use traits::{Evaluator, Merge, Sealed};
