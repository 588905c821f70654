//! The procedural macros of `ooo-runtime`.
