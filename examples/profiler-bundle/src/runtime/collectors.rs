//! The built-in panels.

use std::iter::{once, successors};
use std::time::Duration;

use di_core::Injectable;

use crate::{Collector, Exchange, Panel, Row, Step};

/// The fields and the headers.
#[derive(Injectable)]
#[di(tag("profiler.collector", id = "request", template = "table", priority = 400))]
pub struct RequestCollector;

impl Collector for RequestCollector {
    fn collect(&self, exchange: &Exchange) -> Panel {
        let parts = [
            ("Query", &exchange.query),
            ("Form", &exchange.form),
            ("Request header", &exchange.request_headers),
            ("Response header", &exchange.response_headers),
        ];
        let rows =
            parts.iter().flat_map(|(part, pairs)| pairs.iter().map(|(name, value)| Row::new([*part, name, value])));
        Panel::new("Request", exchange.status.to_string()).with_rows(&["Part", "Name", "Value"], rows)
    }
}

/// Every step, on a timeline.
#[derive(Injectable)]
#[di(tag("profiler.collector", id = "time", template = "timeline", priority = 300))]
pub struct TimeCollector;

impl Collector for TimeCollector {
    fn collect(&self, exchange: &Exchange) -> Panel {
        let total = milliseconds(exchange.duration);
        let whole = Row::new([&exchange.path, "request", &total]).during(Duration::ZERO..exchange.duration);
        let steps = exchange.steps.iter().map(|step| {
            let row = Row::new([step.subject(), step.kind, &duration(step)]);
            row.indented(1 + ancestors(exchange, step).count()).during(step.time.clone())
        });
        Panel::new("Time", &total).with_rows(&["Step", "Kind", "Duration"], once(whole).chain(steps))
    }
}

/// The events, and who heard them.
#[derive(Injectable)]
#[di(tag("profiler.collector", id = "events", template = "table", priority = 200))]
pub struct EventCollector;

impl Collector for EventCollector {
    fn collect(&self, exchange: &Exchange) -> Panel {
        let is_shown = |step: &&Step| matches!(step.kind, "event" | "listener");
        let rows = exchange.steps.iter().filter(is_shown).map(|step| {
            let stopped = step.field("stopped").map_or("", |_| "stopped here");
            let row = Row::new([step.subject(), step.field("priority").unwrap_or_default(), stopped, &duration(step)]);
            row.indented(ancestors(exchange, step).filter(is_shown).count())
        });
        let count = exchange.steps.iter().filter(|step| step.kind == "event").count();
        Panel::new("Events", count.to_string())
            .with_rows(&["Event and listeners", "Priority", "Propagation", "Duration"], rows)
    }
}

/// The services that this request was the first to need.
#[derive(Injectable)]
#[di(tag("profiler.collector", id = "services", template = "table", priority = 100))]
pub struct ServiceCollector;

impl Collector for ServiceCollector {
    fn collect(&self, exchange: &Exchange) -> Panel {
        let is_built = |step: &&Step| step.kind == "construct";
        let built = exchange.steps.iter().filter(is_built);
        let rows = built.clone().map(|step| {
            Row::new([step.subject(), &duration(step)]).indented(ancestors(exchange, step).filter(is_built).count())
        });
        Panel::new("Services", format!("{} built", built.count()))
            .with_rows(&["Service and the dependencies built for it", "Duration"], rows)
    }
}

fn ancestors<'a>(exchange: &'a Exchange, step: &'a Step) -> impl Iterator<Item = &'a Step> {
    successors(Some(step), |step| exchange.steps.get(step.parent?)).skip(1)
}

fn duration(step: &Step) -> String {
    milliseconds(step.time.end - step.time.start)
}

fn milliseconds(duration: Duration) -> String {
    format!("{:.2} ms", duration.as_secs_f64() * 1000.0)
}
