//! Languages, machines and semigroups.

mod alphabet;
mod compiled;
mod evaluator;
mod integers;
mod kind;
mod methods;
mod options;
mod part;
mod stream;

pub use alphabet::Alphabet;
pub use compiled::CompiledDeclaration;
pub use evaluator::Evaluator;
pub use part::Part;
pub use stream::Stream;
