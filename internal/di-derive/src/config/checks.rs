//! Mistakes that show in the attributes alone. Those that depend on a field's type are left to trait bounds.

use std::collections::HashSet;

use syn::{Error, Expr, ExprLit, Lit};

use super::attributes::Argument;
use super::defaults::{self, Number};
use super::model::{Body, Content, Field, Key, Model};

pub fn check(model: &Model<'_>, errors: &mut Vec<Error>) {
    match &model.body {
        Body::Struct(content) => check_content(content, errors),
        Body::Enum(variants) => {
            check_unique(variants.iter().map(|variant| &variant.key), errors);
            variants.iter().for_each(|variant| check_content(&variant.content, errors));
        }
        Body::Unsupported => return,
    }
    check_type_options(model, errors);
}

fn check_type_options(model: &Model<'_>, errors: &mut Vec<Error>) {
    let keys: Option<Vec<&str>> = match &model.body {
        Body::Struct(Content::Named(fields)) => Some(fields.iter().map(|field| field.key.text.as_str()).collect()),
        _ => None,
    };
    for (name, argument) in model.options.all.iter().filter(|(name, _)| name != "validate" && name != "crate") {
        let is_switch = name == "can_be_enabled" || name == "can_be_disabled";
        errors.push(match (&keys, argument) {
            (None, _) => Error::new(name.span(), format!("`{name}` is for a struct with named fields")),
            (Some(keys), Argument::Text(key)) if !keys.contains(&key.value().as_str()) => {
                Error::new(key.span(), format!("no field has this key; the keys are `{}`", keys.join("`, `")))
            }
            (Some(keys), _) if is_switch && !keys.contains(&"enabled") => {
                Error::new(name.span(), format!("`{name}` needs a field `enabled: bool`"))
            }
            _ if name == "can_be_disabled" && model.options.get("can_be_enabled").is_some() => {
                Error::new(name.span(), "a struct starts either off or on; remove one of the two options")
            }
            _ => continue,
        });
    }
}

fn check_content(content: &Content<'_>, errors: &mut Vec<Error>) {
    let fields = content.fields();
    let singulars = fields.iter().filter_map(|field| field.options.text("singular"));
    let singulars: Vec<Key> = singulars.map(|name| Key { text: name.value(), span: name.span() }).collect();
    check_unique(fields.iter().map(|field| &field.key).chain(&singulars), errors);
    for field in fields {
        check_limits(field, errors);
        for (name, argument) in &field.options.all {
            if matches!(content, Content::Newtype(_)) && (name == "rename" || name == "singular") {
                errors.push(Error::new(name.span(), format!("`{name}` is for a field with a name")));
            }
            if let (true, Argument::Text(variable)) = (name == "env", argument)
                && !variable.value().chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.' | '-'))
            {
                errors.push(Error::new(
                    variable.span(),
                    "write only the variable's name, as in `env = \"DATABASE_URL\"`",
                ));
            }
            let Argument::Expression(expression) = argument else { continue };
            let is_literal = defaults::literal(expression).is_some();
            if name == "example" && !is_literal {
                errors.push(Error::new_spanned(expression, "an example is a literal, as a file would have it"));
            }
            // A limit that isn't text fails its trait bound instead.
            let is_read_as_text = text(expression).is_some() || (is_literal && name != "min" && name != "max");
            if is_duration(field) && is_read_as_text && magnitude(field, expression).is_none() {
                errors
                    .push(Error::new_spanned(expression, "write a duration as text with a unit: \"30s\", \"1h 30m\""));
            }
        }
    }
}

fn check_unique<'a>(keys: impl Iterator<Item = &'a Key>, errors: &mut Vec<Error>) {
    let mut seen = HashSet::new();
    let repeated = keys.filter(|key| !seen.insert(&key.text));
    errors.extend(repeated.map(|key| Error::new(key.span, format!("the key `{}` is taken; choose another", key.text))));
}

fn check_limits(field: &Field<'_>, errors: &mut Vec<Error>) {
    let given = |name| match field.options.get(name)? {
        (_, Argument::Expression(expression)) => Some((magnitude(field, expression)?, expression)),
        _ => None,
    };
    for (low, high) in [("min", "max"), ("min", "default"), ("default", "max")] {
        if let Some(((one, first), (other, second))) = given(low).zip(given(high))
            && one > other
        {
            let blamed = if low == "default" { first } else { second };
            errors.push(Error::new_spanned(blamed, format!("`{low}` is above `{high}`")));
            return;
        }
    }
}

fn magnitude(field: &Field<'_>, expression: &Expr) -> Option<f64> {
    if is_duration(field) {
        return di_env::text::duration(&text(expression)?).map(|duration| duration.as_secs_f64());
    }
    Some(match defaults::number(expression)? {
        Number::Whole(number) => number as f64,
        Number::Float(number) => number,
    })
}

fn is_duration(field: &Field<'_>) -> bool {
    defaults::inner_name(field.ty).is_some_and(|name| name == "Duration")
}

fn text(expression: &Expr) -> Option<String> {
    match expression {
        Expr::Group(group) => text(&group.expr),
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    }
}
