use di_console::Captured;

use super::*;

/// How the command ended, and what the services did.
fn run(line: &str, variables: &[(&str, &str)]) -> (Captured, Vec<String>) {
    let log = Arc::new(Log::default());
    let init =
        variables.iter().fold(Container::init().with_log(log.clone()), |init, (name, value)| init.env(*name, *value));
    (di_console::capture(init, line.split_whitespace()), log.take())
}

const DATABASE: &[(&str, &str)] = &[("OFFICE_DATABASE", "memory")];

#[test]
fn help_and_completion_build_nothing_and_need_no_variable() {
    for (line, code, text) in [
        ("--help", 0, "Runs an office"),
        (
            "--help",
            0,
            "Commands:\n  hello        Greet somebody\n  greet        Greet somebody\n  db:migrate   Update the database\n",
        ),
        ("--version", 0, "shipped 0.1.0"),
        ("help db:migrate", 0, "The version to reach"),
        ("completions bash", 0, "--times"),
        ("", 2, "Usage: shipped"),
        ("gret", 2, "'greet'"),
        ("greet", 2, "<NAME>"),
    ] {
        let (ended, log) = run(line, &[]);
        let shown = if code == 0 { &ended.stdout } else { &ended.stderr };
        assert!(ended.code == code && shown.contains(text) && log.is_empty(), "{line}: {ended:?} {log:?}");
    }
}

#[test]
fn a_command_needs_neither_the_eager_services_nor_the_variables_nor_the_settings_of_another() {
    let (ended, log) = run("greet Ada", &[("OFFICE__FLOOR", "roof")]);
    assert_eq!((ended.code, ended.stdout.as_str()), (0, "Hello, Ada\n"));
    assert_eq!(log, ["lights on", "lights off"]);
    assert_eq!(run("hello Ada", &[]).0.stdout, "Hi, Ada\n");
}

#[test]
fn it_needs_its_own() {
    for (line, fault) in [("db:migrate", "`OFFICE_DATABASE`"), ("floor", "floor")] {
        let (ended, log) = run(line, &[]);
        assert!(ended.code == 1 && ended.stderr.contains(fault) && log.is_empty(), "{ended:?}");
    }
    assert_eq!(run("floor", &[("OFFICE__FLOOR", "3")]).0.stdout, "floor 3\n");
}

#[test]
fn the_shutdown_follows_however_it_ends() {
    for (version, code, message) in
        [("7", 0, ""), ("error", 1, "error: no such version\n"), ("code", 3, ""), ("panic", 101, "")]
    {
        let (ended, mut log) = run(&format!("db:migrate -v {version}"), DATABASE);
        assert_eq!((ended.code, ended.stderr.as_str()), (code, message));
        log.retain(|entry| !entry.starts_with("lights"));
        assert_eq!(log, ["opened pool", &format!("migrated to {version}"), "closed pool"]);
    }
}

#[test]
fn a_failed_shutdown_is_a_failure() {
    let (ended, _) = run("db:migrate", &[("OFFICE_DATABASE", "stuck")]);
    assert!(
        ended.code == 1 && ended.stderr.contains("cannot shut down") && ended.stderr.contains("it is stuck"),
        "{ended:?}"
    );
}

#[test]
fn the_flags_choose_the_notes_on_either_side_of_the_name() {
    let notes = ["greet a -q", "greet a", "-v greet a", "-v greet a --verbose"].map(|line| run(line, &[]).0.stderr);
    assert_eq!(notes, ["", "Normal\n", "Normal\nVerbose\n", "Normal\nVerbose\nDebug\n"]);
}

#[test]
fn a_worker_runs_beside_the_command_that_needs_it() {
    assert_eq!(run("post", &[]).1, ["lights on", "delivered a letter", "lights off"]);
}

#[test]
fn settings_are_shown_without_secrets_and_checked_for_every_command() {
    let (ended, log) = run("settings", &[("OFFICE__FLOOR", "3"), DATABASE[0]]);
    assert!(
        ended.code == 0 && ended.stdout.contains("floor: 3") && !ended.stdout.contains("sesame") && log.is_empty(),
        "{ended:?}"
    );
    let (ended, _) = run("settings", &[("OFFICE__FLOOR", "roof")]);
    assert!(
        ended.code == 1 && ended.stderr.contains("OFFICE__FLOOR") && ended.stderr.contains("OFFICE_DATABASE"),
        "{ended:?}"
    );
}

#[tokio::test]
async fn a_test_may_capture_inside_a_runtime_and_still_build_the_whole_container() {
    assert_eq!(run("greet Ada", &[]).0.code, 0);
    let container = Container::init().env("OFFICE__FLOOR", "3").env("OFFICE_DATABASE", "memory").build().await.unwrap();
    assert_eq!(container.log().take(), ["opened pool", "lights on"]);
}
