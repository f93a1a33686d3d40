//! What collectors are shown. Secrets in it are masked already, but for those in the page itself.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

use axum::http::{Extensions, Method, StatusCode};
use tracing::Level;

/// A request and its response.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Exchange {
    /// The request's method.
    pub method: Method,
    /// Its path, without the query.
    pub path: String,
    /// The route that matched it, such as `/users/{id}`.
    pub route: Option<String>,
    /// The fields of its query.
    pub query: Vec<(String, String)>,
    /// The fields of its body, if that is a URL-encoded form of up to 64 KiB.
    pub form: Vec<(String, String)>,
    /// Its headers.
    pub request_headers: Vec<(String, String)>,
    /// The response's status. It is 500 if the handler panicked, and 499 if the request was dropped.
    pub status: StatusCode,
    /// Its headers.
    pub response_headers: Vec<(String, String)>,
    /// Its extensions, through which the application can hand anything to a collector of its own.
    pub extensions: Extensions,
    /// The start of its body, if that is HTML: up to `max_html` bytes. Of a stream, only a late collector gets it.
    pub html: Option<String>,
    /// Whether the page goes on after that.
    pub is_html_cut: bool,
    /// The time until the response was ready.
    pub duration: Duration,
    /// The spans of the request, in the order in which they began.
    pub steps: Vec<Step>,
    /// What was logged for it, from the level `debug` up.
    pub logs: Vec<LogRecord>,
    /// What sqlx ran for it.
    pub statements: Vec<Statement>,
    /// How many steps, logs and statements were too many to keep.
    pub(super) omitted: Omitted,
    /// Whether the `tracing` subscriber lacks the profiler's layer, so that those three are empty.
    pub(super) is_untraced: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Omitted {
    pub steps: usize,
    pub logs: usize,
    pub statements: usize,
}

/// One span of a request.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The span's name: `construct` for a service that was built, `event`, `listener`, or one of the application's.
    pub kind: &'static str,
    /// The position of the step that it is part of.
    pub parent: Option<usize>,
    /// From the start of the request.
    pub time: Range<Duration>,
    pub(super) target: &'static str,
    pub(super) is_open: bool,
    pub(super) fields: BTreeMap<&'static str, String>,
}

impl Step {
    /// The service's id, or the event's type.
    pub fn subject(&self) -> &str {
        self.field("service").or(self.field("event")).unwrap_or_default()
    }

    /// A field of the span.
    pub fn field(&self, name: &str) -> Option<&str> {
        self.fields.get(name).map(String::as_str)
    }
}

/// One event of `tracing`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LogRecord {
    /// From the start of the request.
    pub time: Duration,
    /// Its level.
    pub level: Level,
    /// Its target, which is usually a module.
    pub target: &'static str,
    /// Its message.
    pub message: String,
    /// Its other fields.
    pub fields: BTreeMap<&'static str, String>,
}

/// One SQL statement. sqlx never tells the values that were bound to it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statement {
    /// Its text.
    pub sql: String,
    /// From the start of the request.
    pub time: Range<Duration>,
    /// How many rows it gave.
    pub rows_returned: u64,
    /// How many it changed.
    pub rows_affected: u64,
}
