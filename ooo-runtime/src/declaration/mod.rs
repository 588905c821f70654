//! What the runtime knows of one declaration.

mod abilities;
pub(crate) mod algebra;
mod checks;
mod contract;
mod folder;
pub(crate) mod symbol;
mod view;
mod weigher;

pub(crate) use abilities::decided_at;
pub use abilities::{HasCount, HasLocate, IsMachine};
pub(crate) use checks::{check_alphabet, check_len, check_range};
pub use contract::Declaration;
pub(crate) use folder::{ProductRoom, append, cells, fold};
pub use view::{AnyDeclaration, Inlined, View};
pub(crate) use view::{FrontOf, PieceOf, answer};
pub(crate) use weigher::WeightedRoom;
