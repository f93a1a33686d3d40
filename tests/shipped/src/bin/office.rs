//! The commands as a process, for tests that send signals.

fn main() -> std::process::ExitCode {
    di_console::main(shipped::console::Container::init())
}
