//! After an error: types with the declared names and all their methods, so that later uses of them
//! add no errors of their own.

use ooo_analysis::{
    Analysis, Options, Pattern, SYMBOL_LIMIT, Source, Strategy, Structure, Syntactic, Table,
};
use proc_macro2::TokenStream;
use quote::format_ident;

use crate::emit::Emitter;
use crate::expand::Macro;
use crate::parse::{Elements, Enum, Item, Outline};

pub(crate) fn declare(kind: Macro, emitter: &Emitter, outline: Outline) -> Option<TokenStream> {
    let table = Table::new(vec![String::new()], vec![0]).ok()?;
    let options = Options { strategy: Some(Strategy::Counts), ..Options::default() };
    let analysis = Analysis::new(Source::from_table(&table), options).ok()?;

    // A part that the declaration lacks is made up, under a name that no other declaration has.
    let known = outline.items().next()?.name.clone();
    let made_up = |part: &str| Item::public(format_ident!("__Ooo{}{}", known, part));
    let Outline { mut evaluators, enums, mut aliases } = outline;
    let mut enums = enums.into_iter().map(|mut listed| {
        // Deriving for an enum far past the limit would take seconds.
        listed.variants.truncate(4 * SYMBOL_LIMIT);
        listed
    });
    let mut next_enum = |part| enums.next().unwrap_or_else(|| Enum::new(made_up(part), Vec::new()));
    let mut evaluator = || evaluators.drain(..).next().unwrap_or_else(|| made_up("Evaluator"));

    Some(match kind {
        Macro::Language => {
            let items = evaluators.into_iter().chain(aliases).chain(enums.map(|other| other.item));
            items.map(|item| emitter.language(&item, &analysis)).collect()
        }
        Macro::Machine => {
            emitter.machine(&evaluator(), &next_enum("State"), &next_enum("Event"), &analysis)
        }
        Macro::Semigroup => {
            let elements = match aliases.pop() {
                Some(item) => {
                    let syntactic = Syntactic::new(&Pattern::new(""), Structure::Monoid).ok()?;
                    Elements::Syntactic(item, syntactic)
                }
                None => Elements::Listed(next_enum("Element"), table),
            };
            emitter.semigroup(&evaluator(), &elements, &analysis)
        }
    })
}
