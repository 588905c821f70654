//! The options: `search, alphabet = "ab", require = constant, strategy = runs, max_len = 100`.

use ooo_analysis::{Culprit, Options, Regime, Strategy};
use proc_macro2::Span;
use syn::parse::ParseStream;
use syn::{Error, Ident, Lit, LitInt, Result, Token};

use super::choices::one_of;

const NAMES: [&str; 5] = ["search", "alphabet", "require", "strategy", "max_len"];

#[derive(Default)]
pub(crate) struct Settings {
    pub(crate) options: Options,
    pub(super) search: bool,
    pub(super) alphabet: Option<Vec<u8>>,
    /// Each option given, and where its value is.
    given: Vec<(Ident, Span)>,
}

impl Settings {
    /// Reads options with commas between them, to the end of the input.
    pub(super) fn read(&mut self, input: ParseStream) -> Result<()> {
        while !input.is_empty() {
            let expected = format!("expected {}", one_of(NAMES));
            let name: Ident = input.parse().map_err(|error| Error::new(error.span(), &expected))?;
            if !NAMES.iter().any(|known| name == known) {
                return Err(Error::new(
                    name.span(),
                    format!("unknown option `{name}`: {expected}"),
                ));
            }
            if self.given.iter().any(|(earlier, _)| *earlier == name) {
                return Err(Error::new(name.span(), format!("`{name}` is given twice")));
            }
            let span = self.read_value(&name, input)?;
            self.given.push((name, span));
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }

    fn read_value(&mut self, name: &Ident, input: ParseStream) -> Result<Span> {
        let has_value = input.parse::<Option<Token![=]>>()?.is_some();
        let span = if has_value { input.span() } else { name.span() };
        match (name.to_string().as_str(), has_value) {
            ("search", false) => self.search = true,
            ("search", true) => return Err(Error::new(span, "`search` takes no value")),
            (_, false) => {
                return Err(Error::new(
                    span,
                    format!("`{name}` needs a value, as in `{name} = ...`"),
                ));
            }
            ("alphabet", _) => self.alphabet = Some(alphabet(input)?),
            ("require", _) => {
                self.options.require = Some(choice(input, &Regime::REQUIRABLE, Regime::name)?)
            }
            ("strategy", _) => {
                self.options.strategy = Some(choice(input, &Strategy::ALL, Strategy::name)?)
            }
            _ => self.options.max_len = Some(max_len(input)?),
        }
        Ok(span)
    }

    /// Where to report an option that cannot be met.
    pub(crate) fn span_of(&self, culprit: Culprit) -> Span {
        let option = match culprit {
            Culprit::Require => "require",
            Culprit::Strategy => "strategy",
            Culprit::MaxLen => "max_len",
        };
        self.given
            .iter()
            .find(|(name, _)| name == option)
            .map_or_else(Span::call_site, |&(_, span)| span)
    }

    pub(super) fn forbid_pattern_options(&self) -> Result<()> {
        let found = self.given.iter().find(|(name, _)| name == "search" || name == "alphabet");
        match found {
            Some((name, _)) => {
                Err(Error::new(name.span(), format!("`{name}` applies only to a pattern")))
            }
            None => Ok(()),
        }
    }
}

fn choice<T: Copy>(input: ParseStream, choices: &[T], name: fn(T) -> &'static str) -> Result<T> {
    let span = input.span();
    if let Ok(word) = input.parse::<Ident>()
        && let Some(&chosen) = choices.iter().find(|&&choice| word == name(choice))
    {
        return Ok(chosen);
    }
    Err(Error::new(span, format!("expected {}", one_of(choices.iter().copied().map(name)))))
}

fn alphabet(input: ParseStream) -> Result<Vec<u8>> {
    let span = input.span();
    let bytes = match input.parse() {
        Ok(Lit::Str(text)) if text.value().is_ascii() => text.value().into_bytes(),
        Ok(Lit::ByteStr(bytes)) => bytes.value(),
        _ => {
            return Err(Error::new(
                span,
                "an alphabet is a set of bytes: write an ASCII string or a byte string",
            ));
        }
    };
    if bytes.is_empty() {
        Err(Error::new(span, "the alphabet needs at least one byte"))
    } else {
        Ok(bytes)
    }
}

fn max_len(input: ParseStream) -> Result<u64> {
    let error =
        Error::new(input.span(), "`max_len` must be a whole number, written as one literal");
    let Ok(number) = input.parse::<LitInt>() else { return Err(error) };
    let stands_alone = input.is_empty() || input.peek(Token![,]);
    if !stands_alone || number.base10_digits().starts_with('-') {
        return Err(error);
    }
    // A number too large to read is refused later, like any other past the limit.
    Ok(number.base10_parse().unwrap_or(u64::MAX))
}
