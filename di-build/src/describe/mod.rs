//! Describes a container to `cargo di`, in place of generating it. The types are those of `di-description`.
//!
//! A description is made however broken the wiring is, and it holds no secret.

mod arguments;
mod autowiring;
mod diagnostics;
mod history;
mod lints;
pub mod notes;
mod secrets;
mod services;
mod settings;
mod tags;
mod text;
mod variables;

use di_config::Origin;
use di_description::Description;
use history::History;
use notes::Lookups;
use secrets::Secrets;

use crate::tool::request;
use crate::{ContainerBuilder, bundle};

/// What every part of the description is made from.
struct Subject<'a> {
    /// As the build script left it: before bundles and passes.
    written: &'a ContainerBuilder,
    history: History,
    lookups: &'a Lookups,
    secrets: Secrets,
}

/// Compiles a copy of the container called `name`, and tells what came of it.
pub fn container(written: &ContainerBuilder, name: &str) -> Description {
    let mut last = written.clone();
    let (result, steps, lookups) = notes::during(|| last.run(name, crate::compiler::emit::format));
    let processed = bundle::process_settings(written).ok();
    let secrets = Secrets::find(written, processed.as_deref());
    let subject = Subject { written, history: History::new(steps, last), lookups: &lookups, secrets };

    let (found, code) = match &result {
        Ok(compiled) => (compiled.warnings(), Some(subject.secrets.hide_in_code(compiled.code()))),
        Err(faults) => (faults.diagnostics(), None),
    };
    let description = Description {
        version: env!("CARGO_PKG_VERSION").to_owned(),
        name: name.to_owned(),
        environment: written.environment().to_owned(),
        environments: lookups.environments.iter().cloned().collect(),
        services: services::all(&subject),
        aliases: services::aliases(&subject),
        spellings: services::spellings(&subject),
        tags: tags::all(&subject),
        autowiring: autowiring::all(&subject),
        parameters: settings::parameters(&subject),
        bundles: settings::bundles(&subject, processed.as_deref()),
        diagnostics: diagnostics::all(found, &subject.secrets),
        lints: lints::all(&subject, result.is_ok()),
        code,
    };
    notes::restore(lookups.clone());
    description
}

/// `file:line:column`, if it is known.
fn place(origin: &Origin) -> Option<String> {
    origin.file().map(|_| origin.to_string())
}

/// The id of the service that an id leads to, through any aliases.
fn service_behind(stage: &ContainerBuilder, id: &str) -> Option<String> {
    let (service, _) = stage.follow(id)?;
    Some(service.to_owned())
}
