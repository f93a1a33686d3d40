//! What Cargo knows of the package.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;

use super::Location;
use crate::output::{Outcome, refusal};

#[derive(Clone, Deserialize)]
pub struct Package {
    pub id: String,
    pub name: String,
    pub manifest_path: PathBuf,
    /// The workspace's.
    #[serde(skip)]
    pub target_directory: PathBuf,
    #[serde(skip)]
    pub workspace_root: PathBuf,
    /// Where Cargo is to find its configuration, if not in the current folder.
    #[serde(skip)]
    pub cargo_folder: Option<PathBuf>,
    #[serde(default)]
    pub features: BTreeMap<String, Vec<String>>,
    targets: Vec<Target>,
    dependencies: Vec<Dependency>,
}

#[derive(Clone, Deserialize)]
struct Target {
    name: String,
    kind: Vec<String>,
    src_path: PathBuf,
}

#[derive(Clone, Deserialize)]
pub struct Dependency {
    pub name: String,
    /// What the package calls it, if that is another name.
    pub rename: Option<String>,
    pub path: Option<PathBuf>,
    /// Such as `git+URL?branch=main`. `None` for a path.
    pub source: Option<String>,
    /// `None` for `[dependencies]`.
    kind: Option<String>,
}

#[derive(Deserialize)]
struct Workspace {
    packages: Vec<Package>,
    target_directory: PathBuf,
    workspace_root: PathBuf,
}

#[derive(Deserialize)]
struct Graph {
    packages: Vec<Package>,
    resolve: Resolve,
}

#[derive(Deserialize)]
struct Resolve {
    nodes: Vec<Node>,
}

#[derive(Deserialize)]
struct Node {
    id: String,
    dependencies: Vec<String>,
}

fn unreadable(error: serde_json::Error) -> Box<dyn std::error::Error> {
    refusal(format!("cannot read `cargo metadata`: {error}"), "update `cargo di`")
}

impl Package {
    /// The package of `-p`, else that of the manifest, else a workspace's only one with a container.
    pub fn find(location: &Location) -> Outcome<Self> {
        let manifest = location.manifest_path.as_deref();
        let mut members = Self::members(manifest)?;
        let position = match &location.package {
            Some(name) => members
                .iter()
                .position(|member| member.name == *name)
                .ok_or_else(|| refusal(format!("the workspace has no package `{name}`"), choices(&members)))?,
            None => {
                let manifest = ask(&["locate-project", "--message-format=plain"], manifest)?;
                let here = members.iter().position(|member| member.manifest_path == Path::new(manifest.trim_end()));
                let wired: Vec<usize> = (0..members.len()).filter(|&at| members[at].has_container()).collect();
                let only = wired.first().copied().filter(|_| wired.len() == 1);
                here.or(only).ok_or_else(|| refusal("this is a workspace, not a package", choices(&members)))?
            }
        };
        Ok(members.swap_remove(position))
    }

    /// The packages of the workspace that has this manifest, or else the current folder.
    pub fn members(manifest: Option<&Path>) -> Outcome<Vec<Self>> {
        let text = ask(&["metadata", "--no-deps", "--format-version=1"], manifest)?;
        let Workspace { mut packages, target_directory, workspace_root } =
            serde_json::from_str(&text).map_err(unreadable)?;
        for package in &mut packages {
            (package.target_directory, package.workspace_root) = (target_directory.clone(), workspace_root.clone());
        }
        Ok(packages)
    }

    /// The folders of its path dependencies of one kind: `None`, `build` or `dev`.
    pub fn dependency_folders(&self, kind: Option<&str>) -> Vec<&Path> {
        self.dependencies.iter().filter(|it| it.kind.as_deref() == kind).filter_map(|it| it.path.as_deref()).collect()
    }

    pub fn folder(&self) -> &Path {
        self.manifest_path.parent().unwrap_or(&self.manifest_path)
    }

    pub fn depends_on(&self, name: &str, kind: Option<&str>) -> bool {
        self.dependency(name, kind).is_some()
    }

    pub fn dependency(&self, name: &str, kind: Option<&str>) -> Option<&Dependency> {
        self.dependencies.iter().find(|dependency| dependency.name == name && dependency.kind.as_deref() == kind)
    }

    /// The package behind a dependency, which Cargo fetches if need be.
    pub fn resolved(&self, name: &str) -> Outcome<Self> {
        // Without it, Cargo would fetch the packages of every platform.
        let version = cargo(|command| command.arg("-vV"))?;
        let platform = version
            .lines()
            .find_map(|line| line.strip_prefix("host: "))
            .map(|host| format!("--filter-platform={host}"));
        let text = cargo(|command| {
            command.args(["metadata", "--format-version=1", "--manifest-path"]).arg(&self.manifest_path).args(platform)
        })?;
        let graph: Graph = serde_json::from_str(&text).map_err(unreadable)?;
        let own = graph.resolve.nodes.iter().find(|node| node.id == self.id);
        let is_meant = |it: &Self| it.name == name && own.is_some_and(|own| own.dependencies.contains(&it.id));
        let found = graph.packages.into_iter().find(is_meant);
        found.ok_or_else(|| {
            refusal(
                format!("`{}` doesn't use `{name}` with its default features", self.name),
                "make it no optional dependency",
            )
        })
    }

    /// The name by which code knows its library.
    pub fn library_name(&self) -> Option<String> {
        let library = self.targets.iter().find(|target| target.kind.iter().any(|kind| kind == "lib" || kind == "rlib"));
        Some(library?.name.replace('-', "_"))
    }

    pub fn build_dependencies(&self) -> Vec<&str> {
        let of_script = self.dependencies.iter().filter(|dependency| dependency.kind.as_deref() == Some("build"));
        of_script.map(|dependency| dependency.name.as_str()).collect()
    }

    pub fn has_container(&self) -> bool {
        self.build_script().is_some() && self.depends_on("di-build", Some("build"))
    }

    pub fn build_script(&self) -> Option<&Path> {
        self.sources(&["custom-build"]).next()
    }

    /// The root of the library, else of the main program.
    pub fn crate_root(&self) -> Option<&Path> {
        let library = self.sources(&["lib", "rlib", "dylib", "cdylib", "staticlib"]);
        let main = self.sources(&["bin"]).filter(|path| path.ends_with("src/main.rs"));
        library.chain(main).chain(self.sources(&["bin"])).next()
    }

    fn sources(&self, kinds: &'static [&str]) -> impl Iterator<Item = &Path> {
        let targets = self.targets.iter().filter(|target| target.kind.iter().any(|it| kinds.contains(&it.as_str())));
        targets.map(|target| target.src_path.as_path())
    }
}

fn ask(arguments: &[&str], manifest: Option<&Path>) -> Outcome<String> {
    let manifest = manifest.into_iter().flat_map(|path| [Path::new("--manifest-path"), path]);
    cargo(|command| command.args(arguments).args(manifest))
}

fn choices(members: &[Package]) -> String {
    let any_is_wired = members.iter().any(Package::has_container);
    let likely = members.iter().filter(|member| member.has_container() || !any_is_wired);
    format!("choose with `-p`: `{}`", likely.map(|member| member.name.as_str()).collect::<Vec<_>>().join("`, `"))
}

/// The Cargo that started this tool.
pub fn command() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(["--color", "never"]);
    command
}

pub fn cannot_start(error: &std::io::Error) -> Box<dyn std::error::Error> {
    refusal(format!("cannot run Cargo: {error}"), "start this tool as `cargo di`")
}

/// Runs Cargo, and gives what it prints. Its errors are ours.
pub fn cargo(set_up: impl FnOnce(&mut Command) -> &mut Command) -> Outcome<String> {
    let ended = set_up(&mut command()).output().map_err(|error| cannot_start(&error))?;
    if !ended.status.success() {
        return Err(String::from_utf8_lossy(&ended.stderr).trim_end().into());
    }
    Ok(String::from_utf8_lossy(&ended.stdout).into_owned())
}
