//! The example application, and a shell in which `cargo di` is the tool under test.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use builds::{Application, Run, checkout};

pub fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

pub fn files_below(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let entries = entries.filter(|path| !path.ends_with("target"));
    let mut all: Vec<_> =
        entries.flat_map(|path| if path.is_dir() { files_below(&path) } else { vec![path] }).collect();
    all.sort();
    all
}

/// A copy of `tests/shop`, outside the checkout.
pub fn shop() -> Application {
    let (application, source) = (Application::empty(), folder("tests/shop"));
    let root = format!("{}/", checkout().display());
    for file in files_below(&source).iter().filter(|file| !file.ends_with("Cargo.lock")) {
        let text = fs::read_to_string(file).unwrap().replace("../../../../", &root).replace("../../../", &root);
        application.write(file.strip_prefix(&source).unwrap(), text);
    }
    application
}

/// A command line, in which `$DI` is the checkout.
pub fn shell(application: &Application, line: &str) -> Command {
    let own = Path::new(env!("CARGO_BIN_EXE_cargo-di")).parent().unwrap().to_owned();
    let inherited = std::env::var_os("PATH").unwrap();
    let path = std::env::join_paths([own].into_iter().chain(std::env::split_paths(&inherited))).unwrap();
    let mut command = application.command("bash");
    command.args(["-o", "pipefail", "-c", line]).env("PATH", path).env("DI", checkout());
    for name in ["NO_COLOR", "CLICOLOR_FORCE", "BROWSER", "SMTP_PORT", "STORE", "DATABASE_URL", "PROFILE"] {
        command.env_remove(name);
    }
    command
}

/// What a command line prints. It must succeed.
#[track_caller]
pub fn output(application: &Application, line: &str) -> String {
    let run = Run::of(&mut shell(application, line));
    assert!(run.is_success, "{line}: {run:?}");
    run.output
}

/// Runs the `$` lines of these files in `tests/snapshots`, and compares what follows each with what it prints.
/// `DI_BLESS=1` rewrites the files, for review.
#[track_caller]
pub fn assert_snapshots(application: &Application, names: &[&str]) {
    let mut differences = String::new();
    for file in names.iter().map(|name| folder(&format!("tests/snapshots/{name}.txt"))) {
        let expected = fs::read_to_string(&file).unwrap();
        let lines = expected.lines().filter_map(|line| line.strip_prefix("$ "));
        let actual = lines.map(|line| transcript(application, line)).collect::<Vec<_>>().join("\n");
        if std::env::var_os("DI_BLESS").is_some() {
            fs::write(&file, &actual).unwrap();
        } else if actual != expected || actual.is_empty() {
            differences += &format!("--- {} is now:\n{actual}\n", file.display());
        }
    }
    assert!(differences.is_empty(), "{differences}");
}

fn transcript(application: &Application, line: &str) -> String {
    let ended = shell(application, &format!("exec 2>&1\n{line}")).output().unwrap();
    let printed = String::from_utf8(ended.stdout).unwrap();
    let own = application.path("").canonicalize().unwrap();
    let escaped = PathBuf::from(own.to_str().unwrap().replace('%', "%%"));
    let places = [(builds::target(), "[target]"), (own, "[package]"), (escaped, "[package]"), (checkout(), "[di]")];
    let printed = places.iter().fold(printed, |text, (path, name)| text.replace(path.to_str().unwrap(), name));
    let status = if ended.status.success() { String::new() } else { format!("[{}]\n", ended.status) };
    format!("$ {line}\n{printed}{status}")
}
