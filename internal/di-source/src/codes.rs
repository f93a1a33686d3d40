//! The codes of faults in files and values. `docs/errors.md` explains each.

/// A file can't be opened or decoded.
pub const UNREADABLE_FILE: &str = "DI0001";
/// A file isn't valid YAML or XML.
pub const SYNTAX: &str = "DI0002";
/// One map or element has a key twice.
pub const DUPLICATE_KEY: &str = "DI0003";
/// An input passes one of the documented limits.
pub const LIMIT: &str = "DI0004";
/// A value doesn't fit the type that it is read as.
pub const INVALID_VALUE: &str = "DI0005";
