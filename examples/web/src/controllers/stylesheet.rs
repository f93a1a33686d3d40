use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use di_core::Injectable;
use web_kernel::{Arguments, Controller, HttpError, async_trait};

#[derive(Injectable)]
#[di(tag("route", path = "/style.css"))]
pub struct Stylesheet;

#[async_trait]
impl Controller for Stylesheet {
    async fn handle(&self, _: Arguments) -> Result<Response, HttpError> {
        Ok(([(CONTENT_TYPE, "text/css")], include_str!("../../templates/style.css")).into_response())
    }
}
