use std::net::IpAddr;
use std::sync::Arc;

use askama::Template;
use axum::body::Body;
use axum::extract::Request;
use axum::http::StatusCode;
use axum::http::header::SET_COOKIE;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Redirect, Response};
use axum::{Form, RequestExt};
use di_core::Injectable;
use di_events::AsyncDispatcher;
use serde::Deserialize;
use web_kernel::{Action, HttpError, Input, Login, LoginAttempted, LoginFailed, LoginSucceeded, async_trait};

use super::page;
use crate::security::{Accounts, Sessions, User};

#[derive(Template)]
#[template(path = "login.html")]
struct View {
    user: Option<User>,
    /// The name of the attempt that just failed.
    failed: Option<String>,
}

#[derive(Injectable)]
#[di(tag("route", path = "/login"))]
pub struct LoginForm {
    user: Input<Option<User>>,
}

#[async_trait]
impl Action for LoginForm {
    async fn handle(&self, request: Parts, _: Body) -> Result<Response, HttpError> {
        page(&View { user: self.user.get(&request).await?, failed: None })
    }
}

#[derive(Deserialize)]
struct Credentials {
    username: String,
    password: String,
}

/// It knows nothing of the throttle, which only listens to its events.
#[derive(Injectable)]
#[di(tag("route", method = "POST", path = "/login"))]
pub struct LogIn {
    client: Input<IpAddr>,
    user: Input<Option<User>>,
    accounts: Arc<Accounts>,
    sessions: Arc<Sessions>,
    attempted: AsyncDispatcher<LoginAttempted>,
    failed: AsyncDispatcher<LoginFailed>,
    succeeded: AsyncDispatcher<LoginSucceeded>,
}

#[async_trait]
impl Action for LogIn {
    async fn handle(&self, request: Parts, body: Body) -> Result<Response, HttpError> {
        let (address, user) = (self.client.get(&request).await?, self.user.get(&request).await?);
        let form = Request::from_parts(request, body).extract::<Form<Credentials>, _>().await;
        let Form(Credentials { username, password }) =
            form.map_err(|it| HttpError::new(it.status(), it.body_text()))?;

        let login = Login { id: getrandom::u64().map_err(HttpError::internal)?, address, username };
        let mut attempt = LoginAttempted { login, refusal: None };
        self.attempted.dispatch(&mut attempt).await?;
        let LoginAttempted { login, refusal } = attempt;
        if let Some(refusal) = refusal {
            return Err(refusal);
        }
        let Some(verified) = self.accounts.verify(&login.username, password).await? else {
            self.failed.dispatch(&mut LoginFailed(login.clone())).await?;
            return Ok((StatusCode::UNAUTHORIZED, page(&View { user, failed: Some(login.username) })?).into_response());
        };
        self.succeeded.dispatch(&mut LoginSucceeded(login)).await?;
        Ok(([(SET_COOKIE, self.sessions.begin(verified)?)], Redirect::to("/")).into_response())
    }
}

#[derive(Injectable)]
#[di(tag("route", method = "POST", path = "/logout"))]
pub struct LogOut {
    sessions: Arc<Sessions>,
}

#[async_trait]
impl Action for LogOut {
    async fn handle(&self, request: Parts, _: Body) -> Result<Response, HttpError> {
        let cookie = self.sessions.end(&request.headers);
        Ok(([(SET_COOKIE, cookie)], Redirect::to("/")).into_response())
    }
}
