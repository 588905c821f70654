//! A pattern literal.

use ooo_analysis::{Pattern, PatternError};
use proc_macro2::Span;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Expr, Lit, Result};

use super::Settings;

pub(crate) struct PatternLiteral {
    pattern: Pattern,
    span: Span,
}

impl Parse for PatternLiteral {
    fn parse(input: ParseStream) -> Result<Self> {
        let expected = |error: Error| {
            Error::new(error.span(), "expected a pattern: a string or a byte string")
        };
        let mut expression: Expr = input.parse().map_err(expected)?;
        while let Expr::Group(group) = expression {
            expression = *group.expr;
        }
        let Expr::Lit(literal) = expression else {
            let message = "only a literal can be read here: a macro sees neither a constant's value nor what another macro gives";
            return Err(Error::new_spanned(expression, message));
        };
        let pattern = match &literal.lit {
            Lit::Str(text) if text.suffix().is_empty() => Pattern::new(&text.value()),
            Lit::ByteStr(bytes) if bytes.suffix().is_empty() => Pattern::from_bytes(&bytes.value()),
            other => return Err(expected(Error::new(other.span(), ""))),
        };
        Ok(Self { pattern, span: literal.lit.span() })
    }
}

impl PatternLiteral {
    /// Gives `build` the pattern with its options, and puts a failure on the literal.
    pub(crate) fn read<T>(
        &self,
        settings: &Settings,
        build: impl FnOnce(&Pattern) -> std::result::Result<T, PatternError>,
    ) -> Result<T> {
        let pattern = Pattern {
            search: settings.search,
            alphabet: settings.alphabet.clone(),
            ..self.pattern.clone()
        };
        build(&pattern).map_err(|error| Error::new(self.span, error))
    }
}
