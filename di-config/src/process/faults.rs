//! The wording of every fault. Each message starts with its key.

use std::fmt;

use di_source::{DiagnosticExt, OriginExt, REPLACE};

use super::{At, Options, secrets};
use crate::tree::spec::{Shape, Spec, Timing};
use crate::tree::words::listed;
use crate::value::TreeValue;
use crate::{Diagnostic, Kind, Origin, Value, codes};

impl fmt::Display for At {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.path.is_empty() { f.write_str("the configuration") } else { write!(f, "`{}`", self.path) }
    }
}

/// Names a value, and quotes it if it is short and can't be a secret.
fn found(spec: &Spec, at: &At, value: &Value) -> String {
    let can_be_quoted = |text: &String| !at.is_secret && !spec.has_secrets() && !value.is_secret() && text.len() <= 60;
    let takes_text = matches!(spec.shape, Shape::Text | Shape::Enum(_) | Shape::Choice(_));
    match (value.spelling().filter(can_be_quoted), value.kind()) {
        (Some(text), Kind::String(_)) if !takes_text || text.is_empty() => format!("this is the text {text:?}"),
        (Some(text), _) => format!("this is `{}`", text.escape_debug()),
        (None, _) if at.is_secret || value.is_secret() => "this secret does not fit".to_owned(),
        (None, kind) => format!("this is {}", kind.describe()),
    }
}

pub fn wrong_kind(spec: &Spec, at: &At, value: &Value) -> Diagnostic {
    let is_quoted = |text: &str| match spec.shape {
        Shape::Boolean => text.parse::<bool>().is_ok(),
        Shape::Integer(_) => text.parse::<i128>().is_ok_and(|number| number.to_string() == text),
        Shape::Float(_) => text.parse::<f64>().is_ok_and(f64::is_finite),
        _ => false,
    };
    let help = match (value.kind(), &spec.shape) {
        (Kind::Null, _) => "give it a value, or remove the key".to_owned(),
        (Kind::Tagged(tag, _), _) if di_source::nearest(tag, [REPLACE]).is_some() => {
            format!("did you mean `!{REPLACE}`?")
        }
        (Kind::Tagged(..), _) => "a leading `!` starts a YAML tag; put the value in quotes if it is text".to_owned(),
        (Kind::List(_), _) if value.origin().is_xml_setting() => "give it only once".to_owned(),
        (Kind::String(text), _) if is_quoted(text) => "remove the quotes".to_owned(),
        (_, Shape::Section(section)) if !section.children.is_empty() => {
            format!("its keys are {}", listed(spec.names()))
        }
        (_, Shape::Collection(collection)) if collection.is_keyed => "give each entry a key: `name: …`".to_owned(),
        (_, Shape::Collection(_)) => "put the items in brackets, `[a, b]`, or each after a `- `".to_owned(),
        (_, Shape::Choice(_)) => "write one name, alone or as the key of its settings".to_owned(),
        _ => format!("write {}", spec.expectation()),
    };
    let fault = Diagnostic::error(codes::WRONG_KIND, format!("{at} must be {}", spec.expectation()))
        .at(value.origin(), found(spec, at, value))
        .help(help);
    match value.kind() {
        Kind::Tagged(tag, _) if di_source::nearest(tag, [REPLACE]).is_some() => fault.replacing(tag, REPLACE),
        _ => fault,
    }
}

/// A value of the right kind that isn't `wanted`.
pub fn refused(spec: &Spec, at: &At, value: &Value, wanted: &str) -> Diagnostic {
    let fault = Diagnostic::error(codes::REFUSED_SETTING, format!("{at} must be {wanted}"))
        .at(value.origin(), found(spec, at, value));
    let typed = value.as_str().filter(|_| !at.is_secret).unwrap_or_default();
    fault.suggest(typed, spec.names(), format!("write {wanted}"))
}

pub fn invalid(at: &At, origin: &Origin, reason: &str) -> Diagnostic {
    Diagnostic::error(codes::REFUSED_SETTING, format!("{at} is not valid: {reason}")).at(origin, "set here")
}

/// What a function of the user's has refused.
pub fn invalid_value(at: &At, origin: &Origin, reason: String, value: &Value) -> Diagnostic {
    invalid(at, origin, &secrets::scrubbed(reason, value))
}

/// What serde has refused, at the part that it was reading.
pub fn unread(spec: &Spec, at: &At, value: &Value, cause: &Diagnostic) -> Diagnostic {
    let part = cause.labels().first().map(|label| label.origin()).filter(|part| *part != value.origin());
    let mut fault = match part.filter(|_| !at.is_secret) {
        Some(part) => Diagnostic::error(codes::REFUSED_SETTING, format!("{at} must be {}", spec.expectation()))
            .at(part, "this part does not fit"),
        None => refused(spec, at, value, &spec.expectation()),
    };
    // A type's own check doesn't say which key it means, and it may be one that a variable has changed.
    if part.is_none() && value.origin().variable().is_none() && !at.is_secret {
        for leaf in value.leaves().into_iter().filter(|leaf| leaf.origin().variable().is_some()) {
            fault = fault.also(leaf.origin(), "a key of it is set here");
        }
    }
    if at.is_secret { fault } else { fault.note(secrets::scrubbed(cause.message().to_owned(), value)) }
}

pub fn default_left_out(at: &At, origin: &Origin) -> Diagnostic {
    Diagnostic::warning(
        codes::IGNORED_SETTING,
        format!("the `default` of {at} is ignored, because one of its keys is set"),
    )
    .at(origin, "set here")
    .help("derive `Serialize` or `Config` for its type, so that the other keys keep their defaults")
}

pub fn empty(spec: &Spec, at: &At, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::REFUSED_SETTING, format!("{at} must not be empty"))
        .at(origin, "this is empty")
        .help(if spec.is_leaf() { "give it a value" } else { "add at least one item" })
}

pub fn unknown_key(spec: &Spec, at: &At, key: &str, origin: &Origin) -> Diagnostic {
    let names = spec.names();
    let otherwise =
        if names.is_empty() { format!("{at} takes no settings") } else { format!("{at} takes {}", listed(names)) };
    let singulars = spec.singulars.iter().map(|(singular, _)| singular.clone());
    let fault = Diagnostic::error(codes::UNKNOWN_SETTING, format!("{} is not a known setting", at.key(key)))
        .at(origin, "unknown key");
    if !spec.keeps_dashes && !spec.is_strict && spec.child(&key.replace('_', "-")).is_some() {
        return fault
            .help("dashes are read as underscores; a map with dashes in its children's names needs `keep_dashes`");
    }
    let below = |name: &String| Some((name.clone(), key.strip_prefix(name.as_str())?.strip_prefix('_')?));
    let mut splits = spec.names().into_iter().filter(|_| origin.variable().is_some()).filter_map(|name| below(&name));
    if let Some((name, rest)) = splits.find(|(name, rest)| spec.child(name).is_some_and(|it| it.child(rest).is_some()))
    {
        return fault.help(format!("two underscores separate keys: `{}`", format!("{name}__{rest}").to_uppercase()));
    }
    fault.suggest(key, spec.names().into_iter().chain(singulars.filter(|_| origin.is_xml_setting())), otherwise)
}

pub fn missing(spec: &Spec, at: &At, parent: &Origin, options: &Options<'_>) -> Diagnostic {
    let wanted = if spec.is_leaf() || !spec.is_not_empty { spec.expectation() } else { "at least one item".to_owned() };
    let name = at.path.to_uppercase().replace('.', "__").replace('-', "_");
    // At the top, one variable of many is no place to look.
    let parent = if parent.variable().is_some() && !at.path.contains('.') { &Origin::default() } else { parent };
    let own = spec.variable.clone().filter(|_| options.has_variables);
    let prefixed = options.variable_prefix.map(|it| if it.is_empty() { name.clone() } else { format!("{it}__{name}") });
    let variable = match (own, prefixed) {
        (Some(own), Some(prefixed)) => Some(format!("; the variable for it is `{own}` or `{prefixed}`")),
        (own, prefixed) => own.or(prefixed).map(|name| format!("; the variable for it is `{name}`")),
    };
    Diagnostic::error(codes::MISSING_SETTING, format!("{at} is required, but not set"))
        .at(parent, format!("this map has no `{}`", at.path.rsplit('.').next().unwrap_or_default()))
        .help(format!("set it to {wanted}{}", variable.unwrap_or_default()))
}

pub fn overwritten(at: &At, earlier: &Origin, later: &Origin) -> Diagnostic {
    Diagnostic::error(codes::FORBIDDEN_OVERRIDE, format!("{at} may be set in only one place"))
        .at(later, "set again here")
        .also(earlier, "first set here")
        .help("remove one of them")
}

pub fn new_key(at: &At, key: &str, earlier: &Origin, later: &Origin) -> Diagnostic {
    Diagnostic::error(codes::FORBIDDEN_OVERRIDE, format!("{} is new, but {at} takes no new keys later", at.key(key)))
        .at(later, "added here")
        .also(earlier, "its keys are fixed here")
        .help("add it where the others are defined")
}

pub fn entry_without_key(at: &At, attribute: &str, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::ENTRY_KEY, format!("{at} has an entry without its `{attribute}`"))
        .at(origin, "this entry has no key")
        .help(format!("give it a `{attribute}` that is text or a number"))
}

pub fn repeated_key(at: &At, first: &Origin, again: &Origin) -> Diagnostic {
    Diagnostic::error(codes::ENTRY_KEY, format!("{at} is given twice"))
        .at(again, "given again here")
        .also(first, "first given here")
        .help("remove one of them, or rename it")
}

pub fn gap_in_list(at: &At, key: &str, next: usize, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::ENTRY_KEY, format!("{} leaves a gap in the list", at.key(key)))
        .at(origin, "set here")
        .help(format!("items count from 0, and the next is {next}"))
}

pub fn needed_at_build_time(spec: &Spec, at: &At, origin: &Origin) -> Diagnostic {
    let reason = match spec.timing {
        Timing::Inferred if !at.is_build_time && !spec.checks.is_empty() => "its value is checked during the build",
        _ => "it may decide how the program is put together",
    };
    Diagnostic::error(codes::NEEDED_AT_BUILD_TIME, format!("{at} is needed at build time"))
        .at(origin, "this is only known at run time")
        .note(reason)
        .help(format!("write the value itself: {}", spec.expectation()))
}

pub fn deprecated(at: &At, origin: &Origin, advice: &str) -> Diagnostic {
    Diagnostic::warning(codes::DEPRECATED_SETTING, format!("{at} is deprecated")).at(origin, "set here").help(advice)
}

pub fn ignored_singular(at: &At, plural: &str, singular: &Origin, winner: &Origin) -> Diagnostic {
    Diagnostic::warning(codes::IGNORED_SETTING, format!("{at} is ignored, because `{plural}` is set too"))
        .at(singular, "ignored")
        .also(winner, "this is used")
        .help(format!("move it into `{plural}`"))
}
