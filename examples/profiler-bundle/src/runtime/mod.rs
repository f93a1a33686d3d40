//! The half that runs in the application.

mod collectors;
mod exchange;
mod mask;
mod pages;
mod panel;
mod profiler;
mod recorder;
mod storage;
mod templates;

pub use collectors::{EventCollector, RequestCollector, ServiceCollector, TimeCollector};
pub use exchange::Exchange;
pub use mask::Mask;
pub use pages::{IndexPage, ProfilePage, Stylesheet};
pub use panel::{Collector, Panel, PanelTemplate, Row};
pub use profiler::Profiler;
pub use recorder::{Recorder, Step};
pub use storage::Storage;
pub use templates::{Table, Timeline};
// Generated code reaches the kernel through here, if the application doesn't depend on it.
pub use web_kernel;
