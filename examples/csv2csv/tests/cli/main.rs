//! Runs the program.

mod cells;
mod console;
mod encodings;
mod layout;
mod output;
mod support;
