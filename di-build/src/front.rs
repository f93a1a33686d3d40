//! The ways in for a build script: from a package's folder to a builder, and from a builder to its output.

use std::path::Path;
use std::rc::Rc;

use di_index::{DEFAULT_CONTAINER, Flag, Index};
use di_source::{Diagnostic, Error, Host, Origin, System};

use crate::cache::Recorder;
use crate::cargo::Cargo;
use crate::compiler::builder::ContainerBuilder;
use crate::compiler::variants::Compiled;
use crate::compiler::{emit, pipeline};
use crate::model::codes;
use crate::unsaved::Unsaved;
use crate::{containers, script, tool};

/// Generates the container from a service file, its imports and [the files beside it](ContainerBuilder::load_project).
/// A relative path starts at the package's folder.
///
/// A wiring mistake fails the build, as described at [`ContainerBuilder::generate`].
#[track_caller]
pub fn compile(path: impl AsRef<Path>) {
    if tool::request().is_some() {
        return ContainerBuilder::new().load_project(path).generate();
    }
    // With no code of the user's, the result depends on nothing but what the run asks its host.
    let last_run = containers::last_run(DEFAULT_CONTAINER, &script::package_folder().join(&path));
    if containers::deliver_again(&last_run, None) {
        return;
    }
    let mut builder = ContainerBuilder::new();
    builder.load_project(path);
    containers::generate(&mut builder, DEFAULT_CONTAINER, &last_run, false);
    // The script is about to end, and freeing the index piece by piece takes a tenth of its time.
    std::mem::forget(builder);
}

impl ContainerBuilder {
    /// An empty builder for the package whose build script is running.
    pub fn new() -> Self {
        Self::for_package(script::package_folder())
    }

    /// An empty builder for the package in this folder. Use it to test a pass.
    pub fn for_package(folder: impl AsRef<Path>) -> Self {
        open(folder.as_ref())
    }

    /// Turns on a `cfg` for the package, and wires the container with it: `has_auth`, or `backend="epoll"`.
    ///
    /// Use it in place of printing `cargo::rustc-cfg`, which the source index can't see.
    #[track_caller]
    pub fn set_cfg(&mut self, name: &str) -> &mut Self {
        let Some(flag) = Flag::parse_name(name) else {
            let fault = Diagnostic::error(codes::INVALID_RUST, format!("`{name}` is not the name of a `cfg`"));
            return self.report(fault.at(&Origin::caller(), "set here").help("write `name`, or `name=\"value\"`"));
        };
        script::set_cfg(flag.written());
        if let Some(program) = &self.program {
            self.see_as(program.index.knowing(&flag));
        }
        self
    }

    /// Compiles the container and writes it for `include_container!()`. Errors fail the build.
    ///
    /// rustc shows them at the `include_container!()`, beside its own. If the crate has no such line, the build script
    /// prints them and exits. Warnings become Cargo's.
    ///
    /// It also writes the container of each `entry` that the package includes.
    #[track_caller]
    pub fn generate(&self) {
        self.generate_as(DEFAULT_CONTAINER);
    }

    /// Like [`generate`](Self::generate), for `include_container!("name")`.
    #[track_caller]
    pub fn generate_as(&self, name: &str) {
        if let Some(request) = tool::request() {
            return containers::describe(self, name, request);
        }
        let last_run = containers::last_run(name, self.host.package());
        if !containers::deliver_again(&last_run, Some(self)) {
            containers::generate(&mut self.clone(), name, &last_run, true);
        }
    }

    /// Runs the passes and checks on a copy of the definitions, and returns the code. It prints and writes nothing.
    ///
    /// # Errors
    ///
    /// All independent faults, with any warnings among them.
    pub fn compile(&self) -> Result<Compiled, Error> {
        containers::run(&mut self.clone(), DEFAULT_CONTAINER, &emit::format, &|_, _| {})
    }
}

impl Default for ContainerBuilder {
    fn default() -> Self {
        Self::new()
    }
}

fn open(package: &Path) -> ContainerBuilder {
    let system: Rc<dyn System> = match tool::request().and_then(|request| request.unsaved.clone()) {
        Some(texts) => Rc::new(Unsaved { texts, ..Unsaved::default() }),
        None => Rc::new(Recorder::default()),
    };
    let host = di_index::host_for(package, system);
    let lookups = tool::request().map(|request| request.lookups.clone()).unwrap_or_default();
    let mut builder = pipeline::begin(host.clone(), environment(&host), lookups);
    let cargo = Rc::new(Cargo { package: host.package().to_owned() });
    // A build script is compiled with the profile's own setting, unless a `build-override` says otherwise.
    let has_debug_assertions = cfg!(debug_assertions) || host.variable("CARGO_CFG_DEBUG_ASSERTIONS").is_some();
    match Index::open(&host, cargo, has_debug_assertions) {
        Ok(index) => builder.set_index(index),
        Err(fault) => builder.diagnostics.abandon(fault),
    }
    builder
}

fn environment(host: &Host) -> String {
    let asked = tool::request().and_then(|request| request.environment.clone());
    match asked.or_else(|| host.variable("DI_ENV")) {
        Some(name) if !name.is_empty() => name,
        _ if host.variable("PROFILE").is_some_and(|profile| profile == "release") => "prod".to_owned(),
        _ => "dev".to_owned(),
    }
}
