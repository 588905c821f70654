//! Runs each example as its user would, on inputs whose answers are known another way.

mod cluster;
mod csv;
mod events;
mod explain;
mod parallel;
mod pcap;
mod quickstart;
mod run;
#[path = "../wire/packets.rs"]
mod wire;
