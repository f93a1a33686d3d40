//! Describes what a service file means without a crate: every class is opaque text.

mod needs;
mod wiring;

use std::path::Path;
use std::rc::Rc;

use di_source::{Error, Origin};

use crate::bundle;
use crate::compiler::builder::ContainerBuilder;
use crate::compiler::{check, pipeline};
use crate::disk::Disk;
use crate::model::definition::Definition;
use crate::model::lookups::Lookups;
use crate::model::text::Id;

/// How far a file is processed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Imports, `_defaults` and `when@` are applied, and no pass has run.
    Loaded,
    /// All passes and checks that need no types have run.
    Compiled,
}

/// What [`dump`] found.
#[derive(Debug)]
pub struct Dump {
    /// The parameters, aliases and services, ready to be serialized.
    pub wiring: di_source::Value,
    /// The warnings, in source order.
    pub warnings: Error,
}

/// Runs the build script's loaders and passes on a file. `folder` stands for the package's, and without an
/// environment no `when` block applies.
///
/// # Errors
///
/// All independent faults, with any warnings among them.
pub fn dump(folder: &Path, file: &Path, stage: Stage, environment: Option<&str>) -> Result<Dump, Error> {
    let host = di_index::host_for(folder, Rc::new(Disk));
    let mut builder = pipeline::begin(host, environment.unwrap_or_default().to_owned(), Lookups::default());
    builder.with_loader(|loader| loader.file(&folder.join(file), &Origin::default()));
    bundle::load_all(&mut builder);
    if stage == Stage::Compiled {
        compile(&mut builder);
    }
    let diagnostics = builder.diagnostics.sorted();
    if builder.diagnostics.has_errors() {
        return Err(diagnostics);
    }
    Ok(Dump { wiring: wiring::describe(&builder.registry, stage), warnings: diagnostics })
}

fn compile(builder: &mut ContainerBuilder) {
    // Only generated code can't inject the container, so here it is a service like any other.
    let container = Id::of_container();
    if !builder.registry.has(&container) {
        builder.registry.insert_definition(&container, Definition { is_synthetic: true, ..Definition::default() });
    }
    pipeline::run_passes(builder, di_index::DEFAULT_CONTAINER, &mut |_, _| {});
    let ContainerBuilder { registry, diagnostics, .. } = builder;
    if !diagnostics.is_incomplete() {
        diagnostics.add_all(check::references(registry));
        let advice = "pass one of them as a `!service_closure`, and take it as a `Lazy<…>`";
        let mut cycles = check::service_cycles(registry, &needs::of_constructors(registry), advice);
        if cycles.is_empty() {
            cycles = check::service_cycles(registry, &needs::of_unshared(registry), advice);
        }
        diagnostics.add_all(cycles);
    }
    registry.definitions.retain(|_, definition| !definition.is_abstract);
}
