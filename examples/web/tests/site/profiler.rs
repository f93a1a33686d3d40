use browser::Browser;

use crate::support::{Answer, PASSWORD, Site};

fn panel(site: &Site, answer: &Answer, id: &str) -> Answer {
    site.get(&format!("/_profiler/{}/{id}", answer.header("x-debug-token")))
}

/// A build for another environment has no profiler to test, as `it_exists_in_dev_only` shows.
fn dev_site() -> Option<Site> {
    Some(Site::plain()).filter(|site| site.is_dev)
}

#[test]
fn it_exists_in_dev_only() {
    let site = Site::plain();
    assert_eq!(site.get("/").text.contains("profiler-toolbar"), site.is_dev);
    assert_eq!(site.get("/_profiler").status, if site.is_dev { 200 } else { 404 });
    let binary = std::fs::read(env!("CARGO_BIN_EXE_web")).unwrap();
    assert_eq!(String::from_utf8_lossy(&binary).contains("profiler-toolbar"), site.is_dev);
}

#[test]
fn a_listener_is_built_on_its_first_event() {
    let Some(site) = dev_site() else { return };
    let built = |path| panel(&site, &site.get(path), "services").text.contains("CountViews");
    assert_eq!([built("/"), built("/articles/1"), built("/articles/1")], [false, true, false]);
    panel(&site, &site.get("/articles/1"), "events").assert_has(200, "ArticleViewed").assert_has(200, "IgnoreRobots");
}

#[test]
fn passwords_and_cookies_are_masked() {
    let Some(site) = dev_site() else { return };
    let login = Answer::to(site.login_form(PASSWORD).header("cookie", "other=crumb"));
    let token = login.header("set-cookie").split([';', '=']).nth(1).unwrap();
    let shown = panel(&site, &login, "request");
    shown.assert_has(200, "demo").assert_has(200, "******");
    assert!(["sesame", "crumb", token].iter().all(|secret| !shown.text.contains(secret)), "{}", shown.text);
}

#[test]
fn only_the_latest_profiles_are_kept() {
    let Some(site) = dev_site() else { return };
    let answers: Vec<_> = (0..51).map(|_| site.get("/hello/again")).collect();
    assert_eq!((panel(&site, &answers[0], "time").status, panel(&site, &answers[1], "time").status), (404, 200));
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn a_user_logs_in_opens_the_toolbar_and_reads_a_panel() {
    let site = dev_site().expect("the profiler is in `dev` only");
    let browser = Browser::open(&format!("{}/login", site.url));
    browser.type_into("[name=username]", "demo");
    browser.type_into("[name=password]", PASSWORD);
    browser.click("main button");
    assert!(browser.texts("form[action='/logout']")[0].starts_with("Logged in as demo"));

    browser.click("a[href='/articles/2']");
    browser.texts("a[href^='/archive/']");
    assert_eq!(browser.texts("#profiler-toolbar small"), ["Request", "Time", "Events", "Services", "User"]);
    browser.screenshot("web-toolbar");
    browser.click("#profiler-toolbar a[href$='/user']");
    assert_eq!(browser.texts(".profiler td"), ["demo"]);
    browser.click("nav a[href$='/time']");
    browser.texts("td svg");
    assert!(browser.texts("td").contains(&"crate::articles::views::CountViews".to_owned()));
    browser.screenshot("web-profiler");
    assert_eq!(browser.console(), [""; 0]);
}
