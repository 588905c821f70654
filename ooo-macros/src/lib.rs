//! The procedural macros of `ooo-runtime`, which documents and re-exports them: depend on that.
//!
//! Syntax comes in and tokens go out. `conditions` has the compiler settle each `cfg`, `parse`
//! reads and validates a declaration, `ooo-analysis` does the mathematics, and `emit`, which cannot
//! fail, writes tables and constants.

mod call;
mod conditions;
mod emit;
mod expand;
mod parse;
mod stand_in;
#[cfg(test)]
mod tests;
mod tokens;

use proc_macro::TokenStream;

use expand::Macro;

/// See `ooo_runtime::language!`.
#[proc_macro]
pub fn language(input: TokenStream) -> TokenStream {
    Macro::Language.expand(input.into()).into()
}

/// See `ooo_runtime::semigroup!`.
#[proc_macro]
pub fn semigroup(input: TokenStream) -> TokenStream {
    Macro::Semigroup.expand(input.into()).into()
}

/// See `ooo_runtime::machine!`.
#[proc_macro]
pub fn machine(input: TokenStream) -> TokenStream {
    Macro::Machine.expand(input.into()).into()
}

/// See `ooo_runtime::patterns!`.
#[proc_macro]
pub fn patterns(input: TokenStream) -> TokenStream {
    Macro::Patterns.expand(input.into()).into()
}
