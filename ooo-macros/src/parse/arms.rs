//! Evaluates `match` arms over every state and event, by Rust's rules.

use syn::{Arm, Error, Expr, Ident, Pat, Result, Stmt};

use super::enums::Enum;

/// The most uncovered pairs that an error lists.
const LISTED: usize = 24;

pub(super) struct Transitions<'a> {
    states: &'a Enum,
    events: &'a Enum,
    rows: Vec<Vec<Option<u16>>>,
}

/// The variants that one side of a pair matches, and the names bound to it whichever that is.
struct Side<'a> {
    variants: Vec<usize>,
    names: Vec<&'a Ident>,
}

impl<'a> Transitions<'a> {
    pub(super) fn new(states: &'a Enum, events: &'a Enum) -> Self {
        Self {
            states,
            events,
            rows: vec![vec![None; events.variants.len()]; states.variants.len()],
        }
    }

    /// Fills the pairs that `arm` is the first to match.
    pub(super) fn add(&mut self, arm: &Arm) -> Result<()> {
        if let Some(attribute) =
            arm.attrs.iter().find(|attribute| !attribute.path().is_ident("doc"))
        {
            return Err(Error::new_spanned(attribute, "an arm cannot have attributes"));
        }
        for (states, events) in self.alternatives(&arm.pat)? {
            let target = self.target(&arm.body, &states)?;
            for &state in &states.variants {
                for &event in &events.variants {
                    self.rows[state][event].get_or_insert(target.unwrap_or(state) as u16);
                }
            }
        }
        Ok(())
    }

    /// The table, or a message that lists the pairs that no arm covers.
    pub(super) fn finish(self) -> std::result::Result<Vec<Vec<u16>>, String> {
        let events = self.events.labels();
        let mut missing = Vec::new();
        for (state, row) in self.states.labels().iter().zip(&self.rows) {
            let uncovered = events.iter().zip(row).filter(|(_, target)| target.is_none());
            missing.extend(uncovered.map(|(event, _)| format!("({state}, {event})")));
        }
        if missing.is_empty() {
            return Ok(self
                .rows
                .into_iter()
                .map(|row| row.into_iter().flatten().collect())
                .collect());
        }
        if missing.len() > LISTED {
            missing[LISTED] = format!("and {} more", missing.len() - LISTED);
            missing.truncate(LISTED + 1);
        }
        Err(format!(
            "no arm covers {}; add arms for them, or end with `_ => ..`",
            missing.join(", ")
        ))
    }

    fn alternatives<'p>(&self, pattern: &'p Pat) -> Result<Vec<(Side<'p>, Side<'p>)>> {
        let both =
            |state, event| Ok(vec![(Side::of(state, self.states)?, Side::of(event, self.events)?)]);
        let every_pair = || Ok(vec![(Side::any(self.states), Side::any(self.events))]);
        match pattern {
            Pat::Or(or) => {
                let mut all = Vec::new();
                for case in &or.cases {
                    all.append(&mut self.alternatives(case)?);
                }
                Ok(all)
            }
            Pat::Paren(inner) => self.alternatives(&inner.pat),
            Pat::Tuple(pair) if pair.elems.len() == 2 => both(&pair.elems[0], &pair.elems[1]),
            Pat::Tuple(all) if all.elems.len() == 1 && matches!(all.elems[0], Pat::Rest(_)) => {
                every_pair()
            }
            Pat::Wild(_) => every_pair(),
            Pat::Ident(binding) if binding.subpat.is_none() && is_binding(&binding.ident) => {
                every_pair()
            }
            Pat::Guard(guarded) => Err(Error::new_spanned(
                &guarded.guard,
                "an arm cannot have a guard, because the arms are evaluated at compile time",
            )),
            _ => Err(Error::new_spanned(pattern, "expected `(state, event)` or `_`")),
        }
    }

    /// The state that an arm's body names, or `None` for the one that it matched.
    fn target(&self, body: &Expr, states: &Side) -> Result<Option<usize>> {
        match body {
            Expr::Path(name) if states.names.iter().any(|&bound| name.path.is_ident(bound)) => {
                Ok(None)
            }
            Expr::Path(name) => self.states.resolve(&name.path).map(Some),
            Expr::Paren(inner) => self.target(&inner.expr, states),
            Expr::Block(inner) if let [Stmt::Expr(only, None)] = inner.block.stmts.as_slice() => {
                self.target(only, states)
            }
            _ => Err(self.states.expected(body)),
        }
    }
}

impl<'a> Side<'a> {
    fn any(of: &Enum) -> Self {
        Self { variants: (0..of.variants.len()).collect(), names: Vec::new() }
    }

    /// A name counts only if both alternatives bind it.
    fn or(mut self, mut other: Self) -> Self {
        self.variants.append(&mut other.variants);
        self.names.retain(|name| other.names.contains(name));
        self
    }

    fn of(pattern: &'a Pat, of: &Enum) -> Result<Self> {
        let only = |variant| Self { variants: vec![variant], names: Vec::new() };
        match pattern {
            Pat::Wild(_) | Pat::Rest(_) => Ok(Self::any(of)),
            Pat::Paren(inner) => Self::of(&inner.pat, of),
            Pat::Path(name) => of.resolve(&name.path).map(only),
            Pat::Ident(name)
                if name.subpat.is_none()
                    && let Some(variant) = of.find(&name.ident) =>
            {
                Ok(only(variant))
            }
            Pat::Ident(binding) if is_binding(&binding.ident) => {
                let mut side = match &binding.subpat {
                    Some((_, inner)) => Self::of(inner, of)?,
                    None => Self::any(of),
                };
                side.names.push(&binding.ident);
                Ok(side)
            }
            Pat::Or(or) => {
                let cases =
                    or.cases.iter().map(|case| Self::of(case, of)).collect::<Result<Vec<_>>>()?;
                cases.into_iter().reduce(Self::or).ok_or_else(|| of.expected(pattern))
            }
            _ => Err(of.expected(pattern)),
        }
    }
}

/// Rust would take a misspelt variant for a binding that matches everything, and warn. A macro
/// cannot warn, so a capitalised name must be a variant.
fn is_binding(name: &Ident) -> bool {
    !name.to_string().starts_with(char::is_uppercase)
}
