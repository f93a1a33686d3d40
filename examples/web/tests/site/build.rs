//! Mistakes that fail the application's build.

use di_build::ContainerBuilder;

fn errors(environment: &str, services: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("more.yaml");
    std::fs::write(&file, format!("services:\n  extra: {services}\n")).unwrap();
    let mut container = ContainerBuilder::for_package(env!("CARGO_MANIFEST_DIR"));
    container.set_environment(environment).add_bundle(throttle_bundle::ThrottleBundle);
    if environment == "dev" {
        container.add_bundle(profiler_bundle::ProfilerBundle);
    }
    container.load_project("config/services.yaml").load(file).compile().unwrap_err().to_string()
}

#[test]
fn a_duplicate_route_fails_the_build_at_both_tags() {
    for (path, message) in [("/hello/{name}", "both have the route"), ("/hello/{who}", "matches the same requests")] {
        let tag = format!("{{ name: route, path: '{path}' }}");
        let text = errors("prod", &format!("{{ class: crate::controllers::login::LoginForm, tags: [{tag}] }}"));
        assert!([message, "more.yaml:2", "hello.rs:10"].iter().all(|part| text.contains(part)), "{text}");
    }
}

#[test]
fn a_collector_needs_a_template_that_exists() {
    let tag = "{ name: profiler.collector, id: more, template: chart }";
    let text = errors("dev", &format!("{{ class: profiler_bundle::TimeCollector, tags: [{tag}] }}"));
    assert!(text.contains("there is no template `chart`") && text.contains("table, timeline"), "{text}");
}

#[test]
fn an_input_that_a_route_leaves_without_a_value_fails_the_build() {
    let text = errors(
        "prod",
        "{ class: crate::controllers::articles::ShowArticle, tags: [{ name: route, path: '/a/{id}' }] }",
    );
    let parts =
        ["no resolver can supply `article`", "article: Input<Article>", "more.yaml:2", "put `{article}` in the path"];
    assert!(parts.iter().all(|part| text.contains(part)), "{text}");
}

#[test]
fn so_does_one_whose_type_has_no_resolver_wherever_that_is_declared() {
    for (resolver, types) in [
        ("crate::resolvers::ArticleById", &["articles::Article`"][..]),
        ("crate::resolvers::CurrentUser", &["`Option<crate::security"]),
        ("crate::resolvers::Dates", &["jiff::civil"]),
    ] {
        let text = errors("prod", &format!("'@settings'\n  {resolver}: {{ autoconfigure: false }}"));
        assert!(text.contains("error[WEB004]") && types.iter().all(|ty| text.contains(ty)), "{text}");
    }
}
