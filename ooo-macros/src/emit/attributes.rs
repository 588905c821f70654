//! Which of the caller's attributes go where.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Path, Token};

use crate::parse::Item;

/// What the parts of one declaration have in common.
pub(super) struct Shared {
    /// Every `cfg`. The parts refer to one another, so all of them exist or none does.
    pub(super) conditions: TokenStream,
    is_deprecated: bool,
}

impl Shared {
    pub(super) fn of<'a>(items: impl IntoIterator<Item = &'a Item>) -> Self {
        let mut shared = Self { conditions: TokenStream::new(), is_deprecated: false };
        let mut seen = std::collections::HashSet::new();
        for item in items {
            let conditions = item.attributes_named("cfg").map(ToTokens::to_token_stream);
            shared.conditions.extend(conditions.filter(|cfg| seen.insert(cfg.to_string())));
            shared.is_deprecated |= item.attributes_named("deprecated").next().is_some();
        }
        shared
    }

    /// Keeps the names in `body` to itself.
    pub(super) fn scope(&self, body: &TokenStream) -> TokenStream {
        let conditions = &self.conditions;
        // Only where it is needed, because an `allow` collides with a `forbid`.
        let own_use = self.is_deprecated.then(|| quote!(#[allow(deprecated)]));
        quote! {
            #conditions
            #own_use
            const _: () = { #body };
        }
    }
}

/// The item's attributes, without `cfg` and without derives of the traits that it is `given`
/// anyway. It gets `default` if it has no documentation, for `deny(missing_docs)`.
pub(super) fn own(item: &Item, default: &str, given: &[&str]) -> TokenStream {
    let is_documented =
        item.attributes_named("doc").any(|doc| matches!(doc.meta, Meta::NameValue(_)));
    let default = (!is_documented).then(|| quote!(#[doc = #default]));
    let attributes = item.attributes.iter().filter(|attribute| !attribute.path().is_ident("cfg"));
    let attributes = attributes.map(|attribute| {
        other_derives(attribute, given).unwrap_or_else(|| attribute.to_token_stream())
    });
    quote!(#default #(#attributes)*)
}

/// What is left of a `derive`; `None` for any other attribute.
fn other_derives(attribute: &Attribute, given: &[&str]) -> Option<TokenStream> {
    let list = attribute.meta.require_list().ok().filter(|list| list.path.is_ident("derive"))?;
    let paths = list.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated).ok()?;
    let is_given = |path: &Path| {
        let names: Vec<_> = path.segments.iter().map(|part| part.ident.to_string()).collect();
        match names.as_slice() {
            [name] => given.contains(&name.as_str()),
            [root, .., name] => (root == "core" || root == "std") && given.contains(&name.as_str()),
            [] => false,
        }
    };
    let others: Vec<_> = paths.iter().filter(|path| !is_given(path)).collect();
    Some(if others.is_empty() { TokenStream::new() } else { quote!(#[derive(#(#others),*)]) })
}
