//! The compiler: from the model and the source index to Rust code.

pub mod builder;
pub mod check;
pub mod emit;
pub mod graph;
pub mod names;
pub mod passes;
pub mod plan;
pub mod reflect;
