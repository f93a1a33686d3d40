//! The HTML graph, in a browser.

use std::fmt::Write;
use std::fs;

use browser::Browser;
use builds::Application;

use crate::support::{output, shop};

const MARKUP: &str = "</script><img src=x onerror=console.error(1)>";
const ENTER: &str = "\u{E007}";
const ESCAPE: &str = "\u{E00C}";

/// The page lies in a folder of its own, whose name needs no escaping in a URL.
fn open(application: &Application) -> (Browser, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("graph.html");
    fs::write(&file, output(application, "cargo di graph --format html")).unwrap();
    (Browser::open(&format!("file://{}", file.display())), folder)
}

fn node(browser: &Browser, id: &str) -> String {
    format!("#n{}", browser.evaluate(&format!("data.services.findIndex((it) => it.id === {id:?})")))
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn search_finds_services_and_a_click_lights_their_neighbours() {
    let shop = shop();
    let (browser, _folder) = open(&shop);
    browser.screenshot("graph-shop");
    browser.click(&node(&browser, "retrying"));
    assert_eq!(browser.texts("#panel h2"), ["retrying"]);
    assert_eq!(browser.texts("#panel .takes button"), ["smtp"]);
    assert_eq!(browser.texts(".node.lit").len(), 2 + browser.texts("#panel .users button").len());
    browser.screenshot("graph-selected");

    browser.type_into("#search", "coupon");
    assert_eq!(browser.texts("#panel .matches button"), ["coupon"]);
    browser.type_into("#search", ENTER);
    assert_eq!(browser.texts("#panel .users button"), ["crate::sales::Prices"]);

    let transform = || browser.evaluate("scene.getAttribute('transform')");
    let before = transform();
    browser.click("#zoom-in");
    assert_ne!(transform(), before);
    let before = transform();
    browser.drag("#canvas", 80);
    assert_ne!(transform(), before);
    assert_eq!(browser.console(), [""; 0]);
    drop(browser);

    shop.edit("config/services.yaml", "  bulk:", &format!("  '{MARKUP}':"));
    let (browser, _folder) = open(&shop);
    browser.type_into("#search", &format!("<img{ENTER}"));
    assert_eq!(browser.texts("#panel h2"), [MARKUP]);
    assert_eq!(browser.evaluate("document.images.length"), 0);
    assert_eq!(browser.console(), [""; 0]);
}

/// 25 areas of 20 services. Each takes two of its area, some take one of the next area, and a third take the log.
fn large_application() -> Application {
    let mut services = String::from("services:\n  log: { class: crate::Part, arguments: [[]] }\n");
    for (area, place) in (0..500).map(|number| (number / 20, number % 20)) {
        let mut needs: Vec<_> = [2 * place + 1, 2 * place + 2]
            .into_iter()
            .filter(|it| *it < 20)
            .map(|it| format!("'@area{area}.part{it}'"))
            .collect();
        needs.extend((place == 3 && area % 5 < 4).then(|| format!("'@area{}.part4'", area + 1)));
        needs.extend((place % 3 == 0).then(|| "'@log'".to_owned()));
        let rest = format!("public: {}, arguments: [[{}]]", place == 0, needs.join(", "));
        writeln!(services, "  area{area}.part{place}: {{ class: crate::Part, {rest} }}").unwrap();
    }
    let application = Application::from_readme();
    let source = "struct Part; impl Part { fn new(_: Vec<std::sync::Arc<Part>>) -> Self { Self } }";
    application.write("config/services.yaml", services).write("src/main.rs", source);
    application
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn five_hundred_services_do_not_overlap_and_a_found_one_can_be_read() {
    let (browser, _folder) = open(&large_application());
    assert_eq!(browser.texts(".node").len(), 501);
    let overlaps = "[...scene.querySelectorAll('.node')].map((it) => it.getBoundingClientRect()).flatMap((a, i, all) =>
        all.slice(0, i).filter((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom))";
    assert_eq!(browser.evaluate(&format!("{overlaps}.length")), 0);
    browser.screenshot("graph-500");

    browser.click("#theme");
    browser.type_into("#search", &format!("area12.part4{ENTER}"));
    assert_eq!(browser.texts("#panel .users button"), ["area11.part3", "area12.part1"]);
    let height = browser.evaluate("document.querySelector('.selected .name').getBoundingClientRect().height");
    assert!(height.as_f64().unwrap() >= 9.0, "{height}");
    browser.screenshot("graph-500-dark");
    browser.type_into("#search", ESCAPE);
    assert_eq!(browser.evaluate("panel.hidden"), true);
    assert_eq!(browser.console(), [""; 0]);
}
