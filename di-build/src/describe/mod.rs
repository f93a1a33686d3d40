//! Describes a container to `cargo di`, in place of generating it. The types are those of `di-description`.
//!
//! A description is made however broken the wiring is, and it holds no secret.

mod arguments;
mod autowiring;
mod bundles;
mod diagnostics;
mod history;
mod json;
mod lints;
mod parameters;
mod secrets;
mod services;
mod settings;
mod tags;
mod text;
mod variables;

pub use bundles::{BundleFacts, Merged};
use di_description::Description;
use di_source::{CollectVec, OrderBy, Origin};
use history::History;

use crate::compiler::builder::ContainerBuilder;
use crate::compiler::reflect::{Program, Reflector};
use crate::compiler::{emit, pipeline};
use crate::model::lookups::Notes;
use crate::model::registry::Registry;
use crate::model::secrets::Secrets;
use crate::model::text::Id;

/// What every part of the description is made from.
struct Subject<'a> {
    /// As the build script left it: before bundles and passes.
    written: &'a Registry,
    program: Option<&'a Program>,
    history: History,
    lookups: &'a Notes,
    secrets: Secrets,
}

impl<'a> Subject<'a> {
    fn reflector(&self, registry: &'a Registry) -> Option<Reflector<'a>> {
        Some(Reflector::new(registry, self.program?))
    }
}

/// Compiles the container called `name`, and tells what came of it. `loaded` is `written` with the bundles' definitions.
pub fn container(written: &Registry, mut loaded: ContainerBuilder, bundles: &[BundleFacts], name: &str) -> Description {
    let mut turns = Vec::new();
    pipeline::run_passes(&mut loaded, name, &mut |pass, registry| turns.push(history::Turn::of(pass, registry)));
    let result = pipeline::finish(&mut loaded, name).map(|it| (it.warnings, it.printed.laid_out(&emit::format).code()));

    written.lookups.reading(|lookups| {
        let subject = Subject {
            written,
            program: loaded.program.as_deref(),
            history: History::new(turns, loaded.registry),
            lookups,
            secrets: loaded.secrets,
        };
        let (found, code) = match &result {
            Ok((warnings, code)) => (warnings.as_slice(), Some(secrets::hide_in_code(code, &subject.secrets))),
            Err(faults) => (faults.diagnostics(), None),
        };
        let mut environments = lookups.environments.iter().cloned().collect_vec();
        environments.order_by(String::clone);
        let consumers = tags::consumers(&subject);
        let lints = lints::all(&subject, &consumers, result.is_ok());
        Description {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            name: name.to_owned(),
            environment: written.environment.name.clone(),
            environments,
            services: services::all(&subject),
            aliases: services::aliases(&subject),
            spellings: services::spellings(&subject),
            tags: tags::all(&subject, consumers),
            autowiring: autowiring::all(&subject),
            parameters: parameters::all(&subject),
            bundles: bundles.iter().map(|bundle| bundle.described(&subject.secrets)).collect_vec(),
            settings: settings::all(&subject),
            diagnostics: diagnostics::all(found, &subject.secrets),
            lints,
            code,
        }
    })
}

/// `file:line:column`, if it is known.
fn place(origin: &Origin) -> Option<String> {
    origin.file().map(|_| origin.to_string())
}

/// The id of the service that an id leads to, through any aliases.
fn service_behind(registry: &Registry, id: &Id) -> Option<String> {
    let (service, _) = registry.follow(id)?;
    Some(service.to_string())
}
