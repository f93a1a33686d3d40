//! The pages under `/_profiler`.

use std::collections::VecDeque;
use std::sync::Arc;

use askama::Template;
use axum::BoxError;
use axum::http::StatusCode;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE, X_CONTENT_TYPE_OPTIONS, X_FRAME_OPTIONS};
use axum::response::{Html, IntoResponse, Response};

use super::Profile;
use super::collectors::milliseconds;
use super::profile::Section;
use super::storage::Storage;

#[derive(Template)]
#[template(path = "index.html")]
struct IndexView {
    profiles: VecDeque<Arc<Profile>>,
}

#[derive(Template)]
#[template(path = "profile.html")]
struct ProfileView<'a> {
    profile: &'a Profile,
    current: &'a Section,
    content: String,
}

pub async fn answer(path: &str, admission: Result<(), &'static str>, storage: &Arc<Storage>) -> Response {
    let response = match admission {
        Ok(()) => page(path, storage).await,
        Err(reason) => Ok((StatusCode::FORBIDDEN, reason).into_response()),
    };
    let response = response.map_err(|error| (StatusCode::INTERNAL_SERVER_ERROR, format!("The page failed: {error}")));
    ([(CACHE_CONTROL, "no-store"), (X_CONTENT_TYPE_OPTIONS, "nosniff"), (X_FRAME_OPTIONS, "DENY")], response)
        .into_response()
}

async fn page(path: &str, storage: &Arc<Storage>) -> Result<Response, BoxError> {
    let not_found = |message| Ok((StatusCode::NOT_FOUND, message).into_response());
    let (token, panel) = match path.trim_end_matches('/').split('/').skip(2).collect::<Vec<_>>()[..] {
        [] => return Ok(Html(IndexView { profiles: storage.newest_first() }.render()?).into_response()),
        // It is a file, since a page's Content Security Policy may forbid inline styles.
        ["style.css"] => {
            return Ok(([(CONTENT_TYPE, "text/css")], include_str!("../../templates/style.css")).into_response());
        }
        [token] => (token.to_owned(), None),
        [token, panel] => (token.to_owned(), Some(panel)),
        _ => return not_found("The profiler has no such page."),
    };
    let storage = Arc::clone(storage);
    let Some(profile) = tokio::task::spawn_blocking(move || storage.get(&token)).await? else {
        return not_found("There is no such profile. Only the latest are kept.");
    };
    let Some(current) = profile.sections.iter().find(|section| panel.is_none_or(|id| id == section.id)) else {
        return not_found("The profile has no such panel.");
    };
    let content = current.template.render(&current.panel)?;
    Ok(Html(ProfileView { profile: &profile, current, content }.render()?).into_response())
}
