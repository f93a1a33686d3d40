use super::container::{Container, ContainerInit};
use super::*;

fn with(variables: &[(&str, &str)]) -> ContainerInit {
    variables.iter().fold(Container::init(), |init, (name, value)| init.env(*name, *value))
}

fn refusal(variables: &[(&str, &str)]) -> String {
    with(variables).build().unwrap_err().to_string()
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    assert!(
        parts.iter().all(|part| text.contains(part)) && !text.contains("hunter2"),
        "expected {parts:?} in:\n{text}"
    );
}

#[test]
fn a_path_passes_the_field_itself() {
    let container = with(&[]).build().unwrap();
    let (Smtp(host, port, timeout, copies), site) = (&**container.smtp(), container.site());
    assert_eq!((host.as_str(), *port, timeout.as_secs(), copies.join(",")), ("localhost", 25, 90, "a".into()));
    assert_eq!((site.kind, site.url.expose().as_str(), &site.key), (Kind::Memory, "pg://shop:hunter2@db", &None));
    assert_eq!((site.address.0.port(), site.theme.as_str()), (80, "plain"));
}

#[test]
fn inside_text_a_setting_is_displayed() {
    assert_eq!(with(&[]).build().unwrap().site().link, "smtp://localhost:25/local?wait=1m 30s");
}

#[test]
fn a_profile_lies_over_the_file_and_variables_over_both() {
    let variables = [("S_PROFILE", "staging"), ("S_APP__MAIL__PORT", "1"), ("S_LOOK__THEME", "dark")];
    let container = with(&variables).build().unwrap();
    let (Smtp(host, port, _, copies), site) = (&**container.smtp(), container.site());
    assert_eq!((host.as_str(), *port, copies.join(",")), ("staging", 1, "a,b".into()));
    assert_eq!((site.key.as_deref(), site.theme.as_str()), (Some(Path::new("/etc/key")), "dark"));
    assert!(container.borrowed().1);
}

#[test]
fn a_section_is_found_by_its_type() {
    let container = with(&[("S_APP__MAIL__PORT", "2"), ("S_APP__LIMITS__PER_ROUTE__SEARCH", "9")]).build().unwrap();
    let site = container.site();
    assert_eq!((site.shared.port, site.cloned.port, container.borrowed().0), (2, 2, 2));
    assert_eq!(site.copied.per_route, BTreeMap::from([("login".to_owned(), 3), ("search".to_owned(), 9)]));
}

#[test]
fn an_enum_chooses_and_only_its_case_needs_variables() {
    let store = |variables: &[_]| with(variables).build().unwrap().site().store.name();
    assert_eq!(store(&[]), "memory");
    assert_eq!(store(&[("S_APP__STORE", "postgres"), ("S_DATABASE_URL", "own")]), "own");
    assert_eq!(store(&[("S_APP__STORE", "tape"), ("S_TAPE", "lto")]), "lto");
    assert_has(&refusal(&[("S_APP__STORE", "tape")]), &["`S_TAPE`"]);
}

#[test]
fn otherwise_serves_a_variable() {
    let colour = |colour| with(&[("S_COLOUR", colour), ("S_DATABASE_URL", "own")]).build().unwrap().colour().name();
    assert_eq!([colour("red"), colour("blue")], ["own", "memory"]);
}

#[test]
fn one_report_has_the_faults_of_files_and_variables() {
    let text = refusal(&[("S_PROFILE", "faulty"), ("S_APP__STORE", "disk"), ("S_LOOK__THEM", "x"), ("S_PIN", "x")]);
    let places = ["app.faulty.yaml:2:9", "app.faulty.yaml:3:3", "app.faulty.yaml:4:15"];
    assert_has(&text, &places);
    assert_has(&text, &["did you mean `host`?", "S_APP__STORE", "S_LOOK__THEM", "`S_PIN`"]);
}

#[test]
fn a_missing_file_is_named() {
    assert_has(&refusal(&[("S_FOLDER", "nowhere")]), &["nowhere/app.toml"]);
}

#[test]
fn text_that_its_parameter_refuses_is_reported_where_it_was_set() {
    assert_has(&refusal(&[("S_APP__BIND", "nowhere")]), &["`bind`", "S_APP__BIND"]);
}

#[test]
fn every_source_of_variables_reaches_the_settings() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    std::fs::write(path("url"), "from a file\n").unwrap();
    let lines = format!("H=mx\nS_APP__MAIL__HOST=$H.test\nS_DATABASE_URL_FILE='{}'", path("url").display());
    std::fs::write(path(".env"), lines).unwrap();
    let source = |name: &str| (name == "S_APP__MAIL__PORT").then(|| "7".to_owned());
    let container = Container::init().env_file(path(".env")).env_source(source).build().unwrap();
    assert_eq!((container.smtp().0.as_str(), container.smtp().1), ("mx.test", 7));
    assert_eq!(container.site().url.expose(), "from a file");
}

#[test]
fn a_substitute_needs_no_file() {
    let text = "{ database_url: x, mail: { host: given }, limits: { per_route: { a: 1 } } }";
    let settings = di_config::Loader::new().source(di_config::Source::new("a.yaml", text)).load().unwrap();
    let container = with(&[("S_FOLDER", "nowhere")]).with_settings(Arc::new(settings)).build().unwrap();
    assert_eq!((container.smtp().0.as_str(), container.site().copied.per_route["a"]), ("given", 1));
}

#[test]
fn a_config_type_and_a_secret_are_plain_arguments() {
    let container = with(&[]).build().unwrap();
    let Relay(mail, pin) = &**container.relay();
    assert_eq!((mail.host.as_str(), mail.port, mail.timeout.as_secs(), *pin.expose()), ("relay", 1234, 90, 1234));
    assert_has(&refusal(&[("S_PIN", "0")]), &["`port`", "from 1"]);
}

#[test]
fn a_check_shows_origins_and_no_secret() {
    let text = with(&[("S_APP__MAIL__PORT", "2"), ("S_LATER", "1")]).check_settings().unwrap();
    assert_has(&text, &["host: localhost", "app.toml:4:8", "port: 2", "S_APP__MAIL__PORT", "theme: plain"]);
}

#[test]
fn a_check_also_finds_what_only_a_handle_needs() {
    assert!(with(&[]).build().is_ok());
    assert_has(&with(&[]).check_settings().unwrap_err().to_string(), &["`S_LATER`"]);
}

#[test]
fn a_definition_of_a_sections_type_has_the_loaded_values() {
    let container = with(&[("S_APP__MAIL__PORT", "7")]).build().unwrap();
    assert!(container.mail().port == 7 && Arc::ptr_eq(container.mail(), &container.site().shared));
}
