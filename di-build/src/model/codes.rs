//! The code of each kind of diagnostic. `docs/errors.md` explains them. `DI00…` are di-source's.

pub use di_source::codes::LIMIT;

// Reading definitions
pub const UNKNOWN_KEY: &str = "DI0101";
pub const WRONG_SHAPE: &str = "DI0102";
pub const MISSING_FILE: &str = "DI0103";
pub const LATE_ENVIRONMENT: &str = "DI0104";
pub const PHP_FORM: &str = "DI0105";
pub const DUPLICATE_ID: &str = "DI0106";
pub const NO_EFFECT: &str = "DI0107";
pub const BUNDLE: &str = "DI0108";

// Ids, parameters and tags
pub const UNKNOWN_SERVICE: &str = "DI0201";
pub const UNKNOWN_PARAMETER: &str = "DI0202";
pub const CYCLE: &str = "DI0203";
pub const PARAMETER_IN_TEXT: &str = "DI0204";
pub const ABSTRACT: &str = "DI0205";
pub const NO_CLASS: &str = "DI0206";
pub const TAG_ATTRIBUTE: &str = "DI0207";
pub const DEPRECATED: &str = "DI0208";
pub const DUPLICATE_TAG_KEY: &str = "DI0209";

// Definitions against the source. `DI0301` is di-index's.
pub const UNKNOWN_TYPE: &str = "DI0302";
pub const UNKNOWN_MEMBER: &str = "DI0303";
pub const UNKNOWN_ARGUMENT: &str = "DI0304";
pub const TOO_MANY_ARGUMENTS: &str = "DI0305";
pub const MISSING_ARGUMENT: &str = "DI0306";
pub const WRONG_TYPE: &str = "DI0307";
pub const MISFIT: &str = "DI0308";
pub const NO_CANDIDATE: &str = "DI0309";
pub const SEVERAL_CANDIDATES: &str = "DI0310";
pub const NOT_VISIBLE: &str = "DI0311";
pub const UNSEEN: &str = "DI0312";
pub const UNUSABLE_FUNCTION: &str = "DI0313";
pub const OWNERSHIP: &str = "DI0314";
pub const NOT_THREAD_SAFE: &str = "DI0315";
pub const INVALID_RUST: &str = "DI0316";
pub const INVALID_ENV: &str = "DI0317";
pub const TYPE_ARGUMENT: &str = "DI0318";
pub const SETTING: &str = "DI0319";
pub const UNFIT_DEFAULT: &str = "DI0320";

// The container as a whole
pub const ACCESSOR_CLASH: &str = "DI0401";
pub const CAPTIVE: &str = "DI0402";
pub const WRONG_HANDLE: &str = "DI0403";
pub const LIFECYCLE: &str = "DI0404";
pub const BUILD_SCRIPT: &str = "DI0405";
pub const DEEP_TYPE: &str = "DI0406";

// Only `cargo di lint` looks for these. `DI05…` are di-config's.
pub const UNUSED_SERVICE: &str = "DI0601";
pub const UNUSED_PARAMETER: &str = "DI0602";
pub const MISSPELT_TAG: &str = "DI0603";
pub const EMPTY_COLLECTION: &str = "DI0604";
