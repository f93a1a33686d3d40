//! What a pass sees of a value.

use di_source::{CollectVec, Diagnostic};

use super::{Collection, IfAbsent, Kind, Value};
use crate::model::text::Id;

/// What a [`Value`] is, as [`Value::kind`] gives it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ValueKind<'a> {
    /// Null, a boolean, a number or text. [`Value::deserialize_into`] converts it.
    Scalar,
    /// A list.
    List(&'a [Value]),
    /// A map, or a collection of services with their keys.
    Map(Vec<(&'a str, &'a Value)>),
    /// `@id`, or `@?id`.
    #[non_exhaustive]
    Reference {
        /// As it was written.
        id: &'a str,
        /// Whether the service may be absent.
        is_optional: bool,
    },
    /// `!tagged_iterator` or `!tagged_locator`, before it has its members.
    #[non_exhaustive]
    Tagged {
        /// The tag's name.
        tag: &'a str,
        /// The attribute that holds the keys.
        index_by: Option<&'a str>,
        /// The ids that are left out.
        exclude: Vec<&'a str>,
        /// Whether the service that takes it is left out.
        exclude_self: bool,
        /// Whether it is a locator.
        is_locator: bool,
    },
    /// `!assisted`.
    Assisted,
    /// `!const`, with its path.
    Constant(&'a str),
    /// `@=`, with its code.
    Expression(&'a str),
    /// What is left of a value that couldn't be resolved. The error counts only if the service is used.
    Faulty(&'a Diagnostic),
    /// Anything else, such as `!abstract`. A later release may give that a variant of its own.
    Other,
}

impl Value {
    /// What it is, and what is in it.
    pub fn kind(&self) -> ValueKind<'_> {
        match &self.kind {
            Kind::Null | Kind::Bool(_) | Kind::Int(_) | Kind::Float(_) | Kind::Text(_) => ValueKind::Scalar,
            Kind::List(items) => ValueKind::List(items),
            Kind::Map(entries) | Kind::Collection(Collection { entries, .. }) => {
                ValueKind::Map(entries.iter().map(|(key, value)| (key.text.as_str(), value)).collect_vec())
            }
            Kind::Reference(id, if_absent) => ValueKind::Reference { id, is_optional: *if_absent != IfAbsent::Fail },
            Kind::Tagged(query) => ValueKind::Tagged {
                tag: &query.tag,
                index_by: query.index_by.as_deref(),
                exclude: query.exclude.iter().map(Id::as_str).collect_vec(),
                exclude_self: query.exclude_self,
                is_locator: query.is_locator,
            },
            Kind::Assisted => ValueKind::Assisted,
            Kind::Constant(path) => ValueKind::Constant(path),
            Kind::Expression { code, .. } => ValueKind::Expression(code),
            Kind::Deferred(fault) => ValueKind::Faulty(fault),
            Kind::Closure(_) | Kind::Abstract(_) | Kind::Invalid(_) => ValueKind::Other,
        }
    }
}
