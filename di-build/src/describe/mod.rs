//! Describes a container to `cargo di`, in place of generating it. The types are those of `di-description`.
//!
//! A description is made however broken the wiring is, and it holds no secret.

mod arguments;
mod autowiring;
mod bundles;
mod diagnostics;
mod history;
mod inputs;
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
use di_description::{Change, Description};
use di_source::{CollectVec, OrderBy, Origin};
use history::History;

use crate::compiler::builder::ContainerBuilder;
use crate::compiler::reflect::{Program, Reflector};
use crate::compiler::{emit, pipeline};
use crate::model::lookups::Notes;
use crate::model::registry::Registry;
use crate::model::secrets::Secrets;
use crate::model::text::Id;

/// Who a description is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Reader<'a> {
    Tool,
    /// It asks after each edit, so it gets no code, no table of autowiring and no changes by passes. It knows the names of
    /// the Rust files that don't parse.
    Editor {
        broken: &'a [String],
    },
}

/// What every part of the description is made from.
struct Subject<'a> {
    /// As the build script left it: before bundles and passes.
    written: &'a Registry,
    program: Option<&'a Program>,
    history: History,
    lookups: &'a Notes,
    secrets: Secrets,
    reader: Reader<'a>,
}

impl<'a> Subject<'a> {
    fn reflector(&self, registry: &'a Registry) -> Option<Reflector<'a>> {
        Some(Reflector::new(registry, self.program?))
    }

    fn changes(&self, id: &Id) -> Vec<Change> {
        if self.reader == Reader::Tool { self.history.changes(id, &self.secrets) } else { Vec::new() }
    }
}

/// Compiles the container called `name`, and tells what came of it. `loaded` is `written` with the bundles' definitions.
pub fn container(
    written: &Registry,
    mut loaded: ContainerBuilder,
    bundles: &[BundleFacts],
    name: &str,
    reader: Reader<'_>,
) -> Description {
    let mut turns = Vec::new();
    pipeline::run_passes(&mut loaded, name, &mut |pass, registry| turns.push(history::Turn::of(pass, registry)));
    let result = match reader {
        Reader::Tool => {
            pipeline::finish(&mut loaded, name).map(|it| (it.warnings, Some(it.printed.laid_out(&emit::format).code())))
        }
        Reader::Editor { broken } => pipeline::check(&mut loaded, name, broken).map(|warnings| (warnings, None)),
    };
    let is_source_broken = matches!(reader, Reader::Editor { broken: [_, ..] });
    let is_complete = !is_source_broken
        && !loaded.diagnostics.is_incomplete()
        && loaded.program.as_ref().is_some_and(|it| it.index.faults().is_empty());

    written.lookups.reading(|lookups| {
        let subject = Subject {
            written,
            program: loaded.program.as_deref(),
            history: History::new(turns, loaded.registry),
            lookups,
            secrets: loaded.secrets,
            reader,
        };
        let (found, code) = match &result {
            Ok((warnings, code)) => {
                (warnings.as_slice(), code.as_ref().map(|code| secrets::hide_in_code(code, &subject.secrets)))
            }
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
            autowiring: if reader == Reader::Tool { autowiring::all(&subject) } else { Vec::new() },
            parameters: parameters::all(&subject),
            bundles: bundles.iter().map(|bundle| bundle.described(&subject.secrets)).collect_vec(),
            settings: settings::all(&subject),
            diagnostics: diagnostics::all(found, &subject.secrets),
            lints,
            code,
            is_complete,
            inputs: inputs::of(&loaded.host),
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
