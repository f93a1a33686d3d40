use std::fmt;

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};

/// Why a request didn't get a service or a scope.
///
/// As a response it is a bare 500, and the reason is logged. To answer otherwise, take a
/// `Result<Inject<T>, ServiceFailure>`.
#[derive(Debug)]
pub struct ServiceFailure(Reason);

#[derive(Debug)]
enum Reason {
    Container(di_core::Error),
    NoScope { service: &'static str, scope: &'static str },
}

impl ServiceFailure {
    pub(crate) fn no_scope<T: ?Sized, Scope>() -> Self {
        let scope = std::any::type_name::<Scope>().rsplit("::").next().unwrap_or_default();
        Self(Reason::NoScope { service: std::any::type_name::<T>(), scope })
    }
}

/// Lets a handler use `?` on an accessor or a handle.
impl From<di_core::Error> for ServiceFailure {
    fn from(error: di_core::Error) -> Self {
        Self(Reason::Container(error))
    }
}

impl fmt::Display for ServiceFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Reason::Container(error) => error.fmt(f),
            Reason::NoScope { service, scope } => write!(
                f,
                "`{service}` lives in a `{scope}`, and this request has none; add a `ScopeLayer` after the route"
            ),
        }
    }
}

impl std::error::Error for ServiceFailure {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match &self.0 {
            Reason::Container(error) => error.source(),
            Reason::NoScope { .. } => None,
        }
    }
}

impl IntoResponse for ServiceFailure {
    fn into_response(self) -> Response {
        match &self.0 {
            // `Debug` adds the causes.
            Reason::Container(error) => report(format_args!("{error:?}")),
            Reason::NoScope { .. } => report(format_args!("{self}")),
        }
        (StatusCode::INTERNAL_SERVER_ERROR, "Internal Server Error").into_response()
    }
}

/// Logs a fault that no caller can be told of. A program without a `tracing` subscriber still sees it.
pub(crate) fn report(fault: fmt::Arguments<'_>) {
    if tracing::dispatcher::get_default(tracing::Dispatch::is::<tracing::subscriber::NoSubscriber>) {
        eprintln!("di-axum: {fault}");
    } else {
        tracing::error!(target: "di_axum", "{fault}");
    }
}
