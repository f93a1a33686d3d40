//! Keeps Cargo from compiling what the build script doesn't need.
//!
//! Cargo has no command that only runs a build script, and starts on the deepest dependencies first. So this tool is its
//! `rustc` wrapper, and fails at once for all else. Cargo keeps nothing of a failure, and `--keep-going` lets it go on.

use std::collections::{BTreeSet, HashMap};
use std::env;
use std::process::{Command, ExitCode};

use super::package::{self, Package};

/// Has the names of the needed packages, with commas between them.
const NEEDED: &str = "DI_NEEDED_PACKAGES";

pub struct Shortcut {
    needed: BTreeSet<String>,
}

impl Shortcut {
    /// `None` if Cargo can't tell the dependencies. The ordinary way then says why.
    pub fn of(package: &Package, flags: &[String]) -> Option<Self> {
        let tree = package::cargo(|command| {
            command.args(["tree", "--edges=normal,build", "--prefix=depth", "--format= {p}", "--package", &package.id]);
            command.arg("--manifest-path").arg(&package.manifest_path).args(flags)
        });
        let mut needed = closure(&tree.ok()?, package.build_dependencies());
        needed.insert(package.name.clone());
        Some(Self { needed })
    }

    /// A `RUSTC_WRAPPER` of the user's wins over this setting.
    pub fn take(&self, cargo: &mut Command) {
        // A string of JSON is one of TOML too.
        if let Some(tool) = env::current_exe().ok().and_then(|path| serde_json::to_string(&path).ok()) {
            cargo.arg("--keep-going").arg(format!("--config=build.rustc-wrapper={tool}"));
            cargo.env(NEEDED, Vec::from_iter(self.needed.iter().map(String::as_str)).join(","));
        }
    }

    pub fn needs(&self, package: &str) -> bool {
        self.needed.contains(package)
    }
}

/// These packages and all below them, in a tree whose lines start with a depth and a name.
fn closure<'a>(tree: &'a str, mut pending: Vec<&'a str>) -> BTreeSet<String> {
    let (mut below, mut path): (HashMap<&str, Vec<&str>>, _) = (HashMap::new(), Vec::new());
    for mut words in tree.lines().map(str::split_whitespace) {
        let (Some(Ok(depth)), Some(name)) = (words.next().map(str::parse), words.next()) else { continue };
        path.truncate(depth);
        if let Some(&user) = path.last() {
            below.entry(user).or_default().push(name);
        }
        path.push(name);
    }
    let mut found = BTreeSet::new();
    while let Some(name) = pending.pop() {
        found.insert(name.to_owned());
        pending.extend(below.remove(name).unwrap_or_default());
    }
    found
}

/// If Cargo has started this tool as its wrapper, does that job.
pub fn stand_in_for_rustc() -> Option<ExitCode> {
    let (needed, mut arguments) = (env::var(NEEDED).ok()?, env::args_os().skip(1));
    let rustc = arguments.next().filter(|first| first != "di")?;
    let arguments: Vec<_> = arguments.collect();

    // Cargo asks rustc about itself, and so do build scripts, which would keep a wrong answer.
    let is_compiling = arguments.iter().any(|it| it == "--out-dir") && env::var_os("CARGO_CFG_TARGET_OS").is_none();
    let is_check = arguments.iter().any(|it| it == "--emit=dep-info,metadata");
    let is_needed = env::var("CARGO_PKG_NAME").is_ok_and(|own| needed.split(',').any(|name| name == own));
    if is_compiling && (is_check || !is_needed) {
        return Some(ExitCode::FAILURE);
    }
    let has_compiled = Command::new(rustc).args(arguments).status().is_ok_and(|status| status.success());
    Some(if has_compiled { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
