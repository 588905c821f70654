//! What the workspace's tests and fuzz targets share. The library itself is `ooo-runtime`.

pub mod dice;
pub mod dynamic;
pub mod families;
pub mod model;
pub mod patterns;
pub mod words;
