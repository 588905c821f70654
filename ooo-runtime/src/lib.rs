//! Out-of-order matching.
