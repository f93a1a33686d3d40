//! Each module is a small program: its types, its `services.yaml`, its container and its tests.
//!
//! Generated code must pass `clippy::pedantic`, so each container is included in a module that denies it.

#![forbid(unsafe_code)]
#![allow(missing_docs, dead_code, reason = "the types exist to be wired")]

mod allocations;
mod assisted;
mod asynchronous;
mod attributes;
mod choice;
mod closing;
mod construction;
mod decorators;
mod factories;
mod failure;
mod gates;
mod generics;
mod handles;
mod idioms;
mod in_code;
mod journal;
mod misfit;
mod moves;
mod names;
mod passing;
mod plain;
mod processors;
mod scope_cycles;
mod scopes;
mod settings;
mod shutdown;
mod sight;
#[cfg(test)]
mod spans;
mod values;
mod variables;
mod workers;
