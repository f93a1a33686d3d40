//! The application's own panel in the profiler.

use di_core::Injectable;
use profiler_bundle::{Collector, Exchange, Panel, Row};

use crate::security::User;

#[derive(Injectable)]
#[di(when = "dev", tag("profiler.collector", id = "user", template = "table", priority = 50))]
pub struct UserCollector;

impl Collector for UserCollector {
    fn collect(&self, exchange: &Exchange) -> Panel {
        let name = exchange.extensions.get::<User>().map(|user| user.name.as_str());
        Panel::new("User", name.unwrap_or("anonymous")).with_rows(&["Username"], name.map(|name| Row::new([name])))
    }
}
