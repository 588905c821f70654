//! Owns the workspace's tests, examples and benchmarks. The library is `ooo-runtime`.
