//! The API of release 0.1.0, written so that rustc checks it: this crate stops compiling when a public item goes or
//! changes. It names items by their public paths alone, so they are free to move between modules and crates.
//!
//! When it fails, mend the library. A release adds its new items here, and no line is ever changed or removed.

#![expect(dead_code, reason = "the listing is only compiled")]
#![expect(clippy::implied_bounds_in_impls, reason = "each trait is a promise of its own")]

#[macro_use]
mod macros;

mod axum;
mod build;
mod bundles;
mod config;
mod core;
