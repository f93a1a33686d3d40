//! The code of the index's own diagnostic. `docs/errors.md` explains it.

pub const UNREADABLE_SOURCE: &str = "DI0301";
