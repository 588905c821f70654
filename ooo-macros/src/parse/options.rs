//! What every list of options has in common: `flag, name = value`.

use proc_macro2::Span;
use syn::parse::ParseStream;
use syn::{Error, Ident, LitInt, Result, Token};

use super::choices::one_of;

/// The options of one macro.
pub(super) struct Known {
    /// Those that take no value.
    pub(super) flags: &'static [&'static str],
    pub(super) valued: &'static [&'static str],
}

/// Each option that has been given, and where its value is.
#[derive(Default)]
pub(super) struct Given(Vec<(Ident, Span)>);

impl Given {
    /// Reads options with commas between them, to the end of the input. `take` is called with each
    /// one's name, and reads its value if it has one.
    pub(super) fn read(
        &mut self,
        input: ParseStream,
        known: &Known,
        mut take: impl FnMut(&str) -> Result<()>,
    ) -> Result<()> {
        while !input.is_empty() {
            let name = self.read_name(input, known)?;
            let span = read_equals(input, &name, known)?;
            take(&name.to_string())?;
            self.0.push((name, span));
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }

    /// The first that has one of these names.
    pub(super) fn find(&self, names: &[&str]) -> Option<&(Ident, Span)> {
        self.0.iter().find(|(given, _)| is_among(given, names))
    }

    fn read_name(&self, input: ParseStream, known: &Known) -> Result<Ident> {
        let names = [known.flags, known.valued].concat();
        let expected = format!("expected {}", one_of(&names));
        let name: Ident = input.parse().map_err(|error| Error::new(error.span(), &expected))?;
        if !is_among(&name, &names) {
            return Err(Error::new(name.span(), format!("unknown option `{name}`: {expected}")));
        }
        if self.0.iter().any(|(earlier, _)| *earlier == name) {
            return Err(Error::new(name.span(), format!("`{name}` is given twice")));
        }
        Ok(name)
    }
}

fn is_among(name: &Ident, names: &[&str]) -> bool {
    names.iter().any(|known| name == known)
}

/// Reads the `=` of an option that takes a value. Gives the place of the value, or else of the name.
fn read_equals(input: ParseStream, name: &Ident, known: &Known) -> Result<Span> {
    let has_value = input.parse::<Option<Token![=]>>()?.is_some();
    let span = if has_value { input.span() } else { name.span() };
    match (is_among(name, known.flags), has_value) {
        (true, true) => Err(Error::new(span, format!("`{name}` takes no value"))),
        (false, false) => {
            Err(Error::new(span, format!("`{name}` needs a value, as in `{name} = ...`")))
        }
        _ => Ok(span),
    }
}

/// The value of the option `name`. One that is too large to read is `u64::MAX`.
pub(super) fn whole_number(input: ParseStream, name: &str) -> Result<u64> {
    let message = format!("`{name}` must be a whole number, written as one literal");
    let error = Error::new(input.span(), message);
    let Ok(number) = input.parse::<LitInt>() else { return Err(error) };
    let stands_alone = input.is_empty() || input.peek(Token![,]);
    if !stands_alone || number.base10_digits().starts_with('-') {
        return Err(error);
    }
    Ok(number.base10_parse().unwrap_or(u64::MAX))
}
