//! Gathers layers from files, variables and values, for a program's own settings.

mod files;
mod serializer;
mod variables;

use std::ffi::OsString;
use std::fmt;
use std::io::Write;
use std::path::{Path, PathBuf};

use di_source::{CollectVec, OriginExt, PushAll};
use serde::Serialize;

use crate::process::{self, Options, secrets};
use crate::value::TreeValue;
use crate::{Config, Diagnostic, Error, Origin, Processed, Source, Tree, Value, codes};

/// Loads settings from layers. Later layers win, and nothing is read before [`load`](Self::load).
///
/// ```
/// use di_config::{Config, Loader, Source};
///
/// #[derive(Config)]
/// struct Settings {
///     host: String,
///     #[config(default = 80, min = 1)]
///     port: u16,
/// }
///
/// let settings: Settings = Loader::new()
///     .source(Source::new("defaults.yaml", "host: localhost"))
///     .optional_file("local.yaml")
///     .env_vars("SHOP", [("SHOP__PORT", "8080")])
///     .load()?;
/// assert_eq!((settings.host.as_str(), settings.port), ("localhost", 8080));
/// # Ok::<(), di_config::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Loader {
    layers: Vec<Layer>,
}

#[derive(Clone)]
enum Layer {
    File {
        path: PathBuf,
        is_optional: bool,
    },
    Source(Source),
    /// Without variables of its own, it reads the process's.
    Variables {
        prefix: String,
        given: Option<Vec<(OsString, OsString)>>,
    },
    Value(Value),
    Unusable(Diagnostic),
}

impl Loader {
    /// Starts without any layer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a YAML, JSON or XML file, which must exist.
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        self.with(Layer::File { path: path.as_ref().to_owned(), is_optional: false })
    }

    /// Adds a file if it exists. One that exists but can't be read is a fault.
    pub fn optional_file(self, path: impl AsRef<Path>) -> Self {
        self.with(Layer::File { path: path.as_ref().to_owned(), is_optional: true })
    }

    /// Adds a file that is already in memory, such as one from `include_str!`.
    pub fn source(self, source: Source) -> Self {
        self.with(Layer::Source(source))
    }

    /// Adds the process's environment variables that start with the prefix and `__`.
    ///
    /// With the prefix `APP`, `APP__RULES__LOGIN__LIMIT=3` sets `rules.login.limit`.
    pub fn env_prefix(self, prefix: impl Into<String>) -> Self {
        self.with(Layer::Variables { prefix: prefix.into(), given: None })
    }

    /// Like [`env_prefix`](Self::env_prefix), with these variables in place of the process's.
    pub fn env_vars(
        self,
        prefix: impl Into<String>,
        variables: impl IntoIterator<Item = (impl Into<OsString>, impl Into<OsString>)>,
    ) -> Self {
        let given = variables.into_iter().map(|(name, value)| (name.into(), value.into())).collect_vec();
        self.with(Layer::Variables { prefix: prefix.into(), given: Some(given) })
    }

    /// Adds any `Serialize` value, such as parsed flags or a TOML table. A field that is `None` sets nothing.
    ///
    /// The name stands for the place in messages.
    pub fn layer<T: Serialize + ?Sized>(self, name: &str, settings: &T) -> Self {
        let origin = Origin::in_layer(name);
        match serializer::serialize(settings) {
            Ok(Some(value)) => self.value(value.placed_at(&origin)),
            Ok(None) => self,
            Err(reason) => self.with(Layer::Unusable(
                Diagnostic::error(codes::UNUSABLE_LAYER, format!("`{name}` can't be a layer: {reason}"))
                    .help("pass a struct or a map with text keys"),
            )),
        }
    }

    /// Adds a value, with the origins that it has.
    pub fn value(self, value: Value) -> Self {
        self.with(Layer::Value(value))
    }

    fn with(mut self, layer: Layer) -> Self {
        self.layers.push(layer);
        self
    }

    /// Reads, merges and checks the layers, and builds the settings. Warnings go to standard error.
    ///
    /// # Errors
    ///
    /// Every fault, each with its key and its `file:line` or variable.
    pub fn load<T: Config>(&self) -> Result<T, Error> {
        let processed = self.process(&Tree::of::<T>(""))?;
        for warning in processed.warnings() {
            // A closed standard error is no reason to refuse the settings.
            let _ = writeln!(std::io::stderr(), "{warning}");
        }
        processed.build()
    }

    /// Like [`load`](Self::load), for any tree. It prints nothing, and gives the values, origins and warnings.
    ///
    /// # Errors
    ///
    /// As for `load`.
    pub fn process(&self, tree: &Tree) -> Result<Processed, Error> {
        let (mut values, mut faults) = (Vec::new(), Vec::new());
        let mut options = Options::default();
        for layer in &self.layers {
            let read = match layer {
                Layer::File { path, is_optional } => {
                    files::read(path, *is_optional).transpose().into_iter().collect_vec()
                }
                Layer::Source(source) => vec![files::parse(source)],
                Layer::Variables { prefix, given } => {
                    let prefix = prefix.trim_end_matches('_');
                    options.variable_prefix = Some(prefix).filter(|_| tree.name().is_empty());
                    variables::read(prefix, given.clone().unwrap_or_else(|| std::env::vars_os().collect_vec()))
                }
                Layer::Value(value) => vec![Ok(value.clone())],
                Layer::Unusable(fault) => vec![Err(fault.clone().into())],
            };
            for outcome in read {
                match outcome {
                    Ok(value) if value.is_null() => {}
                    Ok(value) => values.push(value),
                    Err(error) => faults.push_all(error),
                }
            }
        }
        if tree.root.has_secrets() {
            faults = faults.iter().map(secrets::without_content).collect_vec();
        }
        options.is_incomplete = !faults.is_empty();
        match process::run(tree, values, &options) {
            Ok(processed) if faults.is_empty() => Ok(processed),
            outcome => Err(faults.into_iter().chain(outcome.err().into_iter().flatten()).collect()),
        }
    }
}

impl fmt::Debug for Loader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.layers.iter().map(|layer| match layer {
            Layer::File { path, .. } => path.display().to_string(),
            Layer::Source(source) => source.name().to_owned(),
            Layer::Variables { prefix, .. } => format!("{prefix}__*"),
            Layer::Value(value) => value.origin().to_string(),
            Layer::Unusable(fault) => fault.message().to_owned(),
        });
        f.debug_tuple("Loader").field(&names.collect_vec()).finish()
    }
}
