//! The environment variables that a value reads.

use di_description::{Processor, VariableUse};

use super::secrets::Secrets;
use super::{place, text};
use crate::ContainerBuilder;
use crate::model::definition::{Kind, Value};
use crate::model::parameters::template::{self, Piece};

/// What stands between `%env(` and `)%`.
pub struct Expression {
    pub name: String,
    /// The outermost first.
    pub processors: Vec<Processor>,
}

impl Expression {
    pub fn parse(text: &str) -> Self {
        let (chain, name) = text.rsplit_once(':').unwrap_or(("", text));
        let mut words = chain.split(':').filter(|_| !chain.is_empty()).map(str::to_owned);
        let mut processors = Vec::new();
        while let Some(name) = words.next() {
            let argument = if matches!(name.as_str(), "key" | "default") { words.next() } else { None };
            processors.push(Processor { name, argument });
        }
        Self { name: name.to_owned(), processors }
    }

    pub fn all_in(value: &Value) -> Vec<Self> {
        let mut all = Vec::new();
        value.walk(&mut |part| {
            for piece in template::parse(part.as_str().unwrap_or_default()) {
                if let Piece::Env(expression) = piece {
                    all.push(Self::parse(&expression));
                }
            }
        });
        all
    }

    /// The parameters that may stand in for the variable, in the order in which they are tried.
    pub fn defaults(&self) -> Vec<String> {
        let mut names = vec![format!("env({})", self.name)];
        for processor in self.processors.iter().rev() {
            if let ("default", Some(parameter)) = (processor.name.as_str(), &processor.argument) {
                names.push(parameter.clone());
            }
        }
        names
    }
}

/// What a value is given for. The fields are those of [`VariableUse`].
pub struct Target {
    pub via: String,
    pub ty: Option<String>,
    pub type_in_option: Option<String>,
}

/// Whether a value is one `%env(…)%` with no text around it.
pub fn is_one_variable(value: &Value) -> bool {
    matches!(template::parse(value.as_str().unwrap_or_default())[..], [Piece::Env(_)])
}

/// Each use of a variable in a value, and in the defaults of those variables.
pub fn uses(value: &Value, target: &Target, stage: &ContainerBuilder, secrets: &Secrets) -> Vec<VariableUse> {
    let has_target_type = is_one_variable(value);
    let mut pending: Vec<_> = Expression::all_in(value).into_iter().map(|expression| (expression, None)).collect();
    pending.reverse();
    let (mut found, mut followed) = (Vec::new(), Vec::new());
    while let Some((expression, fallback_for)) = pending.pop() {
        let null = Value::null();
        let mut defaults = expression.defaults().into_iter();
        let default = defaults.find_map(|name| if name.is_empty() { Some(&null) } else { stage.parameters.get(&name) });
        if !followed.contains(&expression.name) {
            followed.push(expression.name.clone());
            let behind = default.into_iter().flat_map(Expression::all_in);
            pending.extend(behind.map(|inner| (inner, Some(expression.name.clone()))));
        }
        found.push(VariableUse {
            name: expression.name,
            processors: expression.processors,
            ty: if has_target_type { target.ty.clone() } else { None },
            type_in_option: if has_target_type { target.type_in_option.clone() } else { None },
            default: default.map(|default| text::value(default, secrets)),
            default_text: default.and_then(|default| plain_text(default, secrets)),
            fallback_for,
            via: target.via.clone(),
            origin: place(&value.origin),
        });
    }
    found
}

/// A default as a variable would hold it, unless it has a secret or a placeholder in it.
fn plain_text(default: &Value, secrets: &Secrets) -> Option<String> {
    match &default.kind {
        _ if secrets.covers(default) => None,
        Kind::Text(text) => template::literal(text).filter(|text| secrets.hide(text) == *text),
        _ => default.scalar_text(),
    }
}
