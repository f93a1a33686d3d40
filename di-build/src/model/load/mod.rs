//! Reads service files into the registry. What is common to all syntaxes is here: imports and `resource:`.

mod budget;
mod forms;
mod project;
mod resource;
mod services;
#[cfg(feature = "xml")]
mod xml;
mod yaml;

#[cfg(all(feature = "xml", feature = "dump"))]
pub use xml::vocabulary as xml_vocabulary;

use std::path::{Path, PathBuf};

use budget::Budget;
use di_source::{CollectVec, Diagnostic, Error, Host, Marks, Origin, Severity, Source};
pub use forms::php_form;
use forms::plain;

use super::fault::Diagnostics;
use super::pattern::Pattern;
use super::registry::Registry;
use super::text::{Id, Written};
use super::{codes, graph};

/// The top-level keys of a service file. Any other belongs to a bundle.
pub const SECTIONS: &[&str] = &["imports", "parameters", "services"];

const EXTENSIONS: &[&str] = &["yaml", "yml", "json", "xml"];

type Read<T> = Result<T, Diagnostic>;

/// The bundle on whose behalf a file is loaded.
pub trait Author {
    fn key(&self) -> &'static str;

    /// An id that the bundle wrote, in the application's terms.
    fn inward(&self, id: &Id) -> Id;
}

pub struct Loader<'a> {
    registry: &'a mut Registry,
    diagnostics: &'a mut Diagnostics,
    host: &'a Host,
    author: Option<&'a dyn Author>,
    /// Whether a `resource:` has chosen `Injectable` types.
    pub has_resource: bool,
    /// The files being read, outermost first, each with the place that asked for it.
    open: Vec<(PathBuf, Origin)>,
    budget: Budget,
}

/// An import's `ignore_errors`.
#[derive(Clone, Copy, PartialEq)]
enum Ignore {
    Nothing,
    NotFound,
    Everything,
}

impl<'a> Loader<'a> {
    pub fn new(
        registry: &'a mut Registry,
        diagnostics: &'a mut Diagnostics,
        host: &'a Host,
        author: Option<&'a dyn Author>,
    ) -> Self {
        Self { registry, diagnostics, host, author, has_resource: false, open: Vec::new(), budget: Budget::default() }
    }

    pub fn file(&mut self, path: &Path, asked_at: &Origin) {
        if let Err(faults) = self.try_file(path, asked_at) {
            self.diagnostics.abandon(faults);
        }
    }

    fn try_file(&mut self, path: &Path, asked_at: &Origin) -> Result<(), Error> {
        let real_path = self.host.canonical(path);
        self.check_cycle(&real_path, asked_at)?;
        let source = self.host.source(path).map_err(|fault| match self.host.exists(path) {
            true => fault.also(asked_at, "loaded here"),
            false => self.missing(path, asked_at),
        })?;
        if !is_service_file(path) {
            let fault = Diagnostic::error(codes::WRONG_SHAPE, format!("`{}` is not a service file", source.name()));
            let advice = match extension(path).as_str() {
                "php" => "write it in YAML or XML, or as builder calls in the build script",
                _ => "its name must end in `.yaml`, `.yml`, `.json` or `.xml`",
            };
            return Err(fault.at(asked_at, "loaded here").help(advice).into());
        }
        let marks = if extension(path) == "xml" { Marks::Xml } else { Marks::Yaml };
        self.budget.spend(&real_path, &source, marks, self.open.len(), asked_at)?;
        self.open.push((real_path, asked_at.clone()));
        let read = match marks {
            Marks::Xml => self.xml_file(&source),
            Marks::Yaml => di_source::Value::from_yaml(&source).map(|document| self.yaml_document(&document)),
        };
        self.open.pop();
        read
    }

    #[cfg(feature = "xml")]
    fn xml_file(&mut self, source: &Source) -> Result<(), Error> {
        di_source::Element::from_xml(source).map(|root| self.xml_document(&root))
    }

    #[cfg(not(feature = "xml"))]
    fn xml_file(&mut self, source: &Source) -> Result<(), Error> {
        let fault = Diagnostic::error(codes::WRONG_SHAPE, "this build of di-build does not read XML");
        Err(fault.at(&source.origin(0..0), "").help("turn on its `xml` feature").into())
    }

    fn check_cycle(&self, path: &Path, asked_at: &Origin) -> Read<()> {
        let is_same = |(open, _): &(PathBuf, Origin)| open.as_os_str() == path.as_os_str();
        let Some(start) = self.open.iter().position(is_same) else { return Ok(()) };
        let names: Vec<String> = self.open[start..].iter().map(|(path, _)| self.host.name(path)).collect_vec();
        let imports = self.open[start + 1..].iter().map(|(_, origin)| origin).chain([asked_at]);
        let steps = names.iter().map(String::as_str).zip(imports).collect_vec();
        Err(graph::cycle_error("imports", &steps).help("remove one of these imports"))
    }

    fn missing(&self, path: &Path, asked_at: &Origin) -> Diagnostic {
        let siblings = path.parent().map(|folder| self.host.list(folder, 1)).unwrap_or_default();
        let siblings = siblings.iter().filter_map(|sibling| Some(sibling.path.file_name()?.to_string_lossy()));
        let base = if self.open.is_empty() { "the package's folder" } else { "the folder of the file that names it" };
        Diagnostic::error(codes::MISSING_FILE, format!("`{}` does not exist", self.host.name(path)))
            .at(asked_at, "named here")
            .suggest(
                &path.file_name().unwrap_or_default().to_string_lossy(),
                siblings,
                format!("a relative path starts at {base}"),
            )
    }

    fn announce(&mut self, files: usize, asked_at: &Origin) {
        let announced = self.budget.announce(files, asked_at);
        self.or_abandon(announced);
    }

    fn import(&mut self, resource: &Written, ignore: Ignore) {
        if self.budget.is_spent() {
            return;
        }
        let Some(pattern) = self.pattern(resource) else { return };
        let is_missing = !self.host.exists(pattern.base());
        let is_several = self.host.is_folder(pattern.base());
        if is_several {
            self.host.watch_names(pattern.base());
        }
        let mut paths = if is_several { pattern.files(self.host) } else { vec![pattern.base().to_owned()] };
        paths.retain(|path| if is_several { is_service_file(path) } else { !is_missing || ignore == Ignore::Nothing });
        // The import itself has been counted.
        self.announce(paths.len().saturating_sub(1), &resource.origin);
        for path in paths {
            let is_importer =
                is_several && self.open.last().is_some_and(|(open, _)| *open == self.host.canonical(&path));
            if is_importer || self.budget.is_spent() {
                continue;
            }
            match ignore {
                Ignore::Everything => self.file_unless_faulty(&path, &resource.origin),
                Ignore::Nothing | Ignore::NotFound => self.file(&path, &resource.origin),
            }
        }
    }

    /// Takes the file back if it has errors, unless one is a cycle or a passed limit.
    fn file_unless_faulty(&mut self, path: &Path, asked_at: &Origin) {
        let (checkpoint, mark, had_resource) = (self.registry.checkpoint(), self.diagnostics.mark(), self.has_resource);
        self.file(path, asked_at);
        let new = self.diagnostics.since(&mark);
        let is_fatal = new.iter().any(|fault| [codes::LIMIT, codes::CYCLE].contains(&fault.code()));
        if is_fatal || new.iter().all(|fault| fault.severity() != Severity::Error) {
            return self.registry.keep(checkpoint);
        }
        self.registry.roll_back(checkpoint);
        self.diagnostics.go_back_to(mark);
        self.has_resource = had_resource;
    }

    /// A path or a glob, with its parameters filled in, from the folder of the file being read.
    fn pattern(&mut self, written: &Written) -> Option<Pattern> {
        if written.text.contains("%kernel.environment%") {
            self.registry.environment.used_at(&written.origin);
        }
        // The project's folder is taken as it stands, whatever characters it has.
        let (folder, text) = match written.text.strip_prefix("%kernel.project_dir%/") {
            Some(rest) => (self.host.package(), rest),
            None => (self.open.last()?.0.parent()?, written.text.as_str()),
        };
        let mut resolver = self.registry.resolver();
        let Ok(text) = resolver.text(&Written::new(text, &written.origin)) else {
            self.diagnostics.abandon(Error::from_iter(resolver.faults));
            return None;
        };
        let pattern = Pattern::new(folder, &text, self.host).map(Some).map_err(|problem| {
            Diagnostic::error(codes::WRONG_SHAPE, format!("`{text}` is not a valid pattern"))
                .at(&written.origin, problem)
                .help("a pattern may have `*`, `**`, `?`, `[abc]` and `{a,b}`")
        });
        self.or_abandon(pattern)
    }

    fn or_abandon<T: Default>(&mut self, read: Read<T>) -> T {
        read.unwrap_or_else(|fault| {
            self.diagnostics.abandon(fault);
            T::default()
        })
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

pub fn is_service_file(path: &Path) -> bool {
    EXTENSIONS.contains(&extension(path).as_str())
}
