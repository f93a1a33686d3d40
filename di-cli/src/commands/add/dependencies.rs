//! Adds the bundle's two lines with `cargo add`, or leaves the manifest as it was.

use std::ffi::OsString;
use std::fs;
use std::path::PathBuf;

use clap::Args;

use super::{Bundle, Options, report};
use crate::output::{Outcome, refusal};
use crate::project::{Package, cargo};

/// They are in the folder `bundles` of the repository that `di-core` comes from.
const SHIPPED: [&str; 3] = ["di-console", "di-events", "di-profiler"];

#[derive(Args)]
#[group(multiple = false)]
pub struct Source {
    /// Take it from this folder, or from `bundles` in it
    #[arg(long, value_name = "DIR")]
    path: Option<PathBuf>,
    /// Take it from the repository at this URL
    #[arg(long, value_name = "URL")]
    git: Option<String>,
}

pub fn add(package: &Package, options: &Options) -> Outcome<Bundle> {
    let name = name_of(options);
    let manifest = fs::read(&package.manifest_path)?;
    let lock = package.folder().ancestors().map(|folder| folder.join("Cargo.lock")).find(|path| path.is_file());
    let locked = lock.as_ref().map(fs::read).transpose()?;
    let mut lines = Vec::new();
    let added = add_both(package, &name, &options.source, &mut lines);
    if added.is_err() {
        fs::write(&package.manifest_path, manifest)?;
        lock.zip(locked).map(|(path, content)| fs::write(path, content)).transpose()?;
        return added;
    }
    lines.iter().try_for_each(|(verb, subject)| report(verb, subject))?;
    added
}

/// `events` stands for `di-events`, unless a source is given that may have such a package.
fn name_of(Options { name, source, .. }: &Options) -> String {
    let long = format!("di-{name}");
    let is_ours = source.git.is_none() && source.path.as_ref().is_none_or(|it| it.join("bundles").join(&long).is_dir());
    if is_ours && SHIPPED.contains(&long.as_str()) { long } else { name.clone() }
}

fn add_both(package: &Package, name: &str, source: &Source, lines: &mut Vec<(&str, String)>) -> Outcome<Bundle> {
    let place = place(package, name, source)?;
    let cargo_add = |flags: &[&str]| {
        cargo(|command| {
            command.args(["add", "--package", &package.name, "--manifest-path"]).arg(&package.manifest_path);
            command.args(&place).args(flags).args(["--", name])
        })
    };
    let known = package.dependency(name, None);
    if known.is_none() {
        cargo_add(&[])?;
    }
    lines.push((if known.is_none() { "Added" } else { "Kept" }, format!("{name} in [dependencies]")));

    let resolved = package.resolved(name)?;
    let of_script = package.dependency(name, Some("build"));
    let bundle = Bundle::of(&resolved, of_script.and_then(|it| it.rename.as_deref()))?;
    if of_script.is_none() || resolved.features.contains_key("build") && of_script.is_some_and(|it| it.rename.is_none())
    {
        let mut flags = vec!["--build"];
        if resolved.features.contains_key("build") {
            flags.push("--features=build");
        }
        // By convention, this is all that the script doesn't need.
        if resolved.features.get("default").is_some_and(|default| default == &["runtime"]) {
            flags.push("--no-default-features");
        }
        cargo_add(&flags)?;
    }
    lines.push((if of_script.is_none() { "Added" } else { "Kept" }, format!("{name} in [build-dependencies]")));

    // The profiler shows events only with this feature.
    let has = |other: &str| name == other || package.depends_on(other, None);
    if SHIPPED[1..].contains(&name) && has("di-events") && has("di-profiler") {
        cargo(|command| {
            command
                .args(["add", "di-events", "--features=tracing", "--package", &package.name, "--manifest-path"])
                .arg(&package.manifest_path)
        })?;
        lines.push(("Enabled", "the feature `tracing` of di-events, for the profiler".to_owned()));
    }
    Ok(bundle)
}

/// The flags that tell `cargo add` where the bundle is.
fn place(package: &Package, name: &str, source: &Source) -> Outcome<Vec<OsString>> {
    let by_path = |path: PathBuf| Ok(vec!["--path".into(), path.into()]);
    if let Some(url) = &source.git {
        return Ok(vec!["--git".into(), url.into()]);
    }
    if let Some(folder) = &source.path {
        let inside = folder.join("bundles").join(name);
        if !inside.is_dir() && !folder.join("Cargo.toml").is_file() {
            return Err(refusal(
                format!("`{}` has no Cargo.toml", folder.display()),
                "`--path` takes the bundle's folder",
            ));
        }
        return by_path(if inside.is_dir() { inside } else { folder.clone() });
    }
    // rustc would see two `Bundle` traits if a shipped bundle came from elsewhere than the container.
    let known = package.dependency(name, None).or(package.dependency(name, Some("build")));
    let Some(model) = known.or(package.dependency("di-build", Some("build")).filter(|_| SHIPPED.contains(&name)))
    else {
        return Ok(Vec::new());
    };
    if let Some(path) = &model.path {
        return by_path(if known.is_some() { path.clone() } else { path.with_file_name("bundles").join(name) });
    }
    let Some(url) = model.source.as_deref().and_then(|source| source.strip_prefix("git+")) else {
        return Ok(Vec::new());
    };
    let (url, revision) = url.split_once('?').unwrap_or((url, ""));
    let revision = revision.split_once('=').map(|(kind, value)| format!("--{kind}={}", value.replace("%2F", "/")));
    Ok(["--git", url].into_iter().map(str::to_owned).chain(revision).map(OsString::from).collect())
}
