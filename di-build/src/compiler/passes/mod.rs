//! The built-in passes. They use only what the crate exports, and `tests/builds` compiles them outside it.
//!
//! They report a fault and reject what it spoils, so that the others can go on. One that meets a service with a faulty
//! type leaves it alone: the plan asks the same question, and reports the fault if the service is used.

pub mod apply_attributes;
pub mod apply_instanceof;
pub mod autowire;
pub mod check_bindings;
pub mod define_implied;
pub mod remove_unused;
pub mod resolve_decorators;
pub mod resolve_locators;
pub mod resolve_parameters;
pub mod resolve_parents;
pub mod resolve_references;
pub mod resolve_stacks;
pub mod resolve_tagged;
