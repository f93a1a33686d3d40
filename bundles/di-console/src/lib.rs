//! Console commands as services. Help builds none of them, and a command builds only what it needs.
//!
//! ```
//! use di_console::{Command, Console, Outcome, clap};
//!
//! /// Greets somebody
//! #[derive(clap::Args)]
//! pub struct GreetArgs {
//!     name: String,
//! }
//!
//! #[derive(di_core::Injectable)]
//! pub struct Greet;
//!
//! impl Command for Greet {
//!     const NAME: &str = "greet";
//!     type Args = GreetArgs;
//!
//!     fn run(&self, args: GreetArgs, console: &Console) -> Outcome {
//!         Ok(writeln!(console, "Hello, {}", args.name)?)
//!     }
//! }
//! ```
//!
//! The program's `main` returns [`di_console::main(Container::init())`](main). The build script adds `ConsoleBundle`,
//! which needs the feature `build`. `cargo di add di-console` does that.

#[cfg(feature = "build")]
mod bundle;
#[cfg(any(feature = "build", feature = "runtime"))]
mod names;
#[cfg(feature = "runtime")]
mod runtime;

#[cfg(feature = "build")]
pub use bundle::{ConsoleBundle, Settings};
/// For `#[derive(clap::Args)]`, so that a program needs no dependency on it.
#[cfg(feature = "runtime")]
pub use clap;
#[cfg(feature = "runtime")]
pub use runtime::{AsyncCommand, Captured, Command, Console, Failure, Outcome, Stream, Verbosity, capture, main};

/// What generated code needs. It may change in any release.
#[cfg(feature = "runtime")]
#[doc(hidden)]
pub mod __private {
    pub use crate::runtime::{Listed, Program, list, list_async};
}
