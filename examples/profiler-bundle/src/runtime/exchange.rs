use std::time::Duration;

use axum::http::{Extensions, Method, StatusCode};

use crate::Step;

/// A request and its response, as collectors see them. Secret values in its lists are [masked](crate::Mask) already.
#[non_exhaustive]
pub struct Exchange {
    /// The request's method.
    pub method: Method,
    /// Its path, without the query.
    pub path: String,
    /// The fields of its query.
    pub query: Vec<(String, String)>,
    /// The fields of its body, if that is a URL-encoded form of up to 64 KiB.
    pub form: Vec<(String, String)>,
    /// Its headers.
    pub request_headers: Vec<(String, String)>,
    /// The response's status.
    pub status: StatusCode,
    /// Its headers.
    pub response_headers: Vec<(String, String)>,
    /// Its extensions, through which the application can hand anything to a collector of its own.
    pub extensions: Extensions,
    /// The time until the response was ready.
    pub duration: Duration,
    /// What the kernel and the container did meanwhile, in the order in which it began.
    pub steps: Vec<Step>,
}
