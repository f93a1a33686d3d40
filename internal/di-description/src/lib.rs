//! What di-build tells `cargo di` about a container. Not for direct use: it may change in any release.
//!
//! The tool leaves a [`request`] and has Cargo run the build script. There di-build fills a [`Description`] for each
//! container, and writes it with [`Description::to_json`].
//!
//! Every user's first build compiles this crate, so by default it can only write. The feature `derive` adds
//! `Deserialize`, which reads what `to_json` wrote, and `Serialize`, which gives what `cargo di` prints as JSON. A new
//! or reordered field therefore changes the tool's output, unless it is marked `skip_serializing`.
//!
//! Throughout, an `origin` is `file:line:column`, or `None` for what no file holds. A value in a `String` is spelled as
//! in a service file, such as `'text'` or `@mailer`. Secrets are masked.

mod argument;
mod container;
mod diagnostic;
mod json;
pub mod request;
mod run_time;
mod service;
mod settings;

pub use argument::{Argument, Chosen, Dependency, Processor, VariableUse};
pub use container::{Description, Inputs, Resolution, TagUsage, Tagged};
pub use diagnostic::{Diagnostic, Label, Lint, Remedy, RemedyKind, Severity};
pub use run_time::{SettingUse, SettingsNode, SettingsOption, SettingsService, SettingsShape, SettingsText, TextPart};
pub use serde_json::{Map as JsonMap, Value as Json};
pub use service::{Alias, Call, Change, Select, Service, Tag, TypeArgument};
pub use settings::{Bundle, Parameter, Settings};
