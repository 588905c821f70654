//! Pattern sets, their scans and their parts.

mod generated;
