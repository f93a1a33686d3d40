//! Seeded random containers, compiled together. `DI_GRAPH_SEED=1000 cargo test -p graphs` tries other ones.

#![forbid(unsafe_code)]
#![allow(missing_docs)]

#[cfg(test)]
mod check;
pub mod detours;
#[cfg(test)]
mod faults;
pub mod part;
pub mod spec;
pub mod trial;

#[cfg(test)]
include!(concat!(env!("OUT_DIR"), "/tests.rs"));
