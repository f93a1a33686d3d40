//! Has Cargo run the package's build script, with a question for di-build.
//!
//! The script runs as in any build, so it sees the same features, variables and settings. But the package gets a
//! profile setting of its own, so Cargo keeps this run apart from the user's builds and still shares all dependencies
//! with them. The script ends with a `cargo::error`: the crate itself is never compiled, and no run is ever cached.

use std::fs;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::path::Path;
use std::process::Stdio;

use di_description::Description;
use di_description::request::{ANSWER_EXTENSION, ENVIRONMENT_FILE, PACKAGE_FILE, VARIABLE};
use serde::Deserialize;

use super::package::{self, Package};
use super::shortcut::Shortcut;
use crate::output::{self, Outcome, refusal};

/// Any setting would do that has no effect and that no user has.
const OWN_SETTING: &str = "codegen-units=251";
const PROGRESS: [&str; 6] = ["Blocking", "Updating", "Locking", "Downloading", "Compiling", "Checking"];

pub fn ask(package: &Package, environment: Option<&str>, flags: &[String]) -> Outcome<Vec<Description>> {
    if package.build_script().is_none() {
        return Err(refusal(format!("`{}` has no build script", package.name), "`cargo di init` adds a container"));
    }
    let own_failure = format!("failed to run custom build command for `{} ", package.name);
    if let Some(shortcut) = Shortcut::of(package, flags) {
        let folder = write_question(package, environment)?;
        let log = run(package, folder.path(), flags, Some(&shortcut))?;
        let containers = read_answers(folder.path())?;
        // Otherwise the script needs a dependency with `links`, or has a fault, which is clearer in an ordinary run.
        if !containers.is_empty() && !log.contains(&own_failure) {
            return Ok(containers);
        }
    }

    let folder = write_question(package, environment)?;
    let mut log = run(package, folder.path(), flags, None)?;
    let mut containers = read_answers(folder.path())?;
    let own_fault = format!("could not compile `{}` (build script)", package.name);
    // A dependency that doesn't compile may have stopped Cargo before it came to the script.
    if containers.is_empty() && has_errors(&log) && !log.contains(&own_failure) && !log.contains(&own_fault) {
        log = run(package, folder.path(), &[flags, &["--keep-going".to_owned()]].concat(), None)?;
        containers = read_answers(folder.path())?;
    }

    if containers.is_empty() && has_errors(&log) {
        return Err(format!("{log}help: `cargo di` needs the build script of `{}` to run", package.name).into());
    } else if containers.is_empty() {
        return Err(no_container(package));
    } else if log.contains(&own_failure) {
        return Err(format!("{log}help: the build script failed after it made a container; fix that first").into());
    }
    Ok(containers)
}

pub fn no_container(package: &Package) -> Box<dyn std::error::Error> {
    refusal(
        format!("the build script of `{}` generates no container", package.name),
        "call `di_build::compile(\"config/services.yaml\")` or `ContainerBuilder::generate` in it",
    )
}

pub fn has_errors(log: &str) -> bool {
    log.lines().any(|line| line.starts_with("error"))
}

pub fn write_question(package: &Package, environment: Option<&str>) -> Outcome<tempfile::TempDir> {
    let write = || {
        let mut builder = tempfile::Builder::new();
        // It may get unsaved text, and the variables of the build.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let folder = builder.prefix("cargo-di-").tempdir()?;
        fs::write(folder.path().join(PACKAGE_FILE), package.folder().to_string_lossy().as_bytes())?;
        environment.into_iter().try_for_each(|name| fs::write(folder.path().join(ENVIRONMENT_FILE), name))?;
        Ok(folder)
    };
    write().map_err(|error: io::Error| {
        refusal(format!("cannot write a temporary folder: {error}"), "set TMPDIR to a folder that can be written")
    })
}

/// Gives Cargo's messages. Its progress is shown at once, since a first run compiles the build dependencies.
pub fn run(package: &Package, folder: &Path, flags: &[String], shortcut: Option<&Shortcut>) -> Outcome<String> {
    let mut command = package::command();
    command.current_dir(package.cargo_folder.as_deref().unwrap_or(Path::new(".")));
    command.args(["check", "--package", &package.id, "--manifest-path"]).arg(&package.manifest_path).args(flags);
    command.arg(format!("--config=profile.dev.package.\"{}\".{OWN_SETTING}", package.name)).env(VARIABLE, folder);
    shortcut.inspect(|shortcut| shortcut.take(&mut command));
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
    let mut cargo = command.spawn().map_err(|error| package::cannot_start(&error))?;

    let mut log = String::new();
    let lines = cargo.stderr.take().into_iter().flat_map(|stream| BufReader::new(stream).split(b'\n'));
    for line in lines.map_while(Result::ok) {
        let line = String::from_utf8_lossy(&line);
        match line.split_whitespace().take(2).collect::<Vec<_>>()[..] {
            [verb, subject] if PROGRESS.contains(&verb) => {
                let is_skipped =
                    shortcut.is_some_and(|it| verb == "Checking" || verb == "Compiling" && !it.needs(subject));
                if subject != package.name && !is_skipped && io::stderr().is_terminal() {
                    output::tell(&line);
                }
            }
            _ => log += &format!("{line}\n"),
        }
    }
    cargo.wait().map_err(|error| package::cannot_start(&error))?;
    Ok(log)
}

pub fn read_answers(folder: &Path) -> Outcome<Vec<Description>> {
    let unreadable = |error: io::Error| refusal(format!("cannot read the build script's answer: {error}"), "try again");
    let files = folder.read_dir().map_err(unreadable)?.flatten().map(|entry| entry.path());
    let mut files: Vec<_> = files.filter(|path| path.extension().is_some_and(|it| it == ANSWER_EXTENSION)).collect();
    files.sort();
    let mut containers: Vec<Description> = Vec::new();
    for file in files {
        let container = parse(&fs::read_to_string(file).map_err(unreadable)?)?;
        // As in a build, the last of a name wins.
        containers.retain(|earlier| earlier.name != container.name);
        containers.push(container);
    }
    Ok(containers)
}

fn parse(text: &str) -> Outcome<Description> {
    #[derive(Deserialize)]
    struct Stamp {
        version: String,
    }
    const OURS: &str = env!("CARGO_PKG_VERSION");
    let help = "install `cargo di` from the same source as the package's di-build";
    let unreadable = |error| refusal(format!("cannot read what di-build says of the container: {error}"), help);
    let Stamp { version } = serde_json::from_str(text).map_err(unreadable)?;
    if version != OURS {
        return Err(refusal(format!("the package uses di-build {version}, but this is `cargo di` {OURS}"), help));
    }
    serde_json::from_str(text).map_err(unreadable)
}
