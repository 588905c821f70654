//! Which of the caller's attributes go where.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Path, Token};

use crate::parse::Item;

/// Lets a declaration's own methods use its deprecated parts. It is there only where it is needed,
/// because an `allow` collides with a `forbid`.
pub(super) fn allow_own_use<'a>(items: impl IntoIterator<Item = &'a Item>) -> TokenStream {
    let is_deprecated = |item: &Item| item.attributes_named("deprecated").next().is_some();
    if items.into_iter().any(is_deprecated) { quote!(#[allow(deprecated)]) } else { quote!() }
}

/// The item's attributes, without derives of the traits that it is `given` anyway. It gets
/// `default` if it has no documentation, for `deny(missing_docs)`.
pub(super) fn own(item: &Item, default: &str, given: &[&str]) -> TokenStream {
    let is_documented =
        item.attributes_named("doc").any(|doc| matches!(doc.meta, Meta::NameValue(_)));
    let default = if is_documented { quote!() } else { quote!(#[doc = #default]) };
    let attributes = item.attributes.iter().map(|attribute| {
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
