//! Describes what a service file means without a crate: every class is opaque text.

mod wiring;

use std::path::Path;

use di_source::{Diagnostic, Origin};

use crate::compiler::{check, graph};
use crate::model::definition::{CONTAINER_ID, Definition};
use crate::model::load;
use crate::{ContainerBuilder, Error};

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
    let mut builder = ContainerBuilder::without_index(di_index::host_for(folder, std::rc::Rc::new(crate::disk::Disk)));
    builder.set_environment(environment.unwrap_or_default());
    load::Loader::new(&mut builder).file(&folder.join(file), &Origin::default());
    crate::bundle::load_all(&mut builder);
    if stage == Stage::Compiled {
        compile(&mut builder);
    }
    let diagnostics = builder.diagnostics();
    if builder.has_errors() {
        return Err(diagnostics);
    }
    Ok(Dump { wiring: wiring::describe(&builder, stage), warnings: diagnostics })
}

fn compile(builder: &mut ContainerBuilder) {
    // Only generated code can't inject the container, so here it is a service like any other.
    if !builder.has(CONTAINER_ID) {
        builder.insert_definition(CONTAINER_ID, Definition { is_synthetic: true, ..Definition::default() });
    }
    builder.run_passes();
    if !builder.is_incomplete {
        let faults: Vec<Diagnostic> = [check::references(builder), graph::cycles::unbreakable(builder)].concat();
        builder.report_all(faults);
    }
    builder.definitions.retain(|_, definition| !definition.is_abstract);
}
