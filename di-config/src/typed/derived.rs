//! What the derive's code calls for a struct or an enum as a whole.

use std::any::TypeId;
use std::cell::RefCell;
use std::sync::Arc;

use crate::shape::Map;
use crate::tree::spec::{Absent, Shape, Variant};
use crate::value::TreeValue;
use crate::{Config, Kind, Node, Value};

thread_local! {
    /// The types whose nodes are being made.
    static OPEN: RefCell<Vec<TypeId>> = const { RefCell::new(Vec::new()) };
}

/// Makes a type's node, or a reference to it if the type is inside itself.
pub fn guarded<T: Config>(make: fn() -> Node) -> Node {
    struct Close;

    impl Drop for Close {
        fn drop(&mut self) {
            OPEN.with_borrow_mut(Vec::pop);
        }
    }

    if OPEN.with_borrow(|open| open.contains(&TypeId::of::<T>())) {
        return Node::of(Shape::Recursive(T::node, Arc::default())).required();
    }
    OPEN.with_borrow_mut(|open| open.push(TypeId::of::<T>()));
    let _close = Close;
    make()
}

/// A struct that is left out is read as an empty one, so its defaults apply and its required fields are missed.
pub fn record() -> Node<Map> {
    Node::map().strict().with(|spec| spec.absent = Absent::Assumed(Value::empty_map()))
}

/// A struct with an `enabled` field, which starts on or off.
pub fn switch(is_on: bool) -> Node<Map> {
    let node = if is_on { record().can_be_disabled() } else { record().can_be_enabled() };
    node.with(|spec| spec.absent = Absent::Assumed(Value::map([("enabled", is_on)])))
}

/// Takes each variant's name, description and content.
pub fn variants(all: Vec<(&str, Option<&str>, Option<Node>)>) -> Node {
    let node = all.into_iter().fold(Node::choice(), |node, (name, info, content)| {
        let variant = Variant { info: info.map(str::to_owned), content: content.map(|node| node.spec) };
        node.with_variant(name.to_owned(), variant)
    });
    node.required().into_any()
}

/// The chosen variant's name and content.
pub fn chosen(value: &Value) -> Option<(&str, &Value)> {
    match value.kind() {
        Kind::String(name) => Some((name, value)),
        Kind::Map(map) => map.iter().next().map(|only| (only.key(), only.value())),
        _ => None,
    }
}

/// A newtype that was left out gets null.
pub fn unless_null(value: &Value) -> Option<&Value> {
    Some(value).filter(|value| !value.is_null())
}

/// A struct's fields as a map.
pub fn written(fields: Vec<(&str, Value)>) -> Value {
    Value::map(fields)
}
