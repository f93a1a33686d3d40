//! The controllers under `/_profiler`.

use std::collections::VecDeque;
use std::sync::Arc;

use askama::Template;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{Html, IntoResponse, Response};
use di_core::Injectable;
use web_kernel::{Arguments, Controller, HttpError, async_trait};

use super::storage::{Profile, Section};
use crate::Storage;

/// Lists the latest profiles, also those of redirects and other answers that have no toolbar.
#[derive(Injectable)]
#[di(tag("route", path = "/_profiler"))]
pub struct IndexPage {
    storage: Arc<Storage>,
}

#[derive(Template)]
#[template(path = "index.html")]
struct IndexView {
    profiles: VecDeque<Arc<Profile>>,
}

#[async_trait]
impl Controller for IndexPage {
    async fn handle(&self, _: Arguments) -> Result<Response, HttpError> {
        Ok(Html(IndexView { profiles: self.storage.newest_first() }.render()?).into_response())
    }
}

/// Shows one panel of a profile.
#[derive(Injectable)]
#[di(tag("route", path = "/_profiler/{token}"), tag("route", path = "/_profiler/{token}/{panel}"))]
pub struct ProfilePage {
    storage: Arc<Storage>,
}

#[derive(Template)]
#[template(path = "profile.html")]
struct ProfileView<'a> {
    profile: &'a Profile,
    current: &'a Section,
    content: String,
}

#[async_trait]
impl Controller for ProfilePage {
    async fn handle(&self, mut arguments: Arguments) -> Result<Response, HttpError> {
        let token: String = arguments.get("token").await?;
        let panel: Option<String> = arguments.optional("panel").await?;
        let not_found = |message| HttpError::new(StatusCode::NOT_FOUND, message);

        let profile = self.storage.newest_first().into_iter().find(|profile| profile.token == token);
        let profile = profile.ok_or_else(|| not_found("There is no such profile. Only the latest are kept."))?;
        let current = profile.sections.iter().find(|section| panel.as_ref().is_none_or(|id| id == section.id));
        let current = current.ok_or_else(|| not_found("The profile has no such panel."))?;
        let content = current.template.render(&current.panel).map_err(HttpError::internal)?;
        Ok(Html(ProfileView { profile: &profile, current, content }.render()?).into_response())
    }
}

/// Serves the styles as a file, since a page's Content Security Policy may forbid inline ones.
#[derive(Injectable)]
#[di(tag("route", path = "/_profiler/style.css"))]
pub struct Stylesheet;

#[async_trait]
impl Controller for Stylesheet {
    async fn handle(&self, _: Arguments) -> Result<Response, HttpError> {
        Ok(([(CONTENT_TYPE, "text/css")], include_str!("../../templates/style.css")).into_response())
    }
}
