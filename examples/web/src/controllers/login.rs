use std::sync::Arc;

use askama::Template;
use axum::http::StatusCode;
use axum::http::header::SET_COOKIE;
use axum::response::{IntoResponse, Redirect, Response};
use axum::{Form, RequestExt};
use di_core::Injectable;
use serde::Deserialize;
use web_kernel::{
    Arguments, Controller, Dispatcher, HttpError, Login, LoginAttempted, LoginFailed, LoginSucceeded, async_trait,
};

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
pub struct LoginForm;

#[async_trait]
impl Controller for LoginForm {
    async fn handle(&self, mut arguments: Arguments) -> Result<Response, HttpError> {
        page(&View { user: arguments.optional("user").await?, failed: None })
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
    accounts: Arc<Accounts>,
    sessions: Arc<Sessions>,
    events: Arc<Dispatcher>,
}

#[async_trait]
impl Controller for LogIn {
    async fn handle(&self, mut arguments: Arguments) -> Result<Response, HttpError> {
        let (address, user) = (arguments.get("client").await?, arguments.optional("user").await?);
        let form = arguments.into_request().extract::<Form<Credentials>, _>().await;
        let Form(Credentials { username, password }) =
            form.map_err(|it| HttpError::new(it.status(), it.body_text()))?;

        let login = Login { id: getrandom::u64().map_err(HttpError::internal)?, address, username };
        let LoginAttempted { login, refusal } = self.events.dispatch(LoginAttempted { login, refusal: None }).await?;
        if let Some(refusal) = refusal {
            return Err(refusal);
        }
        let Some(verified) = self.accounts.verify(&login.username, password).await? else {
            let LoginFailed(login) = self.events.dispatch(LoginFailed(login)).await?;
            return Ok((StatusCode::UNAUTHORIZED, page(&View { user, failed: Some(login.username) })?).into_response());
        };
        self.events.dispatch(LoginSucceeded(login)).await?;
        Ok(([(SET_COOKIE, self.sessions.begin(verified)?)], Redirect::to("/")).into_response())
    }
}

#[derive(Injectable)]
#[di(tag("route", method = "POST", path = "/logout"))]
pub struct LogOut {
    sessions: Arc<Sessions>,
}

#[async_trait]
impl Controller for LogOut {
    async fn handle(&self, arguments: Arguments) -> Result<Response, HttpError> {
        let cookie = self.sessions.end(arguments.into_request().headers());
        Ok(([(SET_COOKIE, cookie)], Redirect::to("/")).into_response())
    }
}
