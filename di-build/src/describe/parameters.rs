//! The parameters.

use di_description::Parameter;
use di_source::{OriginExt, PushAll};

use super::json::masked_json;
use super::{Subject, place, text};
use crate::model::definition::Kind;
use crate::model::registry::Registry;

pub fn all(subject: &Subject<'_>) -> Vec<Parameter> {
    let registry = subject.history.last();
    // If the passes never ran, the parameters are still as they were written.
    let mut resolver = registry.resolver();
    let mut described = Vec::new();
    let hidden = named_by_secrets(registry);
    let is_hidden = |name: &str| {
        hidden.iter().any(|it| name.strip_prefix(it).is_some_and(|it| it.is_empty() || it.starts_with('.')))
    };
    for (name, written) in registry.parameters.iter().filter(|(name, _)| !is_hidden(name)) {
        let resolved = resolver.parameter(name).filter(|value| !matches!(value.kind, Kind::Invalid(_)));
        let value = resolved.as_ref().unwrap_or(written);
        described.push(Parameter {
            name: name.clone(),
            value: masked_json(value, &subject.secrets),
            text: text::value(value, &subject.secrets),
            origin: place(written.used_at.as_ref().unwrap_or(&written.origin)),
        });
    }
    described
}

/// Each entry of a bundle's map is a parameter, which has the key in its name.
fn named_by_secrets(registry: &Registry) -> Vec<String> {
    let mut names = Vec::new();
    for (name, value) in &registry.parameters {
        let Kind::Map(entries) = &value.kind else { continue };
        let secret = entries.iter().filter(|(key, _)| key.origin.secret_around().is_some());
        names.push_all(secret.map(|(key, _)| format!("{name}.{}", key.text)));
    }
    names
}
