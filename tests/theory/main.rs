//! The analysis, against the literature and against brute force.

mod census;
mod declared;
mod examples;
mod fooling;
mod patterns;
mod reduction;
mod semigroups;
mod varieties;
