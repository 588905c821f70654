//! The library as a user meets it: through the macros. It is one binary, because compiling
//! takes longer than running.

mod allocation;
mod cases;
mod contracts;
mod declaring;
mod delivery;
mod errors;
mod hygiene;
mod imports;
mod parts;
mod positions;
mod run_time;
mod sizes;
mod snapshots;
mod streams;
mod subjects;
mod symbols;
