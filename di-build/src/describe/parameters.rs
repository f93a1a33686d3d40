//! The parameters.

use di_description::Parameter;

use super::json::masked_json;
use super::{Subject, place, text};
use crate::model::definition::Kind;

pub fn all(subject: &Subject<'_>) -> Vec<Parameter> {
    let registry = subject.history.last();
    // If the passes never ran, the parameters are still as they were written.
    let mut resolver = registry.resolver();
    let mut described = Vec::new();
    for (name, written) in &registry.parameters {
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
