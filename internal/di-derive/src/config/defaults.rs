//! Tells a default that is read like a file's value from one that is a Rust value.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, GenericArgument, Lit, PathArguments, Type, UnOp};

use super::attributes::Argument;
use super::model::Field;

pub enum Fallback {
    /// Makes a `Value`.
    Written(TokenStream),
    /// Makes the field's type.
    Typed(TokenStream),
}

pub fn of(field: &Field<'_>) -> Option<Fallback> {
    let (name, argument) = field.options.get("default")?;
    let ty = field.ty;
    let Argument::Expression(expression) = argument else {
        return Some(Fallback::Typed(quote_spanned!(name.span()=> <#ty as ::core::default::Default>::default())));
    };
    let written = literal(expression).filter(|_| !is_for_rustc(ty, expression));
    let typed = quote_spanned!(expression.span()=> __di_config::__private::DefaultFor::<#ty>::into_field(#expression));
    Some(written.map_or(Fallback::Typed(typed), Fallback::Written))
}

/// Where the type is plain, rustc checks the literal, and so a wrong one fails the build.
fn is_for_rustc(ty: &Type, expression: &Expr) -> bool {
    let is_number = number(expression).is_some();
    match last_name(ty).as_deref() {
        Some("f32" | "f64") => !is_number,
        Some("String" | "PathBuf" | "bool" | "isize" | "usize") => true,
        Some(name) => name.strip_prefix(['i', 'u']).is_some_and(|bits| bits.parse::<u8>().is_ok()),
        None => false,
    }
}

/// The `Value` for a literal, or for an array of them.
pub fn literal(expression: &Expr) -> Option<TokenStream> {
    let content = match expression {
        Expr::Group(group) => return literal(&group.expr),
        Expr::Array(array) => {
            let items = array.elems.iter().map(literal).collect::<Option<Vec<_>>>()?;
            quote!(::std::vec::Vec::<__di_config::Value>::from([#(#items),*]))
        }
        Expr::Lit(literal) if matches!(literal.lit, Lit::Str(_) | Lit::Bool(_) | Lit::Char(_)) => quote!(#literal),
        _ => match number(expression)? {
            Number::Whole(number) => Literal::i128_suffixed(number).into_token_stream(),
            Number::Float(number) => Literal::f64_suffixed(number).into_token_stream(),
        },
    };
    Some(quote!(__di_config::Value::from(#content)))
}

#[derive(Clone, Copy)]
pub enum Number {
    Whole(i128),
    Float(f64),
}

pub fn number(expression: &Expr) -> Option<Number> {
    match expression {
        Expr::Group(group) => number(&group.expr),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => Some(match number(&unary.expr)? {
            Number::Whole(number) => Number::Whole(-number),
            Number::Float(number) => Number::Float(-number),
        }),
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(number) => number.base10_parse().ok().map(Number::Whole),
            Lit::Float(number) => number.base10_parse().ok().filter(|float: &f64| float.is_finite()).map(Number::Float),
            _ => None,
        },
        _ => None,
    }
}

fn last_name(ty: &Type) -> Option<String> {
    match ty {
        Type::Group(group) => last_name(&group.elem),
        Type::Path(path) => path.path.segments.last().map(|segment| segment.ident.to_string()),
        _ => None,
    }
}

/// The type's name, inside any `Option`, `Dynamic` or `Secret`.
pub fn inner_name(ty: &Type) -> Option<String> {
    if let Type::Path(path) = ty
        && let Some(last) = path.path.segments.last()
        && ["Option", "Dynamic", "Secret"].iter().any(|wrapper| last.ident == wrapper)
        && let PathArguments::AngleBracketed(arguments) = &last.arguments
        && let Some(GenericArgument::Type(inner)) = arguments.args.first()
    {
        return inner_name(inner);
    }
    last_name(ty)
}
