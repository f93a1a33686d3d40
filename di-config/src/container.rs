//! What a generated container calls.

use std::any::Any;
use std::path::Path;
use std::sync::Arc;

use di_env::settings::{Loaded, Merged, Request};
use di_source::{CollectVec, OriginExt, ValueExt};
use serde::{Deserialize, Deserializer};

use crate::loader::{Layers, files, print_warnings};
use crate::value::TreeValue;
use crate::{Config, Diagnostic, Error, Origin, Processed, Tree, Value};

/// Loads a settings service. Warnings go to standard error.
///
/// # Errors
///
/// The text of each fault. There is none if all follow from a fault that the container reports.
pub fn load<T: Config + Send + Sync>(request: Request<'_>) -> Result<Loaded, Vec<String>> {
    let tree = Tree::of::<T>("");
    let texts = |error: Error| error.diagnostics().iter().map(ToString::to_string).collect_vec();
    let processed = process(&tree, &request).map_err(texts)?;
    if request.is_incomplete {
        return Err(Vec::new());
    }
    print_warnings(&processed);
    Ok(Loaded { value: Arc::new(processed.build::<T>().map_err(texts)?), merged: Some(Box::new(processed)) })
}

/// The merged values of a settings service.
///
/// # Errors
///
/// Every fault.
pub fn process(tree: &Tree, request: &Request<'_>) -> Result<Processed, Error> {
    let mut layers = Layers::new(tree);
    layers.is_incomplete = request.is_incomplete;
    for (path, is_optional) in &request.files {
        layers.add(files::read(Path::new(path), *is_optional));
    }
    layers.add_variables(request.prefix.as_deref(), request.variables);
    layers.process()
}

impl Merged for Processed {
    fn text(&self) -> String {
        self.to_string()
    }

    fn place(&self, path: &str) -> Option<String> {
        let value = self.find(path)?;
        Some(if value.is_default() { "its default".to_owned() } else { value.origin().to_string() })
    }
}

/// A second instance of the setting at this path, for a type that isn't `Clone`.
pub fn copy<T: Config>(setting: &T, merged: Option<&dyn Merged>, path: &str) -> Option<T> {
    let processed = merged.and_then(|merged| (merged as &dyn Any).downcast_ref::<Processed>());
    T::from_value(&setting.to_value().or_else(|| processed?.find(path).cloned())?).ok()
}

/// A `Config` type that is read from an argument, or its faults. Those show no value.
pub struct Injected<T>(pub Result<T, String>);

impl<T> Injected<T> {
    /// The value, after `build()` has seen that there is one.
    pub fn checked(self) -> T {
        self.0.expect("a value is checked before its service is built")
    }
}

impl<'de, T: Config> Deserialize<'de> for Injected<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // Any text in it may be a variable's, so its setting decides what it means.
        let mut value = Value::deserialize(deserializer)?;
        value.walk(&mut |part| {
            if part.as_str().is_some() {
                *part.origin_mut() = Origin::in_variable("", None);
            }
        });
        let layers = Some(value).filter(|value| !value.is_null());
        let built = Tree::new("", T::node().secret()).process(layers).and_then(|processed| processed.build());
        Ok(Self(built.map_err(|error| error.diagnostics().iter().map(Diagnostic::message).collect_vec().join("; "))))
    }
}
