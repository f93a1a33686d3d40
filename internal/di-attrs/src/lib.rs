//! The grammar of `#[di(…)]`. The macros and the source index all read it here, so they can't disagree.
//!
//! This crate is internal, and may change in any release.

mod factory;
mod field;
mod options;
mod service;
mod settings;

pub use factory::FactoryAttribute;
pub use field::{FieldAttribute, FieldSource};
pub use options::{ON_FIELD, ON_TYPE, nearest_option, unknown_option};
use proc_macro2::{Ident, Span};
pub use service::{ServiceAttribute, TagAttribute, TagValue};
pub use settings::{SettingsAttribute, variant_key};
use syn::ext::IdentExt;

/// The name of the constructor that the derive writes. It takes each field without a `default`, in order.
pub const CONSTRUCTOR: &str = "__di_new";

/// The name of the method through which a definition overrides a field's `default`.
pub fn setter(field: Option<&Ident>, position: usize) -> Ident {
    let name = field.map_or_else(|| position.to_string(), |ident| ident.unraw().to_string());
    Ident::new(&format!("__di_with_{name}"), Span::call_site())
}
