//! The type as the derive sees it.

use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Error, Fields, Member, Type};

use super::attributes::{Options, Place};

pub struct Model<'a> {
    pub input: &'a DeriveInput,
    pub options: Options,
    pub body: Body<'a>,
}

pub enum Body<'a> {
    Struct(Content<'a>),
    Enum(Vec<Variant<'a>>),
    /// Already reported.
    Unsupported,
}

pub enum Content<'a> {
    Unit,
    /// One unnamed field, which stands for the whole.
    Newtype(Box<Field<'a>>),
    Named(Vec<Field<'a>>),
}

pub struct Variant<'a> {
    pub ident: &'a Ident,
    pub key: Key,
    pub options: Options,
    pub content: Content<'a>,
}

pub struct Field<'a> {
    pub member: Member,
    pub key: Key,
    pub ty: &'a Type,
    pub options: Options,
}

/// A name in settings files, and the tokens that gave it.
pub struct Key {
    pub text: String,
    pub span: Span,
}

impl<'a> Model<'a> {
    pub fn read(input: &'a DeriveInput, errors: &mut Vec<Error>) -> Self {
        let options = Options::read(&input.attrs, Place::Type, errors);
        let mut refuse = |span, message| {
            errors.push(Error::new(span, message));
            None
        };
        let body = match (&input.data, input.generics.lifetimes().next()) {
            (_, Some(parameter)) => refuse(parameter.lifetime.span(), "settings own their values; remove the lifetime"),
            (Data::Union(_), _) => refuse(input.ident.span(), "`Config` can only be derived for a struct or an enum"),
            (Data::Enum(data), _) if data.variants.is_empty() => {
                refuse(input.ident.span(), "no setting fits an enum without variants; add one")
            }
            (Data::Struct(data), _) => content(&data.fields, errors).map(Body::Struct),
            (Data::Enum(data), _) => {
                let variants: Vec<_> = data.variants.iter().map(|each| variant(each, errors)).collect();
                variants.into_iter().collect::<Option<_>>().map(Body::Enum)
            }
        };
        Self { input, options, body: body.unwrap_or(Body::Unsupported) }
    }
}

impl<'a> Content<'a> {
    pub fn fields(&self) -> &[Field<'a>] {
        match self {
            Self::Unit => &[],
            Self::Newtype(field) => std::slice::from_ref(field),
            Self::Named(fields) => fields,
        }
    }
}

fn variant<'a>(variant: &'a syn::Variant, errors: &mut Vec<Error>) -> Option<Variant<'a>> {
    let options = Options::read(&variant.attrs, Place::Variant, errors);
    let key = key(&options, di_attrs::variant_key(&variant.ident.unraw().to_string()), variant.ident.span());
    Some(Variant { ident: &variant.ident, key, options, content: content(&variant.fields, errors)? })
}

fn content<'a>(fields: &'a Fields, errors: &mut Vec<Error>) -> Option<Content<'a>> {
    let read = fields.iter().zip(fields.members()).map(|(field, member)| {
        let options = Options::read(&field.attrs, Place::Field, errors);
        let name = field.ident.as_ref().map(|ident| ident.unraw().to_string()).unwrap_or_default();
        let key = key(&options, name, field.ident.as_ref().map_or_else(Span::call_site, Ident::span));
        Field { member, key, ty: &field.ty, options }
    });
    let mut read: Vec<Field<'a>> = read.collect();
    match fields {
        Fields::Named(_) => Some(Content::Named(read)),
        _ if read.len() > 1 => {
            errors.push(Error::new_spanned(fields, "each of several fields needs a key; give them names"));
            None
        }
        _ => Some(read.pop().map_or(Content::Unit, |only| Content::Newtype(Box::new(only)))),
    }
}

fn key(options: &Options, text: String, span: Span) -> Key {
    options.text("rename").map_or(Key { text, span }, |name| Key { text: name.value(), span: name.span() })
}
