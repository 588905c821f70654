//! A machine's [`Shuffles`] on the heap, where their size is known only at run time.

use alloc::boxed::Box;

use crate::machine::{LETTERS, NARROW, Shuffles, WIDE};

pub(super) const NARROW_LEN: usize = LETTERS * NARROW;
pub(super) const WIDE_LEN: usize = LETTERS * WIDE;

pub(super) enum Rows {
    None,
    Narrow(Box<Shuffles<NARROW_LEN>>),
    Wide(Box<Shuffles<WIDE_LEN>>),
}

impl Rows {
    pub(super) fn bytes(&self) -> &[u8] {
        match self {
            Self::None => &[],
            Self::Narrow(rows) => &rows.0,
            Self::Wide(rows) => &rows.0,
        }
    }
}

/// Calls a constructor of `Shuffles` at the size that so many states need.
macro_rules! rows {
    ($states:expr, $shuffles:expr) => {{
        use $crate::dynamic::rows::{NARROW_LEN, Rows, WIDE_LEN};
        match $crate::machine::shuffles_len($states) {
            NARROW_LEN => Rows::Narrow(alloc::boxed::Box::new($shuffles)),
            WIDE_LEN => Rows::Wide(alloc::boxed::Box::new($shuffles)),
            _ => Rows::None,
        }
    }};
}

pub(super) use rows;
