//! The settings services, and how an input reads one of their settings.

use super::{Input, NodeId, SettingStep};
use crate::compiler::code::Code;

/// A service that `build()` loads.
pub struct LoadedSettings {
    pub node: NodeId,
    /// The function of di-config that does it.
    pub load: Code,
    /// Each with whether it may be missing.
    pub files: Vec<(Input, bool)>,
    pub prefix: Option<Input>,
}

/// A setting in an input. If an `Option` on the way to it is `None`, it is null.
pub struct SettingRead {
    /// The position of its service among the settings services, and that service's type.
    pub service: usize,
    pub root: Code,
    pub path: String,
    pub steps: Vec<SettingStep>,
    pub reading: Reading,
}

/// How a setting becomes data.
pub enum Reading {
    Display,
    Path,
    Duration,
    /// The name of a case, for each variant's path.
    Case(Vec<(Code, String)>),
    /// By `Config::to_value`, at this path.
    Config(Code),
    Serialize,
    /// Only tries the function at this path, with which a service will get a copy.
    Copy(Code),
}
