use super::limits::Limits;
use crate::value::TreeValue;
use crate::{Config, Diagnostic, Error, Kind, Value, codes};

/// Merged and checked settings, each with its origin.
///
/// It displays as YAML, with a comment that says where each value came from, and without secrets.
#[derive(Clone)]
pub struct Processed {
    pub(crate) name: String,
    value: Value,
    warnings: Vec<Diagnostic>,
    pub(super) limits: Vec<Limits>,
}

impl Processed {
    pub(super) fn new(name: String, value: Value, warnings: Vec<Diagnostic>, limits: Vec<Limits>) -> Self {
        Self { name, value, warnings, limits }
    }

    /// Builds the type whose tree made this.
    ///
    /// # Errors
    ///
    /// The values don't fit `T`, which means that they came from another tree.
    pub fn build<T: Config>(&self) -> Result<T, Error> {
        T::from_value(&self.value)
    }

    /// Builds one setting, named by its keys with dots between: `pools.main.size`, `hosts.0`.
    ///
    /// # Errors
    ///
    /// It doesn't fit `T`, or it isn't set and `T` isn't an `Option`.
    pub fn get<T: Config>(&self, path: &str) -> Result<T, Error> {
        match self.find(path) {
            Some(value) => T::from_value(value),
            None => T::from_value(&().into()).map_err(|_| {
                Diagnostic::error(codes::MISSING_SETTING, format!("`{path}` is not set"))
                    .help("read it as an `Option`, or give its node a default")
                    .into()
            }),
        }
    }

    /// One setting with its origin, named as for [`get`](Self::get).
    pub fn find(&self, path: &str) -> Option<&Value> {
        find(&self.value, path)
    }

    /// All values, secrets included.
    pub fn value(&self) -> &Value {
        &self.value
    }

    /// All values, with `<secret>` in place of each secret: the form to serialize for people.
    pub fn redacted(&self) -> Value {
        self.value.clone().redacted()
    }

    /// Deprecated settings that were used, and settings that were ignored.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

fn find<'v>(value: &'v Value, path: &str) -> Option<&'v Value> {
    let step = |key: &str| match value.kind() {
        Kind::List(items) => items.get(key.parse::<usize>().ok()?),
        _ => value.get(key),
    };
    // A key may itself hold dots.
    step(path).or_else(|| path.match_indices('.').find_map(|(dot, _)| find(step(&path[..dot])?, &path[dot + 1..])))
}
