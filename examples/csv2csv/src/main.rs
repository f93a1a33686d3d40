//! Converts a supplier's book list into a shop's product import.

mod columns;
mod commands;
mod delimiter;
mod input;
mod mappings;
mod output;
mod progress;
mod values;

di_core::include_container!();

fn main() -> std::process::ExitCode {
    di_console::main(Container::init())
}
