//! The processors of `%env(…)%`, against Symfony's answers.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("processors");
}

use di_core::{Lazy, Locator};

/// By the chain that fills each. A handle reports only its own variable's fault.
pub struct Probes(pub Locator<Probe>, pub Lazy<Bytes>);

pub struct Probe(pub serde_json::Value);

pub struct Bytes(pub Vec<u8>, pub Vec<u8>);
