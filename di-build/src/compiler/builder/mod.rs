//! The interface of a pass. Each method translates its caller's text, and leaves the work to the model or to reflection.

mod author;
mod generics;
mod lints;
mod parameters;
mod pass;
mod reflection;
mod resolver;
mod rewrites;
mod services;
mod settings;
mod state;
mod stop;
mod tuples;
mod types;

use std::any::Any;
use std::path::Path;
use std::rc::Rc;

use author::Author;
pub use author::{Activity, BundleCrate};
use di_index::Index;
use di_source::{CollectVec, Diagnostic, Host, Origin};
pub use pass::{CompilerPass, PassKind, Phase, Scheduled};
pub use reflection::{Parameter, Reflection};
pub use resolver::Resolver;
pub use state::State;
pub use types::Implementation;

use super::reflect::{Program, Reflector};
use crate::model::codes;
use crate::model::definition::{Definition, Rule};
use crate::model::fault::Diagnostics;
use crate::model::registry::Registry;
use crate::model::secrets::Secrets;
use crate::model::text::Written;

/// Gathers definitions from files and code, runs the passes over them, and generates the container.
///
/// ```no_run
/// let mut container = di_build::ContainerBuilder::new();
/// container.load("config/services.yaml");
/// container.set_parameter("charset", "UTF-8");
/// container.register("chain", "crate::Chain").set_public(true).add_argument("%charset%");
/// container.generate();
/// ```
///
/// Faults are gathered as they are found, and [`generate`](Self::generate) reports them together. An id that is a
/// Rust type may be spelt by any path that leads to the type. A clone shares the source index, so it is the cheap way
/// to a second container.
#[derive(Clone)]
pub struct ContainerBuilder {
    pub(crate) registry: Registry,
    pub(crate) diagnostics: Diagnostics,
    pub(crate) secrets: Secrets,
    /// `None` if there is no crate to read.
    pub(crate) program: Option<Rc<Program>>,
    pub(crate) host: Host,
    pub(crate) passes: Vec<Scheduled>,
    pub(crate) author: Option<Author>,
    /// What the layer above keeps here, which is its bundles.
    pub(crate) attachment: Rc<dyn Any>,
}

impl ContainerBuilder {
    pub(crate) fn set_index(&mut self, index: Index) {
        // What was settled is kept in the program that this replaces.
        self.registry.definitions.values_mut().for_each(|definition| definition.inference = None);
        let program = Rc::new(Program::new(index));
        self.registry.rust_source = Some(program.clone());
        self.program = Some(program);
    }

    /// Takes the index of another target or another choice of `cfg`s, and finds anew what `resource:` has found.
    pub(crate) fn see_as(&mut self, index: Index) {
        let before = self.program.clone();
        self.set_index(index);
        if let Some((before, now)) = before.zip(self.program.as_ref())
            && !before.index.sees_as(&now.index)
        {
            self.with_loader(|loader| loader.discover_again(&*before));
        }
    }

    pub(crate) fn reflector(&self) -> Option<Reflector<'_>> {
        Some(Reflector::new(&self.registry, self.program.as_ref()?))
    }

    /// The environment's name: `DI_ENV`, else `dev` for a debug build and `prod` for a release build.
    pub fn environment(&self) -> &str {
        &self.registry.environment.name
    }

    /// Overrides the environment. Call it before loading files that depend on it.
    #[track_caller]
    pub fn set_environment(&mut self, name: impl Into<String>) -> &mut Self {
        let name = name.into();
        if let Some(used) = self.registry.environment.first_use.clone().filter(|_| name != self.environment()) {
            self.diagnostics.abandon(
                Diagnostic::error(
                    codes::LATE_ENVIRONMENT,
                    "the environment is set after a file that depends on it was loaded",
                )
                .at(&Origin::caller(), "set here")
                .also(&used, format!("this was read for `{}`", self.registry.environment.name))
                .help("call `set_environment` before `load`"),
            );
        }
        self.registry.enter(name);
        self
    }

    /// Loads a service file and what it imports. A relative path starts at the package's folder.
    #[track_caller]
    pub fn load(&mut self, path: impl AsRef<Path>) -> &mut Self {
        let path = self.folder().join(path);
        let origin = Origin::caller();
        self.with_loader(|loader| loader.file(&path, &origin));
        self
    }

    /// Like [`load`](Self::load), with the files that belong beside `services.yaml`, as far as they exist: first those
    /// in `packages/` and `packages/ENVIRONMENT/`, and last `services_ENVIRONMENT.yaml`.
    #[track_caller]
    pub fn load_project(&mut self, path: impl AsRef<Path>) -> &mut Self {
        let path = self.folder().join(path);
        let origin = Origin::caller();
        self.with_loader(|loader| loader.project(&path, &origin));
        self
    }

    fn folder(&self) -> &Path {
        self.author.as_ref().map_or(self.host.package(), |author| author.bundle.folder)
    }

    /// Adds a rule for every service that has this type or implements this trait, and has `autoconfigure` on, as
    /// `Injectable` types do. Give the rule tags, calls or flags. It is weaker than `_instanceof`.
    #[track_caller]
    pub fn autoconfigure(&mut self, type_or_trait: impl Into<String>) -> &mut Definition {
        let (rules, setup) = (&mut self.registry.rules, Definition::at(&Origin::caller()));
        let position = rules.len();
        rules.push(Rule { subject: Written::by_caller(type_or_trait), setup });
        &mut rules[position].setup
    }

    /// The rules of [`autoconfigure`](Self::autoconfigure): each one's type or trait, its place, and what it says.
    pub fn rules(&self) -> Vec<(&str, &Origin, &Definition)> {
        self.registry.rules.iter().map(Rule::parts).collect_vec()
    }

    /// Records an error or a warning, and lets the pass go on. An error fails the build.
    pub fn report(&mut self, diagnostic: Diagnostic) -> &mut Self {
        self.diagnostics.add(diagnostic);
        self
    }
}

impl std::fmt::Debug for ContainerBuilder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ContainerBuilder")
            .field("parameters", &self.registry.parameters)
            .field("aliases", &*self.registry.aliases)
            .field("definitions", &self.registry.definitions)
            .finish_non_exhaustive()
    }
}
