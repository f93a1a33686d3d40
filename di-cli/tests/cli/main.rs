//! `cargo di`, as a user runs it. These tests need Bash.
#![cfg(unix)]

mod commands;
mod graph;
mod lsp;
mod pages;
mod readme;
mod schema;
mod support;
