//! Runs a build script without Cargo, which is asked only once how it would start that.
//!
//! So an editor's questions take no lock, and don't wait for the user's own builds.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use di_description::Description;
use di_description::request::{BROKEN_FILE, LAUNCH_FILE, UNSAVED_FILE, VARIABLE};

use super::package::Package;
use super::script;
use super::shortcut::Shortcut;
use crate::output::{Outcome, refusal};

/// A pass that takes longer probably never ends.
const PATIENCE: Duration = Duration::from_secs(60);
const GLANCE: Duration = Duration::from_millis(3);

/// How Cargo starts a package's build script.
pub struct Launch {
    pub program: PathBuf,
    pub variables: BTreeMap<String, String>,
}

/// What an editor knows, and the disk doesn't tell.
pub struct Edits<'a> {
    /// Texts, by canonical path.
    pub unsaved: BTreeMap<&'a str, &'a str>,
    /// The names of the Rust files that don't parse. The script is unoptimized, and would take seconds to find those.
    pub broken: &'a [String],
}

/// What came of one run.
pub struct Ended {
    pub containers: Vec<Description>,
    /// What the script has told Cargo to watch.
    pub watched: Vec<PathBuf>,
}

impl Launch {
    /// Has Cargo compile the script, and start it just far enough to tell.
    pub fn of(package: &Package, flags: &[String]) -> Outcome<Self> {
        let mut log = String::new();
        let own_fault = format!("could not compile `{}` (build script)", package.name);
        // The ordinary way is for a script that needs a dependency with `links`.
        for shortcut in Shortcut::of(package, flags).iter().map(Some).chain([None]) {
            let folder = script::write_question(package, None)?;
            let file = folder.path().join(LAUNCH_FILE);
            fs::write(&file, "")?;
            log = script::run(package, folder.path(), flags, shortcut)?;
            if let Some(launch) = Self::read(&file) {
                return Ok(launch);
            }
            // A di-build of another version answers in full, which is refused here.
            script::read_answers(folder.path())?;
            if log.contains(&own_fault) {
                // The shortcut makes all else fail on purpose.
                let noise =
                    ["error: could not compile", "Caused by:", "  process didn't exit", "warning: build failed"];
                let lines = log.lines().filter(|line| !line.is_empty() && !noise.iter().any(|it| line.starts_with(it)));
                return Err(lines.collect::<Vec<_>>().join("\n").into());
            }
        }
        Err(if script::has_errors(&log) { log.into() } else { script::no_container(package) })
    }

    fn read(file: &Path) -> Option<Self> {
        let words: Vec<String> = serde_json::from_str(&fs::read_to_string(file).ok()?).ok()?;
        let (program, variables) = words.split_first()?;
        let variables = variables.as_chunks().0.iter().map(|[name, value]| (name.clone(), value.clone()));
        // That one names a pipe to the Cargo which has ended.
        Some(Self {
            program: program.into(),
            variables: variables.filter(|(name, _)| name != "CARGO_MAKEFLAGS").collect(),
        })
    }

    /// Describes the containers as they would be with these edits saved. `None` if `is_outdated` has ended the run.
    pub fn run(
        &self,
        package: &Package,
        environment: Option<&str>,
        edits: &Edits<'_>,
        is_outdated: &dyn Fn() -> bool,
    ) -> Outcome<Option<Ended>> {
        let question = script::write_question(package, environment)?;
        let (folder, start) = (question.path(), Instant::now());
        fs::write(folder.join(UNSAVED_FILE), serde_json::to_string(&edits.unsaved)?)?;
        fs::write(folder.join(BROKEN_FILE), edits.broken.join("\n"))?;
        let mut command = Command::new(&self.program);
        command.current_dir(package.folder()).envs(&self.variables).env(VARIABLE, folder).stdin(Stdio::null());
        command.stdout(fs::File::create(folder.join("output"))?).stderr(fs::File::create(folder.join("errors"))?);
        let mut child = command.spawn().map_err(|error| format!("error: cannot start the build script: {error}"))?;
        let status = loop {
            if let Some(status) = child.try_wait()? {
                break status;
            }
            let is_stuck = start.elapsed() > PATIENCE;
            if is_stuck || is_outdated() {
                child.kill()?;
                child.wait()?;
                let message = format!("the build script hasn't ended within {PATIENCE:?}");
                return if is_stuck { Err(refusal(message, "look for a pass that never ends")) } else { Ok(None) };
            }
            std::thread::sleep(GLANCE);
        };

        let printed = |name| String::from_utf8_lossy(&fs::read(folder.join(name)).unwrap_or_default()).into_owned();
        if !status.success() {
            return Err(format!("error: the build script failed ({status})\n{}", printed("errors").trim()).into());
        }
        let containers = script::read_answers(folder)?;
        if containers.is_empty() {
            return Err(script::no_container(package));
        }
        let output = printed("output");
        let instructions = output.lines().filter_map(|line| Some(line.strip_prefix("cargo:")?.trim_start_matches(':')));
        let watched =
            instructions.filter_map(|it| it.strip_prefix("rerun-if-changed=")).map(|it| package.folder().join(it));
        Ok(Some(Ended { containers, watched: watched.collect() }))
    }

    /// The files that the script was compiled from, as rustc has listed them beside it.
    pub fn sources(&self, package: &Package) -> Vec<PathBuf> {
        let beside = self.program.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
        let lists = beside.map(|entry| entry.path()).filter(|path| path.extension().is_some_and(|it| it == "d"));
        let text: String = lists.filter_map(|path| fs::read_to_string(path).ok()).collect();
        let names = text.lines().filter_map(|line| line.strip_suffix(':'));
        names.map(|name| package.workspace_root.join(name.replace("\\ ", " "))).collect()
    }
}
