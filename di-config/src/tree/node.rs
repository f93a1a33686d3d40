//! The builder's one type, and the options that every node has.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::spec::{Absent, Check, Rewrite, Shape, Spec, Timing};
use crate::value::TreeValue;
use crate::{Origin, Value};

/// The kinds of [`Node`]. Each decides which options the node has.
pub mod shape {
    macro_rules! shapes {
        ($($(#[$doc:meta])* $name:ident)*) => {$(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug)]
            pub enum $name {}
        )*};
    }

    shapes! {
        /// A node whose kind is no longer known.
        Any
        /// A scalar, string, enum or variable node.
        Leaf
        /// A boolean node.
        Boolean
        /// An integer node.
        Integer
        /// A float node.
        Float
        /// A map with known children.
        Map
        /// A list of like items.
        List
        /// Like items under keys of the user's choice.
        Keyed
        /// One of several names, some of which take settings.
        Choice
    }
}

/// One setting, or a group of them. Options chain by value, and one that the node's kind lacks doesn't compile.
///
/// ```
/// use di_config::Node;
///
/// let pool = Node::map()
///     .child("url", Node::string().required().not_empty().secret())
///     .child("size", Node::integer().min(1).default(4).info("Connections to keep open."));
/// let root = Node::map().child("pools", Node::keyed(pool).key_attribute("name")).singular("pool", "pools");
/// ```
///
/// ```compile_fail,E0599
/// di_config::Node::string().min(1);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Node<S = shape::Any> {
    pub(crate) spec: Spec,
    shape: PhantomData<S>,
}

impl<S> Node<S> {
    pub(crate) fn of(shape: Shape) -> Self {
        Self { spec: Spec::new(shape), shape: PhantomData }
    }

    pub(crate) fn with(mut self, change: impl FnOnce(&mut Spec)) -> Self {
        change(&mut self.spec);
        self
    }

    /// Forgets the kind, so that nodes of different kinds have one type.
    pub fn into_any(self) -> Node {
        Node { spec: self.spec, shape: PhantomData }
    }

    /// Some layer must set it. This outranks a default.
    pub fn required(self) -> Self {
        self.with(|spec| spec.is_required = true)
    }

    /// Null is a value of its own, and skips every other rule.
    pub fn nullable(self) -> Self {
        self.with(|spec| spec.is_nullable = true)
    }

    /// Only one layer may set it.
    pub fn no_overwrite(self) -> Self {
        self.with(|spec| spec.merging.no_overwrite = true)
    }

    /// Its value, and all below it, never shows in an error, a dump, a reference or `Debug` output.
    pub fn secret(self) -> Self {
        self.with(|spec| spec.is_secret = true)
    }

    /// Gives it an environment variable of its own, such as `DATABASE_URL`.
    pub fn env(self, name: impl Into<String>) -> Self {
        self.with(|spec| spec.variable = Some(name.into()))
    }

    /// It takes a [placeholder](crate::Tree::process_with_placeholders), which skips its checks.
    pub fn dynamic(self) -> Self {
        self.with(|spec| spec.timing = Timing::RunTime)
    }

    /// It decides wiring, so it refuses a placeholder, as does all below it that isn't [`dynamic`](Self::dynamic).
    pub fn build_time(self) -> Self {
        self.with(|spec| spec.timing = Timing::BuildTime)
    }

    /// What null stands for. Unless told, that is `true` for a boolean and nothing inside for a map or a list.
    pub fn null_like(self, value: impl Into<Value>) -> Self {
        self.with(|spec| spec.equivalents[0] = Some(value.into()))
    }

    /// What `true` stands for.
    pub fn true_like(self, value: impl Into<Value>) -> Self {
        self.with(|spec| spec.equivalents[1] = Some(value.into()))
    }

    /// What `false` stands for.
    pub fn false_like(self, value: impl Into<Value>) -> Self {
        self.with(|spec| spec.equivalents[2] = Some(value.into()))
    }

    /// Rewrites what each layer says, before its kind is checked. New parts get the origin of the old value.
    pub fn normalize(self, rewrite: impl Fn(Value) -> Value + Send + Sync + 'static) -> Self {
        self.with(|spec| spec.rewrites.push(Rewrite::Custom(Arc::new(rewrite))))
    }

    /// Checks the merged value, if it passed all else. The `Err` says what is wrong, and gets the key and the place.
    pub fn validate(self, check: impl Fn(&Value) -> Result<(), String> + Send + Sync + 'static) -> Self {
        self.with(|spec| spec.checks.push(Check::Validate(Arc::new(check))))
    }

    /// Like [`validate`](Self::validate), and replaces the value.
    pub fn transform(self, change: impl Fn(Value) -> Result<Value, String> + Send + Sync + 'static) -> Self {
        self.with(|spec| spec.checks.push(Check::Transform(Arc::new(change))))
    }

    /// Setting it gives a warning with this advice.
    pub fn deprecated(self, advice: impl Into<String>) -> Self {
        self.with(|spec| spec.deprecation = Some(advice.into()))
    }

    /// Its description, for the reference and the schema.
    pub fn info(self, text: impl Into<String>) -> Self {
        self.with(|spec| spec.info = Some(text.into()))
    }

    /// Adds an example, for the reference and the schema.
    pub fn example(self, value: impl Into<Value>) -> Self {
        self.with(|spec| spec.examples.push(value.into()))
    }
}

macro_rules! with_default {
    ($($shape:ident)*) => {$(
        impl Node<shape::$shape> {
            /// The value when no layer sets one. It is used as it is, unchecked.
            #[track_caller]
            pub fn default(self, value: impl Into<Value>) -> Self {
                let value = value.into().placed_at(&Origin::caller());
                self.with(|spec| spec.absent = Absent::Default(value))
            }
        }
    )*};
}

with_default!(Leaf Boolean Integer Float List Keyed Choice);

impl<S> fmt::Debug for Node<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Node").field(&self.spec.expectation()).finish()
    }
}
