//! What needs a process, a socket or a build of its own.

mod errors;
mod kernel;
mod pages;
mod profiler;
#[cfg(unix)]
mod signals;
mod site;
