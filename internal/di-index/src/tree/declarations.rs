//! What parsing an item gives.

use std::ops::Range;

use di_attrs::{FieldAttribute, ServiceAttribute};
use di_source::CollectVec;
use proc_macro2::Ident;
use syn::GenericParam;
use syn::spanned::Spanned;

use super::Visibility;
use crate::syntax::plain::{self, Part};

/// `type Name<…> = Type`.
pub struct Alias {
    pub generics: syn::Generics,
    pub ty: syn::Type,
}

impl Alias {
    pub(super) fn parse(text: &str) -> syn::Result<Self> {
        let item: syn::ItemType = syn::parse_str(&format!("{text};"))?;
        Ok(Self { generics: item.generics, ty: *item.ty })
    }
}

/// A struct, an enum or a union, without what a `cfg` turns off.
pub struct Data {
    pub generics: syn::Generics,
    /// For an enum, the fields of all its variants.
    pub fields: Vec<Field>,
    /// `None` for a struct or a union.
    pub variants: Option<Vec<Variant>>,
    pub is_unit: bool,
    /// Whether it is a struct that another crate may build from its fields.
    pub is_exhaustive_struct: bool,
    /// Its `#[new(…)]`, for `derive_new`.
    pub new: Option<NewOption>,
    /// The segments of each derive's path.
    pub derives: Vec<Vec<String>>,
    /// Present if it derives `Injectable`.
    pub service: Option<ServiceAttribute>,
    /// Whether a derive or an attribute that the index doesn't know may add impls.
    pub has_macros: bool,
}

impl Data {
    pub fn derive_names(&self) -> impl Iterator<Item = &str> {
        self.derives.iter().filter_map(|path| path.last()).map(String::as_str)
    }
}

pub struct Variant {
    pub name: String,
    pub has_fields: bool,
}

pub struct Field {
    pub ident: Option<Ident>,
    pub ty: syn::Type,
    pub visibility: Visibility,
    pub attribute: FieldAttribute,
    pub new: Option<NewOption>,
    /// Its ranges, if it has no spans.
    pub plain: Option<Part>,
}

impl Field {
    /// Where it is in the text of its type.
    pub fn ranges(&self) -> Part {
        self.plain.clone().unwrap_or_else(|| {
            let ty = self.ty.span().byte_range();
            Part { whole: self.ident.as_ref().map_or(ty.start, |name| name.span().byte_range().start)..ty.end, ty }
        })
    }
}

/// The first word in `#[new(…)]`, and the text after its `=`.
pub struct NewOption {
    pub name: String,
    pub value: Option<String>,
}

/// A trait, up to its braces.
pub struct Trait {
    pub generics: syn::Generics,
    pub supertraits: Vec<syn::TypeParamBound>,
}

impl Trait {
    pub(super) fn parse(text: &str) -> syn::Result<Self> {
        let item: syn::ItemTrait = syn::parse_str(&format!("{text}{{}}"))?;
        Ok(Self { generics: item.generics, supertraits: item.supertraits.into_iter().collect_vec() })
    }
}

/// An impl, up to its braces.
pub struct Header {
    pub generics: syn::Generics,
    pub trait_path: Option<syn::Path>,
    /// Its range, if it has no spans.
    plain_trait: Option<Range<usize>>,
    pub self_ty: syn::Type,
    /// As in `impl !Send for Type`.
    pub is_negative: bool,
}

impl Header {
    pub(super) fn parse(text: &str) -> syn::Result<Self> {
        if let Some((of_trait, self_ty)) = plain::header(text) {
            let (trait_path, plain_trait) = of_trait.unzip();
            return Ok(Self {
                generics: syn::Generics::default(),
                trait_path,
                plain_trait,
                self_ty,
                is_negative: false,
            });
        }
        let item: syn::ItemImpl = syn::parse_str(&format!("{text}{{}}"))?;
        Ok(Self {
            is_negative: item.modifiers.polarity.is_some(),
            generics: item.generics,
            trait_path: item.trait_.map(|(path, _)| path),
            plain_trait: None,
            self_ty: *item.self_ty,
        })
    }

    /// Where the trait is in the text.
    pub fn trait_range(&self) -> Option<Range<usize>> {
        self.plain_trait.clone().or_else(|| Some(self.trait_path.as_ref()?.span().byte_range()))
    }
}

/// The names of the type and const parameters.
pub fn parameter_names(generics: &syn::Generics) -> Vec<String> {
    let names = generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(it) => Some(it.ident.to_string()),
        GenericParam::Const(it) => Some(it.ident.to_string()),
        GenericParam::Lifetime(_) => None,
    });
    names.collect_vec()
}
