//! The codes of this crate's diagnostics. `docs/errors.md` explains each.

pub const UNREADABLE_FILE: &str = "DI0001";
pub const SYNTAX: &str = "DI0002";
/// One map or element has a key twice.
pub const DUPLICATE_KEY: &str = "DI0003";
/// An input passes one of the documented limits.
pub const LIMIT: &str = "DI0004";
pub const INVALID_VALUE: &str = "DI0005";
