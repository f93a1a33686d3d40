//! What becomes of an optional reference whose service is absent.

use di_source::Diagnostic;

use super::{Collection, Definition, IfAbsent, Kind, Value};
use crate::model::codes;
use crate::model::text::Written;

impl Definition {
    /// Settles each optional reference to a service that is absent. It takes its call, property or item along, or
    /// else becomes null.
    pub fn remove_optional(&mut self, is_absent: impl Fn(&str) -> bool) -> &mut Self {
        let policy = |value: &Value| policy(value, &is_absent);
        let is_skipped = |value: &Value| matches!(policy(value), IfAbsent::Skip | IfAbsent::SkipUnbuilt);

        self.calls.retain(|call| !call.arguments.values().any(is_skipped));
        self.properties.retain(|(field, value)| {
            let items = if matches!(value.kind, Kind::List(_) | Kind::Map(_)) { value.parts() } else { vec![value] };
            let Some(skipped) = items.iter().find(|item| is_skipped(item)) else { return true };
            if !items.iter().all(|item| is_skipped(item)) {
                self.faults.if_used.push(lost_items(field, skipped));
            }
            false
        });
        self.walk_values_mut(|value| {
            if policy(value) != IfAbsent::Fail {
                value.kind = Kind::Null;
                value.is_absent_service = true;
            }
            match &mut value.kind {
                Kind::List(items) => items.retain(|item| !is_skipped(item)),
                Kind::Map(entries) | Kind::Collection(Collection { entries, .. }) => {
                    entries.retain(|(_, item)| !is_skipped(item));
                }
                _ => {}
            }
        });
        self
    }
}

/// `Fail` for any value that stays as it is.
fn policy(value: &Value, is_absent: &dyn Fn(&str) -> bool) -> IfAbsent {
    let inner = if let Kind::Closure(inner) = &value.kind { inner } else { value };
    match (&value.kind, &inner.kind) {
        // The closure stays, and gives null.
        (Kind::Closure(_), Kind::Reference(_, IfAbsent::Null)) => IfAbsent::Fail,
        (_, Kind::Reference(id, if_absent)) if is_absent(id) => *if_absent,
        _ => IfAbsent::Fail,
    }
}

/// Symfony drops the whole property, which few expect.
fn lost_items(field: &Written, absent: &Value) -> Diagnostic {
    Diagnostic::warning(codes::NO_EFFECT, format!("the property `{}` is not set at all", field.text))
        .at(&absent.origin, "this service is absent, and takes the other items along")
        .help("to leave out only this item, put `!iterator` before the list, or pass the list to a call")
}
