//! The built-in panels.

use std::iter::{once, successors};
use std::ops::Range;
use std::time::Duration;

use di_core::Injectable;
use tracing::Level;

use super::panel::MAX_LONG_TEXT;
use super::{Collector, Exchange, Panel, Row, Step};

const UNTRACED: &str = "The program's `tracing` subscriber doesn't reach the profiler. Give it `profiler.log_layer()` as its \
                        first layer, and put any filter on the layer that prints, with `with_filter`.";

/// The route, the fields and the headers.
#[derive(Injectable)]
#[di(tag("profiler.collector", id = "request", priority = 400))]
pub struct RequestCollector;

impl Collector for RequestCollector {
    fn collect(&self, exchange: &Exchange) -> Panel {
        let parts = [
            ("Query", &exchange.query),
            ("Form", &exchange.form),
            ("Request header", &exchange.request_headers),
            ("Response header", &exchange.response_headers),
        ];
        let route = exchange.route.iter().map(|route| Row::new(["Route", exchange.method.as_str(), route]));
        let rows =
            parts.iter().flat_map(|(part, pairs)| pairs.iter().map(|(name, value)| Row::new([*part, name, value])));
        let status = format!("{} {}", exchange.status.as_u16(), exchange.status.canonical_reason().unwrap_or_default());
        Panel::new("Request", status.trim_end()).with_rows(&["Part", "Name", "Value"], route.chain(rows))
    }
}

/// Every step, on a timeline.
#[derive(Injectable)]
#[di(tag("profiler.collector", id = "time", template = "timeline", priority = 300))]
pub struct TimeCollector;

impl Collector for TimeCollector {
    fn collect(&self, exchange: &Exchange) -> Panel {
        let total = milliseconds(&exchange.duration);
        let whole = Row::new([&exchange.path, "request", &total]).during(Duration::ZERO..exchange.duration);
        let steps = exchange.steps.iter().map(|step| {
            let (subject, kind) =
                if step.subject().is_empty() { (step.kind, "span") } else { (step.subject(), step.kind) };
            let row = Row::new([subject, kind, &length(&step.time)]);
            row.indented(1 + ancestors(exchange, step).count()).during(step.time.clone())
        });
        let panel = Panel::new("Time", &total).with_rows(&["Step", "Kind", "Duration"], once(whole).chain(steps));
        of_tracing(panel, exchange, exchange.omitted.steps)
    }

    fn collect_late(&self, exchange: &Exchange) -> Option<Panel> {
        Some(self.collect(exchange))
    }
}

/// The events, and who heard them.
#[derive(Injectable)]
#[di(tag("profiler.collector", id = "events", priority = 200))]
pub struct EventCollector;

impl Collector for EventCollector {
    fn collect(&self, exchange: &Exchange) -> Panel {
        let is_shown = |step: &&Step| step.target == "di_events";
        let rows = exchange.steps.iter().filter(is_shown).map(|step| {
            let outcome = step.field("stopped").map(|_| "stopped here").or(step.field("failed").map(|_| "failed here"));
            let priority = step.field("priority").unwrap_or_default();
            let row = Row::new([step.subject(), priority, outcome.unwrap_or_default(), &length(&step.time)]);
            row.indented(ancestors(exchange, step).filter(is_shown).count())
        });
        let count = exchange.steps.iter().filter(is_shown).filter(|step| step.kind == "event").count();
        let columns = &["Event and listeners", "Priority", "Propagation", "Duration"];
        let mut panel = Panel::new("Events", count.to_string()).with_rows(columns, rows);
        if count == 0 {
            panel.notice = Some(
                "Events show here if `di-events` has its feature `tracing`, and no filter drops its level `debug`."
                    .to_owned(),
            );
        }
        of_tracing(panel, exchange, 0)
    }

    fn collect_late(&self, exchange: &Exchange) -> Option<Panel> {
        Some(self.collect(exchange))
    }
}

/// The services that this request was the first to need.
#[derive(Injectable)]
#[di(tag("profiler.collector", id = "services", priority = 100))]
pub struct ServiceCollector;

impl Collector for ServiceCollector {
    fn collect(&self, exchange: &Exchange) -> Panel {
        let is_built = |step: &&Step| step.target == "di" && step.kind == "construct";
        let built = exchange.steps.iter().filter(is_built);
        let rows = built.clone().map(|step| {
            Row::new([step.subject(), &length(&step.time)]).indented(ancestors(exchange, step).filter(is_built).count())
        });
        let columns = &["Service and the dependencies built for it", "Duration"];
        of_tracing(Panel::new("Services", format!("{} built", built.count())).with_rows(columns, rows), exchange, 0)
    }

    fn collect_late(&self, exchange: &Exchange) -> Option<Panel> {
        Some(self.collect(exchange))
    }
}

/// What was logged.
#[derive(Injectable)]
#[di(tag("profiler.collector", id = "logs", priority = 90))]
pub struct LogCollector;

impl Collector for LogCollector {
    fn collect(&self, exchange: &Exchange) -> Panel {
        let rows = exchange.logs.iter().map(|record| {
            let fields = record.fields.iter().map(|(name, value)| format!(" {name}={value}"));
            let text: String = once(record.message.clone()).chain(fields).collect();
            Row::up_to(MAX_LONG_TEXT, [&milliseconds(&record.time), record.level.as_str(), record.target, text.trim()])
        });
        let count = exchange.logs.len() + exchange.omitted.logs;
        let summary = match exchange.logs.iter().filter(|record| record.level <= Level::WARN).count() {
            0 => count.to_string(),
            1 => format!("{count} (1 problem)"),
            problems => format!("{count} ({problems} problems)"),
        };
        let panel = Panel::new("Logs", summary).with_rows(&["At", "Level", "Target", "Message"], rows);
        of_tracing(panel, exchange, exchange.omitted.logs)
    }

    fn collect_late(&self, exchange: &Exchange) -> Option<Panel> {
        Some(self.collect(exchange))
    }
}

/// The statements that sqlx ran.
#[derive(Injectable)]
#[di(tag("profiler.collector", id = "sql", priority = 80))]
pub struct SqlCollector;

impl Collector for SqlCollector {
    fn collect(&self, exchange: &Exchange) -> Panel {
        let all = &exchange.statements;
        let rows = all.iter().map(|statement| {
            // One that repeats is often a query in a loop.
            let runs = all.iter().filter(|other| other.sql == statement.sql).count().to_string();
            let (returned, affected) = (statement.rows_returned.to_string(), statement.rows_affected.to_string());
            Row::up_to(MAX_LONG_TEXT, [&length(&statement.time), &returned, &affected, &runs, &statement.sql])
        });
        let total: Duration = all.iter().map(|it| it.time.end.saturating_sub(it.time.start)).sum();
        let summary = match all.len() + exchange.omitted.statements {
            0 => "0".to_owned(),
            count => format!("{count} in {}", milliseconds(&total)),
        };
        let panel =
            Panel::new("SQL", summary).with_rows(&["Duration", "Returned", "Changed", "Runs", "Statement"], rows);
        of_tracing(panel, exchange, exchange.omitted.statements)
    }

    fn collect_late(&self, exchange: &Exchange) -> Option<Panel> {
        Some(self.collect(exchange))
    }
}

/// Such a panel must not pass for empty where nothing was recorded.
fn of_tracing(mut panel: Panel, exchange: &Exchange, omitted: usize) -> Panel {
    panel.omitted += omitted;
    if exchange.is_untraced {
        panel.notice = Some(UNTRACED.to_owned());
        if panel.rows.is_empty() {
            panel.summary = "unknown".to_owned();
        }
    }
    panel
}

fn ancestors<'a>(exchange: &'a Exchange, step: &'a Step) -> impl Iterator<Item = &'a Step> {
    successors(Some(step), |step| exchange.steps.get(step.parent?)).skip(1)
}

fn length(time: &Range<Duration>) -> String {
    milliseconds(&time.end.saturating_sub(time.start))
}

pub(super) fn milliseconds(duration: &Duration) -> String {
    format!("{:.2} ms", duration.as_secs_f64() * 1000.0)
}
