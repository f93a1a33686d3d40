//! The application's own panel in the profiler, and the profiler's place in the log.

use di_core::Injectable;
use di_profiler::{Collector, Exchange, Panel, Profiler, Row};
use tracing_subscriber::{Layer, Registry};
use web_kernel::LogLayer;

use crate::security::User;

#[derive(Injectable)]
#[di(when = "dev")]
pub struct UserCollector;

impl Collector for UserCollector {
    fn collect(&self, exchange: &Exchange) -> Panel {
        let name = exchange.extensions.get::<User>().map(|user| user.name.as_str());
        Panel::new("User", name.unwrap_or("anonymous")).with_rows(&["Username"], name.map(|name| Row::new([name])))
    }
}

#[derive(Injectable)]
#[di(when = "dev")]
pub struct ProfilerLog {
    profiler: Profiler,
}

impl LogLayer for ProfilerLog {
    fn layer(&self) -> Box<dyn Layer<Registry> + Send + Sync> {
        Box::new(self.profiler.log_layer())
    }
}
