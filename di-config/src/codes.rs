//! The codes of this crate's diagnostics. `docs/errors.md` explains each.

pub use di_source::codes::*;

pub const UNKNOWN_SETTING: &str = "DI0501";
pub const WRONG_KIND: &str = "DI0502";
pub const MISSING_SETTING: &str = "DI0503";
/// A value of the right kind fails a bound, a list of choices or a validation function.
pub const REFUSED_SETTING: &str = "DI0504";
pub const FORBIDDEN_OVERRIDE: &str = "DI0505";
/// An entry of a keyed collection lacks its key or repeats one.
pub const ENTRY_KEY: &str = "DI0506";
pub const NEEDED_AT_BUILD_TIME: &str = "DI0507";
pub const DEPRECATED_SETTING: &str = "DI0508";
pub const IGNORED_SETTING: &str = "DI0509";
pub const UNUSABLE_LAYER: &str = "DI0510";
