use askama::Template;
use axum::{body::Body, http::request::Parts, response::Response};
use di_core::Injectable;
use web_kernel::{Action, HttpError, Input, async_trait};

use super::page;
use crate::security::User;

#[derive(Injectable)]
#[di(tag("route", path = "/hello/{name}"))]
pub struct Hello {
    name: Input<String>,
    user: Input<Option<User>>,
}

#[derive(Template)]
#[template(path = "hello.html")]
struct View {
    user: Option<User>,
    name: String,
}

#[async_trait]
impl Action for Hello {
    async fn handle(&self, request: Parts, _: Body) -> Result<Response, HttpError> {
        page(&View { user: self.user.get(&request).await?, name: self.name.get(&request).await? })
    }
}
