use askama::Template;
use axum::response::Response;
use di_core::Injectable;
use web_kernel::{Arguments, Controller, HttpError, async_trait};

use super::page;
use crate::security::User;

#[derive(Injectable)]
#[di(tag("route", path = "/hello/{name}"))]
pub struct Hello;

#[derive(Template)]
#[template(path = "hello.html")]
struct View {
    user: Option<User>,
    name: String,
}

#[async_trait]
impl Controller for Hello {
    async fn handle(&self, mut arguments: Arguments) -> Result<Response, HttpError> {
        page(&View { user: arguments.optional("user").await?, name: arguments.get("name").await? })
    }
}
