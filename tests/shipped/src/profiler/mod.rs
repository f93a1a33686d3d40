//! A plain axum application.

use std::convert::Infallible;
use std::sync::Mutex;

use axum::Router;
use axum::body::Body;
use axum::http::header::{CONTENT_TYPE, SET_COOKIE};
use axum::response::{Html, IntoResponse};
use axum::routing::{get, post};
use di_axum::Inject;
use di_core::Injectable;
use di_events::{Dispatcher, Listener, Outcome, Propagation};
use di_profiler::{Collector, Exchange, Panel, Row};
use sqlx::SqlitePool;
use tracing::Instrument;

di_core::include_container!("profiler");

#[di_core::factory(eager)]
pub async fn pool() -> sqlx::Result<SqlitePool> {
    sqlx::sqlite::SqlitePoolOptions::new().max_connections(1).connect("sqlite::memory:").await
}

pub struct Viewed;

#[derive(Injectable)]
pub struct Counter;

impl Listener<Viewed> for Counter {
    fn on(&self, _: &mut Viewed) -> Outcome {
        tracing::warn!(views = 1, "counted <b>one</b> view");
        Ok(Propagation::Stop)
    }
}

#[derive(Injectable)]
#[di(public)]
pub struct Blog {
    pool: SqlitePool,
    viewed: Dispatcher<Viewed>,
}

#[derive(Injectable)]
pub struct PageTitleCollector;

impl Collector for PageTitleCollector {
    fn collect(&self, exchange: &Exchange) -> Panel {
        assert!(exchange.path != "/break-collector", "on purpose");
        let html = exchange.html.as_deref().unwrap_or_default();
        let title = html.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>"));
        let row = Row::new([html.len().to_string(), exchange.is_html_cut.to_string()]);
        Panel::new("Title", title.map_or("none", |(title, _)| title)).with_rows(&["Bytes read", "Cut"], [row])
    }

    fn collect_late(&self, exchange: &Exchange) -> Option<Panel> {
        (exchange.path == "/stream").then(|| self.collect(exchange))
    }
}

/// Its late half waits for whoever holds the lock.
#[derive(Injectable)]
#[di(public)]
pub struct Slow {
    #[di(default)]
    pub brake: Mutex<()>,
}

impl Collector for Slow {
    fn collect(&self, _: &Exchange) -> Panel {
        Panel::new("Slow", "early")
    }

    fn collect_late(&self, _: &Exchange) -> Option<Panel> {
        drop(self.brake.lock());
        Some(Panel::new("Slow", "late"))
    }
}

async fn home(blog: Inject<Blog>) -> Html<String> {
    let queries = async {
        for number in [1, 2] {
            sqlx::query("SELECT ? AS number, 'more than four words' AS text")
                .bind(number)
                .fetch_one(&blog.pool)
                .await
                .unwrap();
        }
    };
    queries.instrument(tracing::info_span!("load articles")).await;
    blog.viewed.dispatch(&mut Viewed).unwrap();
    tokio::spawn(async { tracing::debug!("from a task") }.in_current_span()).await.unwrap();
    Html(format!(
        "<!doctype html><title>A blog</title><link rel=icon href=data:,><body><h1>Hello</h1>{}</body>",
        "<p>Text.</p>".repeat(30)
    ))
}

async fn reset(blog: Inject<Blog>, form: String) -> impl IntoResponse {
    tracing::info!(api_key = "field-secret", "got {}, for postgres://app:url-secret@db", form.replace("password=", ""));
    sqlx::query("SELECT 'sql-secret' AS password").execute(&blog.pool).await.unwrap();
    ([(SET_COOKIE, "id=cookie-secret; Path=/")], Html("<title>form-secret</title>"))
}

async fn stream() -> impl IntoResponse {
    let pieces = futures_util::stream::iter(["<title>A str", "eam</title><body></body>"].map(Ok::<_, Infallible>));
    ([(CONTENT_TYPE, "text/html")], Body::from_stream(pieces))
}

async fn flood() {
    (0..1500).for_each(|number| tracing::info!(number));
}

async fn fail() {
    panic!("on purpose")
}

pub fn router(container: &Container) -> Router {
    Router::new()
        .route("/", get(home))
        .route("/reset/{token}", post(reset))
        .route("/stream", get(stream))
        .route("/json", get(([(CONTENT_TYPE, "application/json")], "{}")))
        .route("/flood", get(flood))
        .route("/panic", get(fail))
        .with_state(container.clone())
        .layer(container.profiler().layer())
}
