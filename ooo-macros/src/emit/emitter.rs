//! What every part of an expansion is written with, and how the parts are put together.

use proc_macro2::TokenStream;
use quote::quote;

use super::attributes::allow_own_use;
use crate::parse::Item;

pub(crate) struct Emitter {
    /// The path to the runtime crate.
    pub(crate) root: TokenStream,
}

/// One declared type.
pub(super) struct Part {
    /// The struct or enum.
    pub(super) definition: TokenStream,
    /// Its methods, and the tables and constants that they need.
    pub(super) methods: TokenStream,
}

/// The definitions, and then all methods in a scope that keeps its names to itself. `items` are the
/// types and variants as they were written.
pub(super) fn assemble<'a>(
    items: impl IntoIterator<Item = &'a Item>,
    parts: &[Part],
) -> TokenStream {
    let definitions = parts.iter().map(|part| &part.definition);
    let methods = parts.iter().map(|part| &part.methods);
    let own_use = allow_own_use(items);
    quote! {
        #(#definitions)*
        #own_use
        const _: () = { #(#methods)* };
    }
}
