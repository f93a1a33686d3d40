//! Runs Cargo and the measuring tools.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn cargo(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.args(arguments.split(' ')).current_dir(folder).env_remove("CARGO_TARGET_DIR");
    command
}

/// All that the command prints. It must succeed.
pub fn output(command: &mut Command) -> String {
    let ended = command.output().unwrap_or_else(|error| panic!("cannot run {:?}: {error}", command.get_program()));
    let text = String::from_utf8_lossy(&[ended.stdout, ended.stderr].concat()).into_owned();
    assert!(ended.status.success(), "{command:?} failed:\n{text}");
    text
}

pub fn seconds(command: &mut Command) -> f64 {
    let start = Instant::now();
    output(command);
    start.elapsed().as_secs_f64()
}

/// The numbers that follow `label` in the text.
pub fn numbers_after(text: &str, label: &str) -> Vec<f64> {
    let (_, rest) = text.split_once(label).unwrap_or_else(|| panic!("no `{label}` in:\n{text}"));
    rest.split_whitespace().map_while(|word| word.replace(',', "").parse().ok()).collect()
}
