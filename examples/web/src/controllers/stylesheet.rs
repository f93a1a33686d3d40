use axum::body::Body;
use axum::http::header::CONTENT_TYPE;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};
use di_core::Injectable;
use web_kernel::{Action, HttpError, async_trait};

#[derive(Injectable)]
#[di(tag("route", path = "/style.css"))]
pub struct Stylesheet;

#[async_trait]
impl Action for Stylesheet {
    async fn handle(&self, _: Parts, _: Body) -> Result<Response, HttpError> {
        Ok(([(CONTENT_TYPE, "text/css")], include_str!("../../templates/style.css")).into_response())
    }
}
