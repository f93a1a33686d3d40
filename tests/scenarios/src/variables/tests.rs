use std::sync::Arc;

use super::container::{Container, ContainerInit};
use super::*;

fn init() -> ContainerInit {
    Container::init().env("S_USER", "%name%").env("S_PASSWORD", "007")
}

#[test]
fn the_parameter_decides_the_type_and_a_value_is_never_a_template() {
    let container = init().env("S_TIMEOUT", "2s").build().unwrap();
    let expected = Server {
        url: "pg://%name%@db:8080/shop".to_owned(),
        password: "007".to_owned(),
        port: 8080,
        level: Level::Quiet,
        timeout: Some(Duration::from_secs(2)),
        workers: 4,
    };
    assert_eq!(**container.server(), expected);
}

#[test]
fn sources_win_in_their_order() {
    let folder = tempfile::tempdir().unwrap();
    let [first, last, absent] = ["first", "last", "absent"].map(|name| folder.path().join(name));
    std::fs::write(&first, "\u{feff}S_PORT=1\r\nS_WORKERS=9\r\n").unwrap();
    std::fs::write(&last, "# comment\nexport S_PORT='2'").unwrap();
    let files = || init().env_file(&first).env_file(&last).env_file(&absent);
    let source = |name: &str| (name == "S_PORT").then(|| "3".to_owned());
    let port = |init: ContainerInit| init.build().unwrap().server().port;

    assert_eq!(
        [port(files()), port(files().env_source(source)), port(files().env("S_PORT", "4").env_source(source))],
        [2, 3, 4]
    );
    assert_eq!(files().build().unwrap().server().workers, 9);
    assert!(std::env::var_os("S_PORT").is_none());
}

#[test]
fn a_faulty_file_is_named_by_line_and_not_quoted() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "A=1\nB=hunter2 more\n").unwrap();
    let message = init().env_file(&file).build().unwrap_err().to_string();
    assert!(message.contains(":2: expected `NAME=value`") && !message.contains("hunter2"), "{message}");
}

#[test]
fn processors_apply() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "from a file\n").unwrap();
    let variables = [
        ("S_FLAG", "Yes"),
        ("S_RATIO", "0.5"),
        ("S_LIST", r#"a,"b, ""c""",d"#),
        ("S_ALL", r#"{"a": {"b": 7}}"#),
        ("S_FILE", file.path().to_str().unwrap()),
        ("S_BYTES", "_wA="),
        ("S_TEMPLATE", "%name%: 100%% or 5%"),
    ];
    let container = variables.into_iter().fold(init(), |init, (name, value)| init.env(name, value)).build().unwrap();
    let expected = Processed {
        on: Some(true),
        off: Some(false),
        ratio: Some(0.5),
        list: Some(["a", r#"b, "c""#, "d"].map(str::to_owned).into()),
        inner: Some(7),
        secret: Some("from a file".to_owned()),
        bytes: Some(vec![255, 0]),
        resolved: "shop: 100% or 5%".to_owned(),
    };
    assert_eq!(**container.processed(), expected);
}

#[test]
fn all_faults_are_reported_at_once_without_their_values() {
    let init = Container::init().env("S_PORT", "hunter2").env("S_LEVEL", "hunter2").env("S_ALL", "hunter2");
    assert!(!format!("{init:?}").contains("hunter2"));
    let error = init.build().unwrap_err();
    let message = format!("{error:?}");
    for part in [
        "`S_USER` is not set",
        "`S_PASSWORD` is not set",
        "`S_PORT` is not a valid `u16`",
        "expected one of `quiet`, `verbose`",
        "`S_ALL` is not JSON",
        "(for `server`, at tests/scenarios/src/variables/services.yaml:16:14)",
    ] {
        assert!(message.contains(part), "{part} is not in {message}");
    }
    assert_eq!((error.others().len(), message.contains("hunter2")), (4, false));
}

#[test]
fn a_variable_behind_a_handle_is_reported_by_the_handle_or_by_check_env() {
    let container = init().build().unwrap();
    assert!(container.admin().0.get().unwrap_err().to_string().contains("`S_REPORT_TO` is not set"));
    assert!(container.check_env().unwrap_err().to_string().contains("`S_REPORT_TO` is not set"));
    assert_eq!(init().env("S_REPORT_TO", "me").build().unwrap().admin().0.get().unwrap().0, "me");
}

#[test]
fn an_unset_variable_for_an_option_says_to_write_default() {
    let container = init().build().unwrap();
    let message = container.page().0.get().unwrap_err().to_string();
    assert!(message.contains("if it may be absent, write `%env(default::S_MOTTO)%`"), "{message}");
    assert!(!container.admin().0.get().unwrap_err().to_string().contains("default::"));
}

#[test]
fn a_substitute_needs_no_variables() {
    let server = Arc::clone(init().build().unwrap().server());
    assert_eq!(Container::init().with_server(server).build().unwrap().server().password, "007");
}
