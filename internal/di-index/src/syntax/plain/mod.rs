//! Reads the plainest types, signatures and structs, which are most. Unoptimized, `syn` takes ten times as long.
//!
//! Each function gives the tree that `syn` would, or `None`, and then `syn` reads the text and reports any fault. The
//! trees have no spans, so the ranges that messages need come beside them.

mod cursor;
#[cfg(test)]
mod tests;

use std::ops::Range;

use cursor::Cursor;
use syn::parse::Parser;
use syn::punctuated::Punctuated;

/// A tree, and where its parts are in the text.
pub struct Placed<T> {
    pub tree: T,
    pub name: Range<usize>,
    /// Of each parameter but `self`, or of each field.
    pub parts: Vec<Part>,
}

type PlacedPath = (syn::Path, Range<usize>);

/// A parameter or a field, from its name on.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub whole: Range<usize>,
    pub ty: Range<usize>,
}

/// A path, a reference or a `dyn` of one trait, with more of those as arguments.
pub fn ty(text: &str) -> Option<syn::Type> {
    let mut cursor = Cursor::new(text);
    cursor.ty().filter(|_| cursor.is_at_end())
}

/// `impl Type` or `impl Trait for Type`: the trait with its range, and the type.
pub fn header(text: &str) -> Option<(Option<PlacedPath>, syn::Type)> {
    let mut cursor = Cursor::new(text);
    cursor.expect_keyword("impl")?;
    let (start, first) = (cursor.at, cursor.ty()?);
    let range = cursor.since(start);
    let header = match first {
        syn::Type::Path(of_trait) if cursor.keyword("for") => (Some((of_trait.path, range)), cursor.ty()?),
        first => (None, first),
    };
    cursor.is_at_end().then_some(header)
}

/// A function without type parameters, whose parameters are names.
pub fn signature(text: &str) -> Option<Placed<syn::Signature>> {
    let mut cursor = Cursor::new(text);
    let asyncness = cursor.keyword("async").then(Default::default);
    cursor.expect_keyword("fn")?;
    let (start, ident) = (cursor.at, cursor.name()?);
    let name = cursor.since(start);

    let (mut inputs, mut parts) = (Punctuated::new(), Vec::new());
    cursor.expect(b"(")?;
    while !cursor.mark(b")") {
        let receiver = if inputs.is_empty() { cursor.receiver() } else { None };
        inputs.push(match receiver {
            Some(receiver) => syn::FnArg::Receiver(receiver),
            None => syn::FnArg::Typed(parameter(&mut cursor, &mut parts)?),
        });
        cursor.end_of_item(b")")?;
    }
    let mut output = syn::ReturnType::Default;
    if cursor.mark(b"->") {
        output = syn::ReturnType::Type(Default::default(), Box::new(cursor.ty()?));
    }
    let tree = syn::Signature {
        constness: None,
        asyncness,
        safety: syn::Safety::Default,
        abi: None,
        fn_token: Default::default(),
        ident,
        generics: syn::Generics::default(),
        paren_token: Default::default(),
        inputs,
        variadic: None,
        output,
    };
    cursor.is_at_end().then_some(Placed { tree, name, parts })
}

fn parameter(cursor: &mut Cursor<'_>, parts: &mut Vec<Part>) -> Option<syn::PatType> {
    let (start, ident) = (cursor.at, cursor.name()?);
    cursor.expect_colon()?;
    let ty = Box::new(typed_part(cursor, start, parts)?);
    let pattern = syn::PatIdent { attrs: Vec::new(), by_ref: None, mutability: None, ident, subpat: None };
    Some(syn::PatType {
        attrs: Vec::new(),
        pat: Box::new(syn::Pat::Ident(pattern)),
        colon_token: Default::default(),
        ty,
    })
}

/// The type with which the part that began at `start` ends.
fn typed_part(cursor: &mut Cursor<'_>, start: usize, parts: &mut Vec<Part>) -> Option<syn::Type> {
    let (type_start, ty) = (cursor.at, cursor.ty()?);
    parts.push(Part { whole: cursor.since(start), ty: cursor.since(type_start) });
    Some(ty)
}

/// A struct without type parameters, whose fields have no attributes. Doc comments may be left out.
pub fn structure(text: &str) -> Option<Placed<syn::DeriveInput>> {
    let mut cursor = Cursor::new(text);
    let attributes_end = cursor.skip_attributes()?;
    let vis = cursor.visibility()?;
    cursor.expect_keyword("struct")?;
    let (start, ident) = (cursor.at, cursor.name()?);
    let (name, mut parts) = (cursor.since(start), Vec::new());

    let fields = if cursor.mark(b"{") {
        let named = fields(&mut cursor, b"}", &mut parts)?;
        syn::Fields::Named(syn::FieldsNamed { brace_token: Default::default(), named })
    } else if cursor.mark(b"(") {
        let unnamed = fields(&mut cursor, b")", &mut parts)?;
        syn::Fields::Unnamed(syn::FieldsUnnamed { paren_token: Default::default(), unnamed })
    } else {
        syn::Fields::Unit
    };
    let has_semicolon = cursor.mark(b";");
    if !cursor.is_at_end() || has_semicolon == matches!(fields, syn::Fields::Named(_)) {
        return None;
    }
    // They start the text, so their spans are right.
    let attrs = match attributes_end {
        0 => Vec::new(),
        end => syn::Attribute::parse_outer.parse_str(&text[..end]).ok()?,
    };
    let semi_token = has_semicolon.then(Default::default);
    let data = syn::Data::Struct(syn::DataStruct { struct_token: Default::default(), fields, semi_token });
    let tree = syn::DeriveInput { attrs, vis, ident, generics: syn::Generics::default(), data };
    Some(Placed { tree, name, parts })
}

fn fields(
    cursor: &mut Cursor<'_>,
    close: &[u8],
    parts: &mut Vec<Part>,
) -> Option<Punctuated<syn::Field, syn::Token![,]>> {
    let mut fields = Punctuated::new();
    while !cursor.mark(close) {
        let (vis, start, mut ident) = (cursor.visibility()?, cursor.at, None);
        if close == b"}" {
            ident = Some(cursor.name()?);
            cursor.expect_colon()?;
        }
        fields.push(syn::Field {
            attrs: Vec::new(),
            vis,
            modifiers: Default::default(),
            colon_token: ident.is_some().then(Default::default),
            ident,
            ty: typed_part(cursor, start, parts)?,
            default: None,
        });
        cursor.end_of_item(close)?;
    }
    Some(fields)
}
