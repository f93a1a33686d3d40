//! Finds the user's package, and asks its build script for the containers.

mod launch;
mod package;
mod script;
mod shortcut;

use std::path::PathBuf;

use clap::Args;
use di_description::Description;
pub use launch::{Edits, Launch};
pub use package::{Package, cargo};
pub use script::ask;
pub use shortcut::stand_in_for_rustc;

use crate::description::findings::USUAL_ENVIRONMENTS;
use crate::description::lookup;
use crate::output::{self, Outcome, count, refusal};

/// The container that `include_container!()` takes.
const DEFAULT_CONTAINER: &str = "container";

#[derive(Args)]
#[command(next_help_heading = "Package")]
pub struct Location {
    /// The workspace member to use
    #[arg(short, long, value_name = "NAME")]
    package: Option<String>,
    /// Its Cargo.toml
    #[arg(long, value_name = "PATH")]
    manifest_path: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Package")]
pub struct Selection {
    #[command(flatten)]
    location: Location,
    /// The build environment, in place of DI_ENV or `dev`
    #[arg(long = "env", value_name = "NAME", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub environment: Option<String>,
    /// The container of this entry, or the one that `generate_as` gives this name
    #[arg(long, value_name = "NAME")]
    container: Option<String>,
    #[command(flatten)]
    features: Features,
}

#[derive(Args)]
#[command(next_help_heading = "Package")]
pub struct Features {
    /// Features to turn on, separated by commas or spaces
    #[arg(short = 'F', long)]
    features: Vec<String>,
    /// Turn on all features
    #[arg(long)]
    all_features: bool,
    /// Leave the default features off
    #[arg(long)]
    no_default_features: bool,
}

impl Features {
    /// As Cargo takes them.
    pub fn flags(&self) -> Vec<String> {
        let mut flags: Vec<String> = self.features.iter().map(|features| format!("--features={features}")).collect();
        flags.extend(self.all_features.then(|| "--all-features".to_owned()));
        flags.extend(self.no_default_features.then(|| "--no-default-features".to_owned()));
        flags
    }
}

impl Selection {
    pub fn package(&self) -> Outcome<Package> {
        Package::find(&self.location)
    }

    /// The container of `--container`, or else all that the build script makes.
    pub fn containers(&self, package: &Package, environment: Option<&str>) -> Outcome<Vec<Description>> {
        let mut all = script::ask(package, environment, &self.features.flags())?;
        if let Some(name) = &self.container {
            if all.iter().all(|container| container.name != *name) {
                return Err(refusal(format!("the build script makes no container `{name}`"), choices(&all)));
            }
            all.retain(|container| container.name == *name);
        }
        Ok(all)
    }

    /// The one container that is meant, however broken it is.
    pub fn container_as_it_is(&self, package: &Package) -> Outcome<Description> {
        let mut all = self.containers(package, self.environment.as_deref())?;
        let position = all.iter().position(|it| it.name == DEFAULT_CONTAINER).or((all.len() == 1).then_some(0));
        let position = position.ok_or_else(|| refusal("the build script makes several containers", choices(&all)))?;
        let container = all.swap_remove(position);
        self.check_environment(&container);
        Ok(container)
    }

    pub fn container(&self) -> Outcome<Description> {
        self.container_of(&self.package()?)
    }

    /// The one container that is meant, with a warning if it has errors.
    pub fn container_of(&self, package: &Package) -> Outcome<Description> {
        let container = self.container_as_it_is(package)?;
        if let Some(first) = lookup::errors(&container).next() {
            let errors = count(lookup::errors(&container).count(), "error");
            let place = first.labels.first().map(|it| format!(" at {}:{}:{}", it.file, it.line, it.column));
            output::warn(&format!(
                "the wiring has {errors}, so this may be incomplete; `cargo di lint` has the details\nnote: {}{}: {}",
                first.code,
                place.unwrap_or_default(),
                first.message
            ));
        }
        Ok(container)
    }

    /// Warns if `--env` has no effect.
    pub fn check_environment(&self, container: &Description) {
        let Some(asked) = self.environment.as_deref() else { return };
        let mut known: Vec<&str> =
            container.environments.iter().map(String::as_str).chain(USUAL_ENVIRONMENTS).collect();
        known.sort_unstable();
        known.dedup();
        if container.environment != asked {
            let actual = &container.environment;
            output::warn(&format!("the build script sets the environment to `{actual}`, which overrides `--env`"));
        } else if !known.contains(&asked) {
            output::warn(&format!("nothing mentions the environment `{asked}`; there are `{}`", known.join("`, `")));
        }
    }
}

fn choices(containers: &[Description]) -> String {
    let names: Vec<&str> = containers.iter().map(|container| container.name.as_str()).collect();
    format!("choose with `--container`: `{}`", names.join("`, `"))
}
