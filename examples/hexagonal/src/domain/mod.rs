//! The rules, and the ports through which they reach the world.

mod blog;
mod ports;

pub use blog::*;
pub use ports::*;
