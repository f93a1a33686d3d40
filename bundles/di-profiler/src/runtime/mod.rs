//! The half that runs in the application.

mod access;
mod body;
mod collectors;
mod exchange;
mod layer;
mod mask;
mod observation;
mod observer;
mod pages;
mod panel;
mod profile;
mod profiler;
mod recorder;
mod recording;
mod storage;
mod templates;
mod toolbar;

pub use collectors::{EventCollector, LogCollector, RequestCollector, ServiceCollector, SqlCollector, TimeCollector};
pub use exchange::{Exchange, LogRecord, Statement, Step};
pub use layer::{ProfilerFuture, ProfilerLayer, ProfilerService};
pub use panel::{Collector, Panel, PanelTemplate, Row};
pub use profile::Profile;
pub use profiler::Profiler;
pub use templates::{Table, Timeline};

/// What generated code needs. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use super::access::Access;
    pub use super::mask::Mask;
    pub use super::observer::Observer;
    pub use super::recorder::Recorder;
    pub use super::storage::Storage;
}
