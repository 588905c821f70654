//! What a procedural macro is given: `[path to the runtime] input`.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{Error, Result};

use crate::tokens::{is_word, open_fragments};

/// Comes before the path when a macro calls itself.
const AGAIN: &str = "again";

pub(crate) struct Call {
    /// The macro's name in the runtime's `__private`.
    name: &'static str,
    /// The path to the runtime crate.
    pub(crate) root: TokenStream,
    /// Whether the macro made this call itself.
    pub(crate) is_repeated: bool,
    pub(crate) input: TokenStream,
}

impl Call {
    pub(crate) fn read(name: &'static str, tokens: TokenStream) -> Result<Self> {
        let mut tokens = tokens.into_iter().peekable();
        let is_repeated = tokens.next_if(|token| is_word(token, AGAIN)).is_some();
        let Some(TokenTree::Group(root)) = tokens.next() else {
            return Err(Error::new(Span::call_site(), "call this macro through `ooo_runtime`"));
        };
        Ok(Self { name, root: root.stream(), is_repeated, input: open_fragments(tokens.collect()) })
    }

    /// A call to the same macro, which can stand as an item or as a statement.
    pub(crate) fn repeat(&self, input: &TokenStream) -> TokenStream {
        let root = &self.root;
        let name = format_ident!("{}", self.name);
        let again = format_ident!("{AGAIN}");
        quote!(#root::__private::#name!(#again [#root] #input);)
    }
}
