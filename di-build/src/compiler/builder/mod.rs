//! The definitions, aliases and parameters that loaders fill and passes rewrite.

mod aliases;
mod ids;
mod pipeline;
mod services;

use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use aliases::Aliases;
use di_index::Index;
use di_source::{Diagnostic, Host, Origin, Severity, limit_passed};
use indexmap::IndexMap;
pub use pipeline::Compiled;

use crate::bundle::{Added, Context, Section};
use crate::compiler::passes::{self, CompilerPass, Phase, Scheduled};
use crate::model::definition::{Definition, Value, Written};
use crate::model::load;
use crate::model::parameters::Resolver;
use crate::model::suggestions::Suggestions;
use crate::{Error, codes, describe, script, tool};

const MAX_COPIED_MIB: usize = 64;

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
    pub(crate) definitions: IndexMap<String, Definition>,
    pub(crate) aliases: Aliases,
    pub(crate) parameters: IndexMap<String, Value>,
    /// From a type's own path, and from each path under which it was defined, to the id that it is stored under.
    pub(crate) spellings: HashMap<String, String>,
    /// Ids that were dropped as unused or abstract, for messages.
    pub(crate) removed: IndexMap<String, Origin>,
    pub(crate) inline_count: usize,
    copied_bytes: usize,
    suggestions: Suggestions,
    pub(crate) host: Host,
    pub(crate) index: Option<Rc<Index>>,
    /// The first place whose meaning depended on the environment.
    pub(crate) environment_used: Option<Origin>,
    /// Those that a bundle needs come before it.
    pub(crate) bundles: Vec<Added>,
    pub(crate) sections: Vec<Section>,
    pub(crate) context: Option<Context>,
    /// Like `_instanceof`, for every file.
    pub(crate) autoconfiguration: Vec<(Written, Definition)>,
    environment: String,
    passes: Vec<Scheduled>,
    diagnostics: Vec<Diagnostic>,
    /// Definitions may be missing, so that further errors would mislead.
    pub(crate) is_incomplete: bool,
}

impl ContainerBuilder {
    /// An empty builder for the package whose build script is running.
    pub fn new() -> Self {
        Self::for_package(script::package_folder())
    }

    /// An empty builder for the package in this folder. Use it to test a pass.
    pub fn for_package(folder: impl AsRef<Path>) -> Self {
        Self::with_index(di_index::host_for(folder.as_ref(), Rc::new(crate::disk::Disk)))
    }

    pub(crate) fn with_index(host: Host) -> Self {
        let mut builder = Self::without_index(host);
        match Index::open(&builder.host) {
            Ok(index) => builder.index = Some(Rc::new(index)),
            Err(fault) => builder.abandon(fault),
        }
        builder
    }

    pub(crate) fn without_index(host: Host) -> Self {
        let mut builder = Self {
            definitions: IndexMap::new(),
            aliases: Aliases::default(),
            parameters: IndexMap::new(),
            spellings: HashMap::new(),
            removed: IndexMap::new(),
            inline_count: 0,
            copied_bytes: 0,
            suggestions: Suggestions::default(),
            host,
            index: None,
            environment_used: None,
            bundles: Vec::new(),
            sections: Vec::new(),
            context: None,
            autoconfiguration: Vec::new(),
            environment: String::new(),
            passes: passes::built_in(),
            diagnostics: Vec::new(),
            is_incomplete: false,
        };
        let by_profile =
            if builder.host.variable("PROFILE").is_some_and(|profile| profile == "release") { "prod" } else { "dev" };
        let asked = tool::request().and_then(|request| request.environment.clone());
        let named = asked.or_else(|| builder.host.variable("DI_ENV"));
        builder.enter(named.filter(|name| !name.is_empty()).unwrap_or_else(|| by_profile.to_owned()));
        let project_dir = Value::text(&builder.host.package().to_string_lossy());
        builder.parameters.insert("kernel.project_dir".to_owned(), project_dir);
        builder
    }

    /// The environment's name: `DI_ENV`, else `dev` for a debug build and `prod` for a release build.
    pub fn environment(&self) -> &str {
        &self.environment
    }

    /// Overrides the environment. Call it before loading files that depend on it.
    #[track_caller]
    pub fn set_environment(&mut self, name: impl Into<String>) -> &mut Self {
        let name = name.into();
        if let Some(used) = self.environment_used.clone().filter(|_| name != self.environment) {
            self.abandon(
                Diagnostic::error(
                    codes::LATE_ENVIRONMENT,
                    "the environment is set after a file that depends on it was loaded",
                )
                .at(&Origin::caller(), "set here")
                .also(&used, format!("this was read for `{}`", self.environment))
                .help("call `set_environment` before `load`"),
            );
        }
        self.enter(name);
        self
    }

    fn enter(&mut self, environment: String) {
        self.parameters.insert("kernel.environment".to_owned(), Value::text(&environment));
        self.parameters.insert("kernel.debug".to_owned(), (environment != "prod").into());
        self.environment = environment;
    }

    /// Loads a service file and what it imports. A relative path starts at the package's folder.
    #[track_caller]
    pub fn load(&mut self, path: impl AsRef<Path>) -> &mut Self {
        let path = self.folder().join(path);
        load::Loader::new(self).file(&path, &Origin::caller());
        self
    }

    /// Like [`load`](Self::load), with the files that belong beside `services.yaml`, as far as they exist: first those
    /// in `packages/` and `packages/ENVIRONMENT/`, and last `services_ENVIRONMENT.yaml`.
    #[track_caller]
    pub fn load_project(&mut self, path: impl AsRef<Path>) -> &mut Self {
        let path = self.folder().join(path);
        load::Loader::new(self).project(&path, &Origin::caller());
        self
    }

    fn folder(&self) -> &Path {
        self.context.as_ref().map_or(self.host.package(), |context| context.owner.folder)
    }

    /// Adds a rule for every service that has this type or implements this trait, and has `autoconfigure` on, as
    /// `Injectable` types do. Give the rule tags, calls or flags. It is weaker than `_instanceof`.
    #[track_caller]
    pub fn autoconfigure(&mut self, type_or_trait: impl Into<String>) -> &mut Definition {
        let position = self.autoconfiguration.len();
        self.autoconfiguration.push((Written::by_caller(type_or_trait), Definition::at(&Origin::caller())));
        &mut self.autoconfiguration[position].1
    }

    /// Makes `%env(name:VARIABLE)%` call the function at this path, like the parameter `env_processor(name)`.
    ///
    /// It takes a `&str`, and returns anything that implements `Serialize`, perhaps in a `Result`. Only an error of the
    /// type `&'static str` is shown, since any other may hold the variable's value.
    #[track_caller]
    pub fn add_env_processor(&mut self, name: &str, function: &str) -> &mut Self {
        self.set_parameter(format!("{}{name})", crate::model::parameters::PROCESSOR), function)
    }

    /// Sets a parameter.
    #[track_caller]
    pub fn set_parameter(&mut self, name: impl Into<String>, value: impl Into<Value>) -> &mut Self {
        self.parameters.insert(name.into(), value.into().placed(&Origin::caller()));
        self
    }

    /// Whether there is such a parameter.
    pub fn has_parameter(&self, name: &str) -> bool {
        describe::notes::parameter(name);
        self.parameters.contains_key(name)
    }

    /// A parameter's value, with the parameters inside it filled in. [`Value::deserialize_into`] converts it.
    ///
    /// # Errors
    ///
    /// There is no such parameter, or one that it uses is faulty.
    #[track_caller]
    pub fn parameter(&self, name: &str) -> Result<Value, Error> {
        describe::notes::parameter(name);
        let mut resolver = Resolver::new(&self.parameters);
        match resolver.parameter(name) {
            Some(value) if resolver.faults.is_empty() => Ok(value),
            Some(_) => Err(resolver.faults.into_iter().collect()),
            None => Err(crate::model::parameters::unknown(name, &Origin::caller(), self.parameters.keys()).into()),
        }
    }

    /// The parameters, each as it stands now.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> {
        self.parameters.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// Removes a parameter, and returns its value.
    pub fn remove_parameter(&mut self, name: &str) -> Option<Value> {
        self.parameters.shift_remove(name)
    }

    /// Adds a pass to the first phase, with priority 0. It sees definitions with their attributes and `_instanceof`
    /// applied, and otherwise as they were written.
    pub fn add_pass(&mut self, pass: impl CompilerPass + 'static) -> &mut Self {
        self.add_pass_at(Phase::BeforeOptimization, 0, pass)
    }

    /// Adds a pass to a phase. A higher priority runs earlier, and equal ones run in the order added.
    pub fn add_pass_at(&mut self, phase: Phase, priority: i32, pass: impl CompilerPass + 'static) -> &mut Self {
        let owner = self.context.as_ref().map(|context| context.owner);
        let name = std::any::type_name_of_val(&pass);
        self.passes.push(Scheduled { name, phase, priority, pass: Rc::new(pass), is_built_in: false, owner });
        self
    }

    /// Records an error or a warning, and lets the pass go on. An error fails the build.
    pub fn report(&mut self, diagnostic: Diagnostic) -> &mut Self {
        self.diagnostics.push(diagnostic);
        self
    }

    pub(crate) fn report_all(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.diagnostics.extend(diagnostics);
    }

    /// Records an error after which the definitions can't be trusted to be complete.
    pub(crate) fn abandon(&mut self, faults: impl Into<Error>) {
        self.is_incomplete = true;
        self.report_all(faults.into());
    }

    /// Counts what a definition is about to take from another, and refuses once that is past the limit.
    pub(crate) fn may_copy(&mut self, bytes: usize, origin: &Origin) -> bool {
        let limit = MAX_COPIED_MIB << 20;
        if self.copied_bytes <= limit && self.copied_bytes + bytes > limit {
            let message =
                format!("parents, `_defaults`, stacks and collections expand past the limit of {MAX_COPIED_MIB} MiB");
            self.abandon(limit_passed(message, origin, "move large values into a service of their own"));
        }
        self.copied_bytes = self.copied_bytes.saturating_add(bytes);
        self.copied_bytes <= limit
    }

    /// The errors and warnings so far.
    pub(crate) fn diagnostics(&self) -> Error {
        self.diagnostics.iter().cloned().collect()
    }

    /// Goes back to an earlier copy if there have been errors since, unless one is a cycle or a passed limit.
    pub(crate) fn undo_if_faulty(&mut self, mut before: Self) {
        let new = &self.diagnostics[before.diagnostics.len()..];
        let is_fatal = new.iter().any(|fault| [codes::LIMIT, codes::CYCLE].contains(&fault.code()));
        if !is_fatal && new.iter().any(|fault| fault.severity() == Severity::Error) {
            before.environment_used = self.environment_used.take();
            *self = before;
        }
    }

    pub(crate) fn is_past_a_limit(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.code() == codes::LIMIT)
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.is_incomplete || self.diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Error)
    }
}

impl Default for ContainerBuilder {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for ContainerBuilder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ContainerBuilder")
            .field("parameters", &self.parameters)
            .field("aliases", &*self.aliases)
            .field("definitions", &self.definitions)
            .finish_non_exhaustive()
    }
}
