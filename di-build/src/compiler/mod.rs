//! The compiler: from the model and the source index to Rust code. [`pipeline`] has the steps in order.

mod assumptions;
pub mod builder;
pub mod check;
pub mod code;
pub mod emit;
pub mod entries;
pub mod names;
mod passes;
mod paths_in_text;
pub mod pipeline;
pub mod plan;
pub mod reflect;
mod schedule;
mod slips;
pub mod variants;
