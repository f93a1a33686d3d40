use std::sync::Arc;

use jiff::civil::Date;
use web::Container;
use web::articles::{Article, Repository};
use web_kernel::{Clock, async_trait};

use crate::support::{Answer, Site, TestClock};

/// Has an article for every id but 13, which fails.
struct Inventive;

#[async_trait]
impl Repository for Inventive {
    async fn find(&self, id: i64) -> sqlx::Result<Option<Article>> {
        let article = Article { id, title: format!("<b>Number {id}</b>"), text: String::new(), published: Date::ZERO };
        if id == 13 { Err(sqlx::Error::PoolClosed) } else { Ok(Some(article)) }
    }

    async fn published_until(&self, _: Date) -> sqlx::Result<Vec<Article>> {
        Ok(Vec::new())
    }
}

#[test]
fn text_from_the_path_is_escaped() {
    let site = Site::plain();
    site.get("/hello/world").assert_has(200, "<h1>Hello, world!</h1>");
    site.get("/hello/%3Cscript%3E").assert_has(200, "<h1>Hello, &#60;script&#62;!</h1>");
    site.get("/articles/%3Ci%3E").assert_has(404, "There is no article &#60;i&#62;.");
}

#[test]
fn a_date_comes_from_the_path_before_the_clock() {
    let site = Site::new(Container::init().replace::<dyn Clock>(Arc::new(TestClock::default())));
    let today = site.get("/");
    assert!(!today.assert_has(200, "as of 2025-03-01").assert_has(200, "/articles/2").text.contains("/articles/3"));
    site.get("/archive/2024-01-01").assert_has(200, "There were none yet.");
    site.get("/archive/2025-02-30").assert_has(404, "is not a date");
}

#[test]
fn a_double_stands_in_for_the_repository_and_no_database_is_opened() {
    let init = Container::init().env("DATABASE_URL", "sqlite:///no/such/folder/site.db");
    let site = Site::new(init.replace::<dyn Repository>(Arc::new(Inventive)));
    site.get("/articles/77").assert_has(200, "<h1>&#60;b&#62;Number 77&#60;/b&#62;</h1>");
    site.get("/articles/13").assert_has(500, "Something went wrong");
    site.get("/health").assert_has(200, "ok");
}

#[test]
fn a_listener_stops_an_event_before_the_next_one() {
    let site = Site::plain();
    site.get("/articles/1").assert_has(200, "Views: 1");
    assert!(!Answer::to(site.request("/articles/1").header("user-agent", "a robot")).text.contains("Views"));
    site.get("/articles/1").assert_has(200, "Views: 2");
}

#[test]
fn middleware_of_higher_priority_wraps_a_refusal() {
    let site = Site::plain();
    let refusal = Answer::to(site.login_form("").header("sec-fetch-site", "cross-site"));
    assert_eq!(refusal.assert_has(403, "<h1>403 Forbidden</h1>").header("x-content-type-options"), "nosniff");
    site.get("/nowhere").assert_has(404, "<h1>404 Not Found</h1>");
}

#[test]
fn articles_are_cached_in_prod_only() {
    let (folder, clock) = (tempfile::tempdir().unwrap(), Arc::new(TestClock::default()));
    let url = format!("sqlite://{}", folder.path().join("site.db").display());
    let site = Site::new(Container::init().env("DATABASE_URL", &url).replace::<dyn Clock>(clock.clone()));
    site.get("/articles/1").assert_has(200, "Controllers are services");
    site.runtime.block_on(async {
        let pool = web::articles::connect(&url).await.unwrap();
        sqlx::query("UPDATE articles SET title = 'Edited'").execute(&pool).await.unwrap();
    });
    site.get("/articles/1").assert_has(200, if site.is_dev { "Edited" } else { "Controllers are services" });
    clock.advance(300);
    site.get("/articles/1").assert_has(200, "Edited");
}

struct Unreachable;

#[async_trait]
impl Repository for Unreachable {
    async fn find(&self, _: i64) -> sqlx::Result<Option<Article>> {
        Err(sqlx::Error::PoolClosed)
    }

    async fn published_until(&self, _: Date) -> sqlx::Result<Vec<Article>> {
        Err(sqlx::Error::PoolClosed)
    }
}

#[test]
fn health_fails_with_one_of_its_checks() {
    let site = Site::new(Container::init().replace::<dyn Repository>(Arc::new(Unreachable)));
    assert_eq!(site.get("/health").status, 500);
}

#[test]
fn clients_that_hang_up_cost_no_data() {
    let site = Site::plain();
    for round in 0..300 {
        let mut client = std::net::TcpStream::connect(site.url.trim_start_matches("http://")).unwrap();
        std::io::Write::write_all(&mut client, b"GET /health HTTP/1.1\r\nHost: test\r\n\r\n").unwrap();
        // The client must go while its request waits for the pool, so each waits a little longer.
        std::thread::sleep(std::time::Duration::from_micros(round * 3));
    }
    site.get("/articles/1").assert_has(200, "Views: 1");
}

#[test]
fn the_database_outlives_every_connection_of_its_pool() {
    tokio::runtime::Runtime::new().unwrap().block_on(async {
        let pool = web::articles::connect("sqlite::memory:").await.unwrap();
        while pool.size() > 0 {
            pool.acquire().await.unwrap().close().await.unwrap();
        }
        assert!(!sqlx::query("SELECT id FROM articles").fetch_all(&pool).await.unwrap().is_empty());
    });
}
