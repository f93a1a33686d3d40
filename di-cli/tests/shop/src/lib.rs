//! The application that the tests of `cargo di` look at. Its wiring has one of everything, and a few blemishes.
#![allow(dead_code)]

pub mod mail;
pub mod sales;
pub mod store;

di_core::include_container!();
