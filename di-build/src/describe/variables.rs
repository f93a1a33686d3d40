//! The environment variables that a value reads.

use di_description::VariableUse;
use di_source::{CollectVec, PushAll};

use super::{place, text};
use crate::model::definition::{Kind, Value};
use crate::model::registry::Registry;
use crate::model::secrets::Secrets;
use crate::model::text::{Piece, Processor, Template, Variable};

/// The variables anywhere in a value.
pub fn all_in(value: &Value) -> Vec<Variable> {
    let mut all = Vec::new();
    value.walk(&mut |part| all.push_all(part.template().into_iter().flat_map(Template::variables).cloned()));
    all
}

/// What a value is given for. The fields are those of [`VariableUse`].
pub struct Target {
    pub via: String,
    pub ty: Option<String>,
    pub type_in_option: Option<String>,
}

/// Whether a value is one `%env(…)%` with no text around it.
pub fn is_one_variable(value: &Value) -> bool {
    matches!(value.template().map(Template::pieces), Some([Piece::Variable(_)]))
}

/// Each use of a variable in a value, and in the defaults of those variables.
pub fn uses(value: &Value, target: &Target, snapshot: &Registry, secrets: &Secrets) -> Vec<VariableUse> {
    let has_target_type = is_one_variable(value);
    let mut pending = all_in(value).into_iter().map(|variable| (variable, None)).collect_vec();
    pending.reverse();
    let (mut found, mut followed) = (Vec::new(), Vec::new());
    while let Some((variable, fallback_for)) = pending.pop() {
        let null = Value::null();
        let mut defaults = variable.fallbacks().into_iter();
        let default =
            defaults.find_map(|name| if name.is_empty() { Some(&null) } else { snapshot.parameters.get(&name) });
        let default = default.or(variable.processors.iter().any(|it| it.name() == "defined").then_some(&null));
        if !followed.contains(&variable.name) {
            followed.push(variable.name.clone());
            let behind = default.into_iter().flat_map(all_in);
            pending.push_all(behind.map(|inner| (inner, Some(variable.name.clone()))));
        }
        found.push(VariableUse {
            name: variable.name.clone(),
            processors: variable.processors.iter().map(described).collect_vec(),
            ty: if has_target_type { target.ty.clone() } else { None },
            type_in_option: if has_target_type { target.type_in_option.clone() } else { None },
            default: default.map(|default| text::value(default, secrets)),
            default_text: default.and_then(|default| plain_text(default, secrets)),
            is_default_processed: snapshot.parameters.contains_key(&variable.default_parameter()),
            fallback_for,
            via: target.via.clone(),
            origin: place(&value.origin),
        });
    }
    found
}

fn described(processor: &Processor) -> di_description::Processor {
    di_description::Processor { name: processor.name().to_owned(), argument: processor.argument().map(str::to_owned) }
}

/// A default as a variable would hold it, unless it has a secret or a placeholder in it.
fn plain_text(default: &Value, secrets: &Secrets) -> Option<String> {
    match &default.kind {
        _ if secrets.covers(default) => None,
        Kind::Text(text) => text.literal().filter(|text| secrets.hide(text) == *text).map(str::to_owned),
        _ => default.scalar_text(),
    }
}
