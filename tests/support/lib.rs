//! What the workspace's tests and fuzz targets share. The library itself is `ooo-runtime`.

pub mod declarations;
pub mod dice;
pub mod families;
pub mod findings;
pub mod model;
pub mod orders;
pub mod patterns;
pub mod readings;
pub mod rule_files;
pub mod sets;
pub mod words;

/// Runs the manual's code as doc tests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../docs/dynamic.md")]
    struct Dynamic;
    #[doc = include_str!("../../docs/findings.md")]
    struct Findings;
    #[doc = include_str!("../../docs/guide.md")]
    struct Guide;
    #[doc = include_str!("../../docs/reference.md")]
    struct Reference;
    #[doc = include_str!("../../docs/sets.md")]
    struct Sets;
}
