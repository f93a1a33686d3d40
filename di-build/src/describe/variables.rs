//! The environment variables that a value reads.

use di_config::__private::Object;

use super::secrets::Secrets;
use super::{list, place, text};
use crate::ContainerBuilder;
use crate::model::definition::{Kind, Value};
use crate::model::parameters::template::{self, Piece};

/// What stands between `%env(` and `)%`.
pub struct Expression {
    pub name: String,
    /// The outermost first, each with its argument if it takes one.
    pub processors: Vec<(String, Option<String>)>,
}

impl Expression {
    pub fn parse(text: &str) -> Self {
        let (processors, name) = text.rsplit_once(':').unwrap_or(("", text));
        let mut words = processors.split(':').filter(|_| !processors.is_empty()).map(str::to_owned);
        let next = || {
            let processor = words.next()?;
            let argument = matches!(processor.as_str(), "key" | "default").then(|| words.next()).flatten();
            Some((processor, argument))
        };
        Self { name: name.to_owned(), processors: std::iter::from_fn(next).collect() }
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
        let fallbacks = self.processors.iter().rev().filter(|(processor, _)| processor == "default");
        [format!("env({})", self.name)].into_iter().chain(fallbacks.filter_map(|(_, name)| name.clone())).collect()
    }
}

/// Each use of a variable in a value that is given for `via`, which has the type `ty`.
pub fn uses(value: &Value, via: &str, ty: Option<&str>, stage: &ContainerBuilder, secrets: &Secrets) -> Vec<Object> {
    let is_alone = value.as_str().is_some_and(|text| template::parse(text).len() == 1);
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
        let processors = expression.processors.iter().map(|(name, argument)| {
            Object::default().with("name", name.as_str()).with_some("argument", argument.as_deref())
        });
        let plain = default.filter(|it| !secrets.covers(it)).and_then(|default| match &default.kind {
            Kind::Text(text) => template::literal(text).filter(|text| secrets.hide(text) == *text),
            _ => default.scalar_text(),
        });
        found.push(
            Object::default()
                .with("name", expression.name.as_str())
                .with("processors", list(processors))
                .with_some("type", ty.filter(|_| is_alone))
                .with_some("default", default.map(|default| text::value(default, secrets)))
                .with_some("default_text", plain)
                .with_some("fallback_for", fallback_for)
                .with("via", via)
                .with_some("origin", place(&value.origin)),
        );
    }
    found
}
