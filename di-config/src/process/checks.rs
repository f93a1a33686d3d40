//! What a merged value must satisfy: bounds, choices, its Rust type and the user's own functions.

use di_source::{OriginExt, PushAll, ValueExt};

use super::limits::Limits;
use super::{At, Run, faults};
use crate::tree::spec::{Bounds, Check, Shape, Spec, Timing};
use crate::tree::words::range;
use crate::value::TreeValue;
use crate::{Kind, Origin, Value};

impl Run<'_> {
    pub(super) fn check_leaf(&mut self, spec: &Spec, at: &At, value: Value) -> Value {
        if !takes_placeholders(spec, at) || spec.timing == Timing::RunTime && !spec.checks.is_empty() {
            let is_placeholder = |leaf: &&Value| leaf.as_str().is_some_and(|text| self.is_placeholder(text));
            if let Some(leaf) = value.leaves().into_iter().find(is_placeholder) {
                return self.fail(faults::needed_at_build_time(spec, at, leaf.origin()));
            }
        }
        let wanted = match (&spec.shape, value.kind()) {
            _ if spec.is_not_empty && is_empty(spec, &value) => {
                return self.fail(faults::empty(spec, at, value.origin()));
            }
            (Shape::Integer(bounds), Kind::Int(number)) if !bounds.stated().contains(number) => spec.expectation(),
            (Shape::Integer(bounds), Kind::Int(number)) if !bounds.contains(number) => {
                format!("a whole number{}", range(*bounds))
            }
            (Shape::Float(bounds), Kind::Float(number)) if !bounds.contains(number) => spec.expectation(),
            (Shape::Enum(allowed), _) if !allowed.contains(&value) => spec.expectation(),
            _ => return value,
        };
        self.fail(faults::refused(spec, at, &value, &wanted))
    }

    pub(super) fn admit_placeholder(&mut self, spec: &Spec, at: &At, value: Value) -> Value {
        if takes_placeholders(spec, at) {
            self.limits.push_all(Limits::of(spec, &at.path, &value));
            return value;
        }
        self.fail(faults::needed_at_build_time(spec, at, value.origin()))
    }

    pub(super) fn run_checks(&mut self, spec: &Spec, at: &At, key: &Origin, mut value: Value) -> Value {
        let origin = if spec.is_leaf() { value.origin() } else { key }.clone();
        for check in &spec.checks {
            let outcome = match check {
                Check::Converts(test) if test(&value) => Ok(()),
                Check::Converts(_) => return self.fail(faults::refused(spec, at, &value, &spec.expectation())),
                Check::Reads(read) => {
                    let (fault, secrets) = read(&value);
                    value = with_secrets_at(&secrets, value);
                    fault.map_or(Ok(()), |fault| Err(faults::unread(spec, at, &value, &fault)))
                }
                Check::Validate(test) => {
                    test(&value).map_err(|reason| faults::invalid_value(at, &origin, reason, &value))
                }
                Check::Transform(change) => match change(value.clone()) {
                    Ok(new) => {
                        // A new part may be made from a secret. A map around old parts need not be hidden with it.
                        let is_secret = at.is_secret || spec.has_secrets();
                        value = if is_secret { new.with_new_leaves_concealed(&origin) } else { new }.placed_at(&origin);
                        Ok(())
                    }
                    Err(reason) => Err(faults::invalid_value(at, &origin, reason, &value)),
                },
            };
            if let Err(fault) = outcome {
                return self.fail(fault);
            }
        }
        value
    }
}

/// A type that serde reads shows only then which of its parts are a `Secret`.
fn with_secrets_at(secrets: &[Origin], mut value: Value) -> Value {
    value.walk(&mut |part| {
        if secrets.contains(part.origin()) {
            part.origin().mark_secret();
            *part.origin_mut() = part.origin().concealed();
        }
    });
    value
}

fn takes_placeholders(spec: &Spec, at: &At) -> bool {
    let holds_any_text = matches!(spec.shape, Shape::Scalar | Shape::Text | Shape::Variable) && spec.checks.is_empty();
    spec.timing == Timing::RunTime || (holds_any_text && !at.is_build_time)
}

fn is_empty(spec: &Spec, value: &Value) -> bool {
    match value.kind() {
        Kind::Null => true,
        Kind::String(text) if text.is_empty() => true,
        _ if !matches!(spec.shape, Shape::Variable) => false,
        Kind::String(text) => text == "0",
        Kind::Bool(flag) => !flag,
        Kind::Int(number) => *number == 0,
        Kind::Float(number) => *number == 0.0,
        Kind::List(items) => items.is_empty(),
        Kind::Map(map) => map.is_empty(),
        _ => false,
    }
}

impl<T: PartialOrd> Bounds<T> {
    fn contains(&self, number: &T) -> bool {
        self.min.as_ref().is_none_or(|min| number >= min) && self.max.as_ref().is_none_or(|max| number <= max)
    }
}
