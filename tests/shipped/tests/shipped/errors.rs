//! Mistakes that fail the build.

use builds::{Package, assert_has, checkout, diagnostics};

const PRELUDE: &str =
    "use di_console::*; use di_core::Injectable; use di_events::*; use di_profiler::*; pub struct Ping;\n";

/// A library with this source, from its second line on, and these further services.
fn package(source: &str, services: &str) -> Package {
    let package =
        Package::new(&format!("{PRELUDE}{source}"), &format!("services:\n  app: {{ resource: ../src }}\n{services}"));
    let mut manifest =
        "[package]\nname = 'shop'\nedition = '2024'\n[workspace]\n[dependencies]\ndi-core = '*'\n".to_owned();
    for name in ["di-console", "di-events", "di-profiler"] {
        manifest += &format!("{name} = {{ path = {:?} }}\n", checkout().join("bundles").join(name));
    }
    package.write("Cargo.toml", manifest);
    package
}

fn said(source: &str, services: &str) -> String {
    let package = package(source, services);
    let mut builder = package.builder();
    diagnostics(
        builder
            .add_bundle(di_console::ConsoleBundle)
            .add_bundle(di_events::EventsBundle)
            .add_bundle(di_profiler::ProfilerBundle),
    )
}

const SENDER: &str = "#[derive(Injectable)] #[di(public)] pub struct Shop { pings: Dispatcher<Ping> }\n#[derive(Injectable)] pub struct A;\n";

#[test]
fn events() {
    assert_eq!(said(&format!("{SENDER}impl Listener<Ping> for A {{}}"), ""), "");
    let tag = |attributes: &str| format!("  crate::A: {{ tags: [{{ name: events.listener, {attributes} }}] }}");
    for (source, services, parts) in [
        ("impl AsyncListener<Ping> for A {}", String::new(), &["EVENTS005", "src/lib.rs:4", "this sends it"][..]),
        (
            "impl Listener<Ping> for A {}\nimpl AsyncListener<Ping> for A {}",
            String::new(),
            &["EVENTS002", "src/lib.rs:5"],
        ),
        (
            "impl Listener<Ping> for A { const PRIORITY: i32 = high(); }",
            String::new(),
            &["DI0312", "this `PRIORITY`", "src/lib.rs:4:51"],
        ),
        ("impl Listener<Ping> for A {}", tag("priorty: 1"), &["EVENTS004", "did you mean `priority`"]),
        ("impl Listener<Ping> for A {}", tag("event: crate::Pong"), &["EVENTS004", "did you mean `crate::Ping`"]),
        ("", tag("priority: 1"), &["EVENTS004", "listens to no event", "services.yaml:3"]),
        ("#[derive(Injectable, other::Listener)] pub struct B;", String::new(), &["EVENTS003", "src/lib.rs:4"]),
    ] {
        assert_has(&said(&format!("{SENDER}{source}"), &services), parts);
    }
}

const COMMAND: &str = "#[derive(Injectable)] pub struct A;\nimpl Command for A { const NAME: &str = \"go\"; }\n#[derive(Injectable)] pub struct B;\n";

#[test]
fn commands() {
    assert_eq!(said(COMMAND, ""), "");
    for (source, services, parts) in [
        (
            "impl AsyncCommand for B { const NAME: &str = \"go\"; }",
            "",
            &["CONSOLE001", "src/lib.rs:5", "3 | impl Command for A"][..],
        ),
        ("impl Command for B { const NAME: &str = \"two words\"; }", "", &["CONSOLE003", "src/lib.rs:5"]),
        ("", "  crate::B: { tags: [console.command] }", &["CONSOLE002", "neither `Command` nor"]),
        ("", "  crate::B: { tags: [{ name: console.needed, by: goo }] }", &["CONSOLE002", "did you mean `go`"]),
        ("", "  crate::B: { eager: true }", &["warning[CONSOLE004]", "no command builds `crate::B`"]),
        ("", "  crate::A: { scope: job }", &["DI0402", "the slice `console:go`"]),
        ("", "  crate::B: { tags: [container.slice] }", &["DI0207", "names no slice"]),
    ] {
        assert_has(&said(&format!("{COMMAND}{source}"), services), parts);
    }
}

#[test]
fn collectors() {
    let source = "#[derive(Injectable)] pub struct Sql;\nimpl Collector for Sql {}";
    assert_has(&said(source, ""), &["PROFILER001", "two collectors have the id `sql`", "src/lib.rs:2"]);
    assert_has(&said("", "profiler: { toolbar: [tine] }"), &["PROFILER001", "did you mean `time`", "services.yaml:3"]);
}

#[test]
fn a_bundle_that_was_forgotten() {
    let said = diagnostics(&package(SENDER, "").builder());
    assert_has(&said, &["DI0309", "`cargo di add di-events`"]);
    assert!(!said.contains("#[di(default)]"), "{said}");
}

#[test]
fn a_hidden_module_is_not_named_through_a_glob() {
    let package = package("", "");
    package.write("src/lib.rs", "use di_console::*; use di_core::*;");
    let compiled = package.builder().add_bundle(di_console::ConsoleBundle).compile().unwrap();
    assert!(
        compiled.code().contains("::di_console::__private::Program") && !compiled.code().contains("crate::__private")
    );
}
