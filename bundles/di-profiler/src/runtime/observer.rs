//! An enabled profiler: what it does with a request and its response.

use std::sync::Arc;

use axum::body::{Body, Bytes, HttpBody, to_bytes};
use axum::extract::Request;
use axum::http::header::{CONTENT_ENCODING, CONTENT_TYPE};
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use di_core::Injectable;
use tracing::Instrument;
use tracing_subscriber::{Layer, Registry};

use super::access::{self, Access};
use super::body::Observed;
use super::mask::Mask;
use super::observation::Observation;
use super::profiler::{Answer, Engine, Next};
use super::recorder::Recorder;
use super::storage::Storage;
use super::{Collector, PanelTemplate, Profile, pages, toolbar};

const MAX_FORM: u64 = 64 << 10;
const MAX_PAGE: u64 = 8 << 20;

pub struct Source {
    pub id: &'static str,
    pub collector: Arc<dyn Collector>,
    pub template: Arc<dyn PanelTemplate>,
}

/// Makes a profile of each request. Its token is in the header `X-Debug-Token`.
#[derive(Injectable)]
pub struct Observer {
    pub(super) mask: Arc<Mask>,
    pub(super) storage: Arc<Storage>,
    access: Arc<Access>,
    #[di(value = "%profiler.max_html%")]
    pub(super) max_html: usize,
    #[di(value = "%profiler.toolbar%")]
    toolbar: Vec<String>,
    #[di(default)]
    pub(super) sources: Vec<Source>,
}

impl Observer {
    /// Adds a panel. The bundle's pass calls this for each collector.
    pub fn add(&mut self, id: &'static str, collector: Arc<dyn Collector>, template: Arc<dyn PanelTemplate>) {
        self.sources.push(Source { id, collector, template });
    }

    async fn answer(self: Arc<Self>, request: Request, next: Next) -> Response {
        let (head, mut body) = request.into_parts();
        let admission = self.access.check(&head);
        if head.uri.path().split('/').nth(1) == Some("_profiler") {
            return pages::answer(head.uri.path(), admission, &self.storage).await;
        }
        let mut form = Bytes::new();
        if has_type(&head.headers, "application/x-www-form-urlencoded") && fits(&body, MAX_FORM) {
            let Ok(bytes) = to_bytes(body, usize::MAX).await else {
                return (StatusCode::BAD_REQUEST, "The form is incomplete.").into_response();
            };
            (form, body) = (bytes.clone(), bytes.into());
        }
        let Ok(token) = getrandom::u64().map(|number| format!("{number:016x}")) else {
            return (StatusCode::INTERNAL_SERVER_ERROR, "The profiler got no random number for a token.")
                .into_response();
        };
        let headers = [("x-debug-token", token.clone()), ("x-debug-token-link", link(&head, &token))];
        let observation = Observation::begin(Arc::clone(&self), token, &head, &form);
        let response = next(Request::from_parts(head, body)).instrument(observation.span()).await;

        let mut response = self.conclude(observation, response, admission.is_ok()).await;
        for (name, value) in headers {
            if let Ok(value) = HeaderValue::try_from(value) {
                response.headers_mut().insert(name, value);
            }
        }
        response
    }

    async fn conclude(&self, mut observation: Observation, response: Response, may_see: bool) -> Response {
        let (mut head, mut body) = response.into_parts();
        let is_html = has_type(&head.headers, "text/html");
        observation.note_response(&head, is_html);
        // A stream is left to flow.
        if !is_html || !fits(&body, MAX_PAGE) || body.is_end_stream() {
            observation.collect();
            return Response::from_parts(head, Observed::body(body, observation, is_html));
        }
        let Ok(page) = to_bytes(body, usize::MAX).instrument(observation.span()).await else {
            observation.collect();
            return (StatusCode::INTERNAL_SERVER_ERROR, "The page's body failed while the profiler read it.")
                .into_response();
        };
        observation.note_html(&page);
        let profile = observation.collect();
        // The toolbar tells as much as the profile's first page.
        let is_shown = may_see && head.status != StatusCode::PARTIAL_CONTENT;
        body = if is_shown { toolbar::insert(page, &profile, &self.toolbar, &mut head.headers) } else { page }.into();
        Response::from_parts(head, Observed::body(body, observation, false))
    }
}

impl Engine for Observer {
    fn handle(self: Arc<Self>, request: Request, next: Next) -> Answer {
        Box::pin(self.answer(request, next))
    }

    fn log_layer(&self) -> Box<dyn Layer<Registry> + Send + Sync> {
        Recorder.filtered()
    }

    fn profile(&self, token: &str) -> Option<Profile> {
        self.storage.get(token).map(Arc::unwrap_or_clone)
    }
}

/// Behind a proxy, neither the scheme nor the host is known, so it is only a path.
fn link(request: &Parts, token: &str) -> String {
    match access::host(request).filter(|_| access::forwarded_for(request).is_empty()) {
        Some(host) => format!("{}://{host}/_profiler/{token}", request.uri.scheme_str().unwrap_or("http")),
        None => format!("/_profiler/{token}"),
    }
}

/// Whether the body is of this type, and not compressed.
fn has_type(headers: &HeaderMap, media_type: &str) -> bool {
    let start = headers.get(CONTENT_TYPE).and_then(|it| it.as_bytes().get(..media_type.len()));
    start.is_some_and(|it| it.eq_ignore_ascii_case(media_type.as_bytes())) && !headers.contains_key(CONTENT_ENCODING)
}

fn fits(body: &Body, max_length: u64) -> bool {
    body.size_hint().exact().is_some_and(|length| length <= max_length)
}
