//! One request, from its arrival until its late collectors have run.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use axum::extract::MatchedPath;
use axum::http::{StatusCode, request, response};
use tracing::Span;

use super::mask::Known;
use super::observer::Observer;
use super::panel::shortened;
use super::profile::Section;
use super::recording::{Notes, Recording};
use super::{Exchange, Panel, Profile, recorder};

/// A task that the request has started gets this long to end before the profile is completed without it.
const PATIENCE: Duration = Duration::from_millis(250);
const MAX_TITLE: usize = 300;
/// By nginx's convention.
const DROPPED: u16 = 499;

/// Dropping it completes the profile, however the request has ended.
pub struct Observation {
    span: Span,
    /// It is there until the drop.
    facts: Option<Box<Facts>>,
}

struct Facts {
    observer: Arc<Observer>,
    token: String,
    recording: Arc<Recording>,
    exchange: Exchange,
    known: Known,
    html: Option<Vec<u8>>,
    has_response: bool,
    profile: Option<Arc<Profile>>,
}

impl Observation {
    pub fn begin(observer: Arc<Observer>, token: String, request: &request::Parts, form: &[u8]) -> Self {
        let (mask, mut known) = (&observer.mask, Known::default());
        let route = request.extensions.get::<MatchedPath>().map(|route| route.as_str().to_owned());
        let recording = Arc::new(Recording::begin());
        let span = recorder::span_for(&recording);
        let exchange = Exchange {
            method: request.method.clone(),
            path: mask.path(request.uri.path(), route.as_deref().unwrap_or_default(), &mut known),
            route,
            query: mask.fields(request.uri.query().unwrap_or_default().as_bytes(), &mut known),
            form: mask.fields(form, &mut known),
            request_headers: mask.headers(&request.headers, &mut known),
            is_untraced: !recording.notes().is_open,
            ..Exchange::default()
        };
        let facts =
            Facts { observer, token, recording, exchange, known, html: None, has_response: false, profile: None };
        Self { span, facts: Some(Box::new(facts)) }
    }

    pub fn span(&self) -> Span {
        self.span.clone()
    }

    fn facts(&mut self) -> &mut Facts {
        self.facts.as_mut().expect("they are there until the drop")
    }

    pub fn note_response(&mut self, response: &response::Parts, is_html: bool) {
        let facts = self.facts();
        facts.exchange.duration = facts.recording.now();
        facts.exchange.status = response.status;
        facts.exchange.response_headers = facts.observer.mask.headers(&response.headers, &mut facts.known);
        facts.exchange.extensions = response.extensions.clone();
        (facts.html, facts.has_response) = (is_html.then(Vec::new), true);
    }

    pub fn note_html(&mut self, bytes: &[u8]) {
        let facts = self.facts();
        let html = facts.html.get_or_insert_default();
        let room = facts.observer.max_html.saturating_sub(html.len());
        html.extend_from_slice(&bytes[..bytes.len().min(room)]);
        facts.exchange.is_html_cut |= bytes.len() > room;
    }

    /// Runs the collectors, and stores the profile.
    pub fn collect(&mut self) -> Arc<Profile> {
        let facts = self.facts();
        let notes = facts.recording.notes().clone();
        facts.update(notes);
        facts.collect()
    }
}

impl Drop for Observation {
    fn drop(&mut self) {
        let Some(mut facts) = self.facts.take() else { return };
        self.span = Span::none();
        if !facts.has_response {
            let status = StatusCode::from_u16(DROPPED).ok().filter(|_| !std::thread::panicking());
            facts.exchange.status = status.unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
            facts.exchange.duration = facts.recording.now();
        }
        let collecting = facts.observer.storage.begin_collecting(&facts.token);
        let late = move || {
            facts.collect_late();
            drop(collecting);
        };
        match tokio::runtime::Handle::try_current() {
            Ok(runtime) => drop(runtime.spawn_blocking(late)),
            Err(_) => late(),
        }
    }
}

impl Facts {
    fn update(&mut self, mut notes: Notes) {
        let (mask, known, now) = (&self.observer.mask, &mut self.known, self.recording.now());
        for step in &mut notes.steps {
            mask.recorded(&mut step.fields, known);
            if step.is_open {
                step.time.end = now;
            }
        }
        for record in &mut notes.logs {
            mask.recorded(&mut record.fields, known);
            record.message = mask.text(&record.message);
        }
        for statement in &mut notes.statements {
            statement.sql = mask.sql(&statement.sql);
        }

        let exchange = &mut self.exchange;
        (exchange.steps, exchange.logs, exchange.statements) = (notes.steps, notes.logs, notes.statements);
        exchange.omitted = notes.omitted;
        exchange.html =
            self.html.as_deref().filter(|it| !it.is_empty()).map(|it| String::from_utf8_lossy(it).into_owned());
        hide_everywhere(exchange, known);
    }

    fn collect(&mut self) -> Arc<Profile> {
        let (exchange, mut sections) = (&self.exchange, Vec::new());
        for source in &self.observer.sources {
            let panel = guarded(source.id, || Some(source.collector.collect(exchange)));
            let template = Arc::clone(&source.template);
            sections.extend(panel.map(|it| Section { id: source.id, panel: it.for_storage(&self.known), template }));
        }
        let profile = Arc::new(Profile {
            token: self.token.clone(),
            title: shortened(&format!("{} {}", exchange.method, exchange.path), MAX_TITLE),
            status: exchange.status,
            duration: exchange.duration,
            sections,
        });
        self.observer.storage.add(Arc::clone(&profile));
        Arc::clone(self.profile.insert(profile))
    }

    fn collect_late(mut self) {
        self.update(self.recording.finish(PATIENCE));
        let mut profile = Arc::unwrap_or_clone(self.profile.take().unwrap_or_else(|| self.collect()));
        for (source, section) in self.observer.sources.iter().zip(&mut profile.sections) {
            let late = guarded(source.id, || source.collector.collect_late(&self.exchange));
            // More secrets may be known by now.
            section.panel = late.unwrap_or_else(|| section.panel.clone()).for_storage(&self.known);
        }
        self.observer.storage.replace(profile);
    }
}

/// Before a collector cuts a text, and with it a secret, in two.
fn hide_everywhere(exchange: &mut Exchange, known: &Known) {
    let lists =
        [&mut exchange.query, &mut exchange.form, &mut exchange.request_headers, &mut exchange.response_headers];
    let mut texts: Vec<&mut String> = lists.into_iter().flatten().map(|(_, value)| value).collect();
    texts.extend(exchange.steps.iter_mut().flat_map(|step| step.fields.values_mut()));
    texts.extend(exchange.logs.iter_mut().flat_map(|record| record.fields.values_mut().chain([&mut record.message])));
    texts.extend(exchange.statements.iter_mut().map(|statement| &mut statement.sql));
    texts.into_iter().for_each(|text| known.hide(text));
}

/// A collector's panic is its panel's affair, and not the request's.
fn guarded(id: &'static str, collect: impl FnOnce() -> Option<Panel>) -> Option<Panel> {
    catch_unwind(AssertUnwindSafe(collect)).unwrap_or_else(|_| {
        let notice = "This collector panicked. Its message is on the server's standard error.";
        Some(Panel { notice: Some(notice.to_owned()), ..Panel::new(id, "failed") })
    })
}
