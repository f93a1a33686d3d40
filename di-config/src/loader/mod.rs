//! Gathers layers from files, variables and values, for a program's own settings.

pub(crate) mod files;
mod layers;
mod names;
mod variables;

use std::ffi::OsString;
use std::fmt;
use std::io::Write;
use std::path::{Path, PathBuf};

use di_env::{Sources, Variables};
use di_source::{CollectVec, OriginExt};
pub(crate) use layers::Layers;
use serde::Serialize;

use crate::value::TreeValue;
use crate::{Config, Diagnostic, Error, Origin, Processed, Source, Tree, Value, codes, serializer};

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
    env_files: Vec<PathBuf>,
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
        prefix: Option<String>,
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

    /// Adds a TOML, YAML, JSON or XML file, which must exist.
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

    /// Adds the variables that settings name with `#[config(env = "NAME")]`.
    pub fn env(self) -> Self {
        self.with(Layer::Variables { prefix: None, given: None })
    }

    /// Like [`env`](Self::env), with the variables that start with the prefix and `__` too. Those win.
    ///
    /// With the prefix `APP`, `APP__RULES__LOGIN__LIMIT=3` sets `rules.login.limit`.
    pub fn env_prefix(self, prefix: impl Into<String>) -> Self {
        self.with(Layer::Variables { prefix: Some(prefix.into()), given: None })
    }

    /// Like [`env_prefix`](Self::env_prefix), with these variables in place of the process's.
    pub fn env_vars(
        self,
        prefix: impl Into<String>,
        variables: impl IntoIterator<Item = (impl Into<OsString>, impl Into<OsString>)>,
    ) -> Self {
        let given = variables.into_iter().map(|(name, value)| (name.into(), value.into())).collect_vec();
        self.with(Layer::Variables { prefix: Some(prefix.into()), given: Some(given) })
    }

    /// Gives every layer of variables those of a `.env` file that it lacks. The file may be missing, and the last wins.
    pub fn env_file(mut self, path: impl AsRef<Path>) -> Self {
        self.env_files.push(path.as_ref().to_owned());
        self
    }

    /// Adds any `Serialize` value, such as parsed flags. A field that is `None` sets nothing.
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
        print_warnings(&processed);
        processed.build()
    }

    /// Like [`load`](Self::load), for any tree. It prints nothing, and gives the values, origins and warnings.
    ///
    /// # Errors
    ///
    /// As for `load`.
    pub fn process(&self, tree: &Tree) -> Result<Processed, Error> {
        let mut layers = Layers::new(tree);
        for layer in &self.layers {
            match layer {
                Layer::File { path, is_optional } => layers.add(files::read(path, *is_optional)),
                Layer::Source(source) => layers.add(files::parse(source)),
                Layer::Variables { prefix, given } => {
                    let variables = self.variables(given.as_deref());
                    let faults =
                        variables.faults().iter().map(|it| Diagnostic::error(codes::UNUSABLE_LAYER, it.to_string()));
                    layers.faults.extend(faults);
                    layers.add_variables(prefix.as_deref(), &variables);
                }
                Layer::Value(value) => layers.add(Ok(value.clone())),
                Layer::Unusable(fault) => layers.add(Err(fault.clone().into())),
            }
        }
        if let Some(path) = self.env_files.first().filter(|_| !layers.has_variables) {
            let message = format!("`{}` is never read, because no layer takes variables", path.display());
            layers.faults.push(Diagnostic::error(codes::UNUSABLE_LAYER, message).help("add `env_prefix` or `env`"));
        }
        layers.process()
    }

    fn variables(&self, given: Option<&[(OsString, OsString)]>) -> Variables {
        let mut sources = Sources::default();
        if let Some(given) = given {
            sources.skip_process();
            given.iter().for_each(|(name, value)| sources.set(name.to_string_lossy().into_owned(), value));
        }
        self.env_files.iter().for_each(|path| sources.add_file(path.clone()));
        sources.open()
    }
}

pub(crate) fn print_warnings(processed: &Processed) {
    for warning in processed.warnings() {
        // A closed standard error is no reason to refuse the settings.
        let _ = writeln!(std::io::stderr(), "{warning}");
    }
}

impl fmt::Debug for Loader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.layers.iter().map(|layer| match layer {
            Layer::File { path, .. } => path.display().to_string(),
            Layer::Source(source) => source.name().to_owned(),
            Layer::Variables { prefix: Some(prefix), .. } => format!("{prefix}__*"),
            Layer::Variables { prefix: None, .. } => "variables".to_owned(),
            Layer::Value(value) => value.origin().to_string(),
            Layer::Unusable(fault) => fault.message().to_owned(),
        });
        f.debug_tuple("Loader").field(&names.collect_vec()).finish()
    }
}
