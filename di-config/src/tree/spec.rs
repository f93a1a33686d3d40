//! What a node is, as data. The builder writes it; processing and the descriptions read it.

use std::sync::{Arc, OnceLock};

use di_source::{CollectVec, KeyMap};

use crate::value::TreeValue;
use crate::{Diagnostic, Kind, Node, Origin, Value};

#[derive(Clone)]
pub struct Spec {
    pub shape: Shape,
    pub absent: Absent,
    /// Outranks `absent`, except in a section that is made of defaults alone.
    pub is_required: bool,
    /// Null is a value of its own, which skips every rule.
    pub is_nullable: bool,
    pub is_not_empty: bool,
    pub is_secret: bool,
    /// Refuses the forms that only PHP's arrays explain, such as a map for a list.
    pub is_strict: bool,
    pub can_be_unset: bool,
    pub keeps_dashes: bool,
    pub merging: Merging,
    pub timing: Timing,
    pub rewrites: Vec<Rewrite>,
    /// What null, true and false stand for, tried in that order.
    pub equivalents: [Option<Value>; 3],
    /// Singular and plural.
    pub singulars: Vec<(String, String)>,
    pub checks: Vec<Check>,
    /// Words for what to write, where the shape says too little: "a duration, such as `30s`".
    pub expected: Option<String>,
    pub info: Option<String>,
    pub examples: Vec<Value>,
    pub deprecation: Option<String>,
    /// The name of its own environment variable.
    pub variable: Option<String>,
    /// As they were written. Their checks are among `checks`.
    pub duration_bounds: Bounds<String>,
    /// For a type that serde reads, the default that a variable for one of its keys starts from.
    pub base: Base,
}

#[derive(Clone)]
pub enum Base {
    /// The type has only its own defaults.
    None,
    Known(Value),
    /// The default is a Rust value that can't be written out.
    Unknown,
}

#[derive(Clone)]
pub enum Shape {
    Scalar,
    Text,
    Boolean,
    Integer(Bounds<i128>),
    Float(Bounds<f64>),
    Enum(Vec<Value>),
    Variable,
    Section(Section),
    Collection(Box<Collection>),
    /// One of several names, some of which take settings.
    Choice(KeyMap<String, Variant>),
    /// A type inside itself. It is unfolded only as deep as the input goes.
    Recursive(fn() -> Node, Arc<OnceLock<Spec>>),
}

#[derive(Clone, Copy, Default)]
pub struct Bounds<T> {
    pub min: Option<T>,
    pub max: Option<T>,
}

#[derive(Clone, Default)]
pub struct Section {
    pub children: KeyMap<String, Spec>,
    pub extra_keys: ExtraKeys,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum ExtraKeys {
    #[default]
    Refuse,
    Ignore,
    Keep,
}

#[derive(Clone)]
pub struct Collection {
    pub item: Spec,
    pub is_keyed: bool,
    pub key_attribute: Option<String>,
}

#[derive(Clone)]
pub struct Variant {
    pub info: Option<String>,
    pub content: Option<Spec>,
}

/// What happens when no layer sets a node.
#[derive(Clone)]
pub enum Absent {
    Omitted,
    /// Used as it is.
    Default(Value),
    /// Processed as if a layer had written it.
    Assumed(Value),
    /// A section of its children's defaults.
    ChildDefaults,
}

#[derive(Clone, Copy, Default)]
pub struct Merging {
    pub no_overwrite: bool,
    pub no_deep_merge: bool,
    pub no_new_keys: bool,
}

/// When a node's value must be known, which decides whether it takes a placeholder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    Inferred,
    RunTime,
    BuildTime,
}

/// A change to a layer's value before its kind is checked.
#[derive(Clone)]
pub enum Rewrite {
    /// Text stands for a map with this one key.
    Shorthand(String),
    WrapInList,
    /// A map that doesn't mention `enabled` sets it.
    Enable,
    Custom(Arc<dyn Fn(Value) -> Value + Send + Sync>),
}

type Test = Arc<dyn Fn(&Value) -> Result<(), String> + Send + Sync>;

/// A step on the merged value.
#[derive(Clone)]
pub enum Check {
    /// Whether it converts to its Rust type.
    Converts(fn(&Value) -> bool),
    /// Whether serde reads it, and the origins of the secrets in it. The fault may quote any part of the value.
    Reads(fn(&Value) -> (Option<Diagnostic>, Vec<Origin>)),
    Validate(Test),
    Transform(Arc<dyn Fn(Value) -> Result<Value, String> + Send + Sync>),
}

impl Spec {
    pub fn new(shape: Shape) -> Self {
        let empty = || Some(Value::empty_map());
        let (equivalents, absent) = match &shape {
            Shape::Boolean => ([Some(true.into()), None, None], Absent::Omitted),
            Shape::Section(_) => ([empty(), empty(), None], Absent::Omitted),
            Shape::Collection(collection) => {
                let none = || if collection.is_keyed { Value::empty_map() } else { Kind::List(Vec::new()).into() };
                ([Some(none()), Some(none()), None], Absent::Default(none()))
            }
            _ => ([None, None, None], Absent::Omitted),
        };
        Self {
            shape,
            absent,
            is_required: false,
            is_nullable: false,
            is_not_empty: false,
            is_secret: false,
            is_strict: false,
            can_be_unset: false,
            keeps_dashes: false,
            merging: Merging::default(),
            timing: Timing::Inferred,
            rewrites: Vec::new(),
            equivalents,
            singulars: Vec::new(),
            checks: Vec::new(),
            expected: None,
            info: None,
            examples: Vec::new(),
            deprecation: None,
            variable: None,
            duration_bounds: Bounds::default(),
            base: Base::None,
        }
    }

    pub fn make_optional(&mut self, absent: Absent) {
        (self.is_required, self.absent) = (false, absent);
    }

    /// The nodes directly below this one.
    pub fn below(&self) -> Vec<&Self> {
        match &self.shape {
            Shape::Section(section) => section.children.values().collect_vec(),
            Shape::Collection(collection) => vec![&collection.item],
            Shape::Choice(variants) => variants.values().filter_map(|variant| variant.content.as_ref()).collect_vec(),
            _ => Vec::new(),
        }
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        match &self.shape {
            Shape::Section(section) => section.children.get(name),
            _ => self.unfolded()?.child(name),
        }
    }

    /// The node that a recursive one stands for.
    pub fn unfolded(&self) -> Option<&Self> {
        match &self.shape {
            Shape::Recursive(make, made) => Some(made.get_or_init(|| make().spec)),
            _ => None,
        }
    }

    pub fn has_secrets(&self) -> bool {
        self.is_secret || self.below().into_iter().any(Self::has_secrets)
    }

    pub fn is_leaf(&self) -> bool {
        !matches!(self.shape, Shape::Section(_) | Shape::Collection(_) | Shape::Choice(_) | Shape::Recursive(..))
    }

    /// Whether it is one value that serde reads.
    pub fn is_for_serde(&self) -> bool {
        self.checks.iter().any(|check| matches!(check, Check::Reads(_)))
    }

    /// Whether leaving it out is a fault.
    pub fn is_needed(&self) -> bool {
        match (&self.absent, &self.shape) {
            _ if self.is_required => true,
            (Absent::Assumed(value), Shape::Section(section)) if value.is_collection() => {
                section.children.iter().any(|(name, child)| value.get(name).is_none() && child.is_needed())
            }
            (Absent::Assumed(value), Shape::Collection(_)) => self.is_not_empty && value.leaves().is_empty(),
            _ => false,
        }
    }

    /// What a node has when nothing sets it, without any processing.
    pub fn default_value(&self) -> Option<Value> {
        let value = match (&self.absent, &self.shape) {
            (Absent::Default(value) | Absent::Assumed(value), _) => value.clone(),
            (Absent::ChildDefaults, Shape::Section(section)) => {
                Value::map(section.children.iter().filter_map(|(name, child)| Some((name, child.default_value()?))))
            }
            _ => return None,
        };
        Some(if self.is_secret { value.concealed() } else { value })
    }
}
