use std::sync::Arc;

use askama::Template;
use axum::body::{Body, HttpBody, to_bytes};
use axum::extract::Request;
use axum::http::header::{CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE};
use axum::http::{HeaderMap, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use di_core::Injectable;
use web_kernel::{HttpError, Middleware, async_trait};

use super::panel::shortened;
use super::recorder::record;
use super::storage::{Profile, Section};
use crate::{Collector, Exchange, Mask, PanelTemplate, Storage};

const MAX_FORM: u64 = 64 << 10;
const MAX_PAGE: u64 = 8 << 20;

type Source = (&'static str, Arc<dyn Collector>, Arc<dyn PanelTemplate>);

/// The middleware that makes a profile of each request. Its token is in the header `X-Debug-Token`.
#[derive(Injectable)]
#[di(tag("middleware", priority = 1000))]
pub struct Profiler {
    mask: Arc<Mask>,
    storage: Arc<Storage>,
    #[di(default)]
    sources: Vec<Source>,
}

impl Profiler {
    /// Adds a panel. The bundle's pass calls this for each `profiler.collector` tag.
    pub fn add(&mut self, id: &'static str, collector: Arc<dyn Collector>, template: Arc<dyn PanelTemplate>) {
        self.sources.push((id, collector, template));
    }

    async fn observe(&self, request: Request, next: Next) -> Result<(Exchange, Response), HttpError> {
        let (head, mut body) = request.into_parts();
        let mut form = Vec::new();
        if can_read(&head.headers, &body, "application/x-www-form-urlencoded", MAX_FORM) {
            let broken = |_| HttpError::new(StatusCode::BAD_REQUEST, "The form is incomplete.");
            let bytes = to_bytes(body, usize::MAX).await.map_err(broken)?;
            (form, body) = (self.mask.fields(&bytes), bytes.into());
        }
        let (method, uri, request_headers) = (head.method.clone(), head.uri.clone(), self.mask.headers(&head.headers));
        let (response, duration, steps) = record(next.run(Request::from_parts(head, body))).await;
        let exchange = Exchange {
            method,
            path: uri.path().to_owned(),
            query: self.mask.fields(uri.query().unwrap_or_default().as_bytes()),
            form,
            request_headers,
            status: response.status(),
            response_headers: self.mask.headers(response.headers()),
            extensions: response.extensions().clone(),
            duration,
            steps,
        };
        Ok((exchange, response))
    }

    async fn profile(&self, request: Request, next: Next) -> Result<Response, HttpError> {
        let (exchange, mut response) = self.observe(request, next).await?;
        let section = |(id, collector, template): &Source| Section {
            id,
            panel: collector.collect(&exchange),
            template: template.clone(),
        };
        let profile = Arc::new(Profile {
            token: format!("{:016x}", getrandom::u64().map_err(HttpError::internal)?),
            title: shortened(&format!("{} {}", exchange.method, exchange.path)),
            status: exchange.status,
            sections: self.sources.iter().map(section).collect(),
        });
        self.storage.add(profile.clone());
        response.headers_mut().insert("x-debug-token", profile.token.parse()?);
        with_toolbar(response, &profile).await
    }
}

#[async_trait]
impl Middleware for Profiler {
    async fn handle(&self, request: Request, next: Next) -> Response {
        if request.uri().path().split('/').nth(1) == Some("_profiler") {
            return next.run(request).await;
        }
        self.profile(request, next).await.into_response()
    }
}

/// Whether the body is of this type, and can be held in memory. A stream is left alone.
fn can_read(headers: &HeaderMap, body: &Body, media_type: &str, max_length: u64) -> bool {
    headers.get(CONTENT_TYPE).is_some_and(|it| it.as_bytes().starts_with(media_type.as_bytes()))
        && !headers.contains_key(CONTENT_ENCODING)
        && body.size_hint().exact().is_some_and(|length| length <= max_length)
}

#[derive(Template)]
#[template(path = "toolbar.html")]
struct Toolbar<'a> {
    profile: &'a Profile,
}

/// A fragment of HTML has no `</body>`, and gets no toolbar.
async fn with_toolbar(response: Response, profile: &Profile) -> Result<Response, HttpError> {
    if !can_read(response.headers(), response.body(), "text/html", MAX_PAGE) {
        return Ok(response);
    }
    let (mut head, body) = response.into_parts();
    let mut page = to_bytes(body, usize::MAX).await?.to_vec();
    if let Some(end) = page.windows(7).rposition(|it| it.eq_ignore_ascii_case(b"</body>")) {
        page.splice(end..end, Toolbar { profile }.render()?.into_bytes());
        head.headers.remove(CONTENT_LENGTH);
    }
    Ok(Response::from_parts(head, page.into()))
}
