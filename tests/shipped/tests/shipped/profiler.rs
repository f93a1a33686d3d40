use browser::Browser;
use builds::assert_has;
use di_profiler::Profile;
use shipped::profiler::{Container, router};
use tokio::runtime::{Builder, Runtime};

use crate::site::{Answer, Site, send};

fn start() -> (Container, Site) {
    let runtime = Runtime::new().unwrap();
    let container = runtime.block_on(Container::init().build()).unwrap();
    (container.clone(), Site::new(runtime, router(&container)))
}

fn profile(container: &Container, answer: &Answer) -> Profile {
    container.profiler().profile(&answer.token).unwrap()
}

fn column<'a>(profile: &'a Profile, panel: &str, column: usize) -> Vec<&'a str> {
    profile.panel(panel).unwrap().rows.iter().map(|row| row.cells[column].as_str()).collect()
}

#[test]
fn a_test_reads_the_statements_the_log_the_events_and_the_constructions() {
    let (container, site) = start();
    let home = profile(&container, &site.get("/"));
    assert_eq!(column(&home, "sql", 4), ["SELECT ? AS number, 'more than four words' AS text"; 2]);
    assert_eq!(column(&home, "sql", 3), ["2", "2"]);
    assert_eq!(column(&home, "logs", 3), ["counted <b>one</b> view views=1", "from a task"]);
    assert_eq!(column(&home, "events", 0), ["shipped::profiler::Viewed", "crate::profiler::Counter"]);
    assert_eq!(column(&home, "events", 2), ["", "stopped here"]);
    assert_has(&column(&home, "time", 1).join(" "), &["request construct", "span event listener construct"]);
    assert!(column(&home, "services", 0).contains(&"crate::profiler::Blog"));
    assert_eq!(column(&profile(&container, &site.get("/")), "services", 0), [""; 0]);
}

#[test]
fn a_collector_reads_a_page_up_to_the_limit_and_a_stream_afterwards() {
    let (container, site) = start();
    for (path, title, read) in
        [("/", "A blog", ["200", "true"]), ("/stream", "A stream", ["36", "false"]), ("/json", "none", ["0", "false"])]
    {
        let answer = site.get(path);
        let profile = profile(&container, &answer);
        let panel = profile.panel("page_title").unwrap();
        assert_eq!((panel.summary.as_str(), &panel.rows[0].cells), (title, &read.map(String::from).to_vec()));
        assert_eq!(answer.text.contains("profiler-toolbar"), path == "/");
    }
}

#[test]
fn a_late_collector_does_not_hold_up_the_response() {
    let (container, site) = start();
    let brake = container.slow().brake.lock().unwrap();
    let answer = site.get("/");
    assert_has(&answer.text, &["<small>Slow</small> early"]);
    drop(brake);
    assert_eq!(profile(&container, &answer).panel("slow").unwrap().summary, "late");
}

#[test]
fn json_stays_as_it_is_and_gets_the_profile_s_address() {
    let (_container, site) = start();
    let answer = site.get("/json");
    assert_eq!(answer.text, "{}");
    assert_has(&send(site.client.get(answer.link)).text, &["GET /json", "application/json"]);
}

#[test]
fn no_panel_shows_a_secret() {
    let (container, site) = start();
    let request = site.client.post(format!("{}/reset/path-secret?token=query-secret", site.url));
    let answer = send(request.bearer_auth("header-secret").form(&[("name", "Ada"), ("password", "form-secret")]));
    let all = format!("{:?}", profile(&container, &answer));
    assert_has(
        &all,
        &["Ada", "POST /reset/******", "got name=Ada&******", "app:******@db", "SELECT '******' AS password"],
    );
    assert!(!all.contains("-secret"), "{all}");
}

#[test]
fn storage_is_bounded() {
    let (container, site) = start();
    let flood = site.get("/flood");
    let logs = profile(&container, &flood).panel("logs").unwrap().clone();
    assert_eq!((logs.rows.len(), logs.omitted), (200, 1300));
    let later: Vec<_> = (0..8).map(|_| site.get("/json")).collect();
    assert!(
        container.profiler().profile(&flood.token).is_none() && container.profiler().profile(&later[0].token).is_some()
    );
}

#[test]
fn only_a_local_client_sees_the_pages_and_the_toolbar() {
    let (_container, site) = start();
    for (name, value) in [("x-forwarded-for", "192.0.2.1"), ("host", "other.test")] {
        let home = send(site.request("/").header(name, value));
        assert!(home.status == 200 && !home.text.contains("profiler"));
        for page in ["/_profiler".to_owned(), format!("/_profiler/{}", home.token)] {
            assert_eq!((send(site.request(&page).header(name, value)).status, site.get(&page).status), (403, 200));
        }
    }
}

#[test]
fn a_panic_leaves_a_profile_and_one_in_a_collector_spoils_only_its_panel() {
    let (container, site) = start();
    assert!(site.request("/panic").send().is_err());
    while !site.get("/_profiler").text.contains("GET /panic") {}
    assert_has(&site.get("/_profiler").text, &[">500<"]);

    let answer = site.get("/break-collector");
    assert_eq!(
        (answer.status, profile(&container, &answer).panel("page_title").unwrap().summary.as_str()),
        (404, "failed")
    );
}

#[test]
fn a_subscriber_without_the_layer_is_named_as_the_reason_for_empty_panels() {
    use tracing_subscriber::prelude::*;

    for has_layer in [false, true] {
        let runtime = Builder::new_multi_thread().enable_all().build().unwrap();
        let container = runtime.block_on(Container::init().build()).unwrap();
        let layer = container.profiler().log_layer().filter(|_| has_layer);
        let dispatch = tracing::Dispatch::new(tracing_subscriber::registry().with(layer));
        let own_subscriber = axum::middleware::from_fn(move |request, next: axum::middleware::Next| {
            tracing::instrument::WithSubscriber::with_subscriber(next.run(request), dispatch.clone())
        });
        let site = Site::new(runtime, router(&container).layer(own_subscriber));
        let page = site.get(&format!("/_profiler/{}/logs", site.get("/flood").token)).text;
        assert_eq!((page.contains("profiler.log_layer()"), page.contains("number=7")), (!has_layer, has_layer));
    }
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_toolbar_leads_to_every_panel_in_light_and_dark() {
    let (_container, site) = start();
    let browser = Browser::open(&site.url);
    browser.screenshot("profiler-toolbar");
    browser.click("#profiler-toolbar a[href$='/time']");
    for (scheme, background) in [("light", "rgb(255, 255, 255)"), ("dark", "rgb(23, 27, 36)")] {
        browser.prefer(scheme);
        for (panel, text) in [
            ("request", "accept-language"),
            ("time", "load articles"),
            ("events", "stopped here"),
            ("services", "crate::profiler::Blog"),
            ("logs", "counted <b>one</b> view views=1"),
            ("sql", "SELECT ? AS number, 'more than four words' AS text"),
            ("page_title", "200"),
        ] {
            browser.click(&format!("nav a[href$='/{panel}']"));
            browser.texts(&format!("nav a[aria-current][href$='/{panel}']"));
            assert!(browser.texts("td").iter().any(|cell| cell == text), "{panel}: {:?}", browser.texts("td"));
            assert_eq!(browser.evaluate("getComputedStyle(document.body).backgroundColor"), background);
            browser.screenshot(&format!("profiler-{panel}-{scheme}"));
        }
    }
    browser.click("header a");
    assert!(browser.texts("td a").contains(&"GET /".to_owned()));
    browser.screenshot("profiler-list-dark");
    assert_eq!(browser.console(), [""; 0]);
}
