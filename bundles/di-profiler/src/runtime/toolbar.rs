use askama::Template;
use axum::body::Bytes;
use axum::http::HeaderMap;
use axum::http::header::{CONTENT_LENGTH, ETAG};

use super::Profile;
use super::profile::Section;

#[derive(Template)]
#[template(path = "toolbar.html")]
struct Toolbar<'a> {
    profile: &'a Profile,
    sections: Vec<&'a Section>,
}

/// `ids` are the panels to show, or none for all. A fragment of HTML has no `</body>`, and gets no toolbar.
pub fn insert(page: Bytes, profile: &Profile, ids: &[String], headers: &mut HeaderMap) -> Bytes {
    let is_shown = |section: &&Section| ids.is_empty() || ids.iter().any(|id| id == section.id);
    let toolbar = Toolbar { profile, sections: profile.sections.iter().filter(is_shown).collect() }.render();
    let end = page.windows(7).rposition(|it| it.eq_ignore_ascii_case(b"</body>"));
    let (Some(end), Ok(toolbar)) = (end, toolbar) else { return page };
    // A page from the browser's cache would have the toolbar of an earlier request.
    headers.remove(ETAG);
    headers.remove(CONTENT_LENGTH);
    [&page[..end], toolbar.as_bytes(), &page[end..]].concat().into()
}
