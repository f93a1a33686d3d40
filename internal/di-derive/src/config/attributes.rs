//! The grammar of `#[config(…)]`, and doc comments.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Error, Expr, ExprLit, Lit, LitStr, Meta, Path, Result, Token};

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Type,
    Field,
    Variant,
}

/// What follows an option's name, with an example.
#[derive(Clone, Copy)]
enum Takes {
    Nothing,
    Text(&'static str),
    Expression(&'static str),
    OptionalExpression,
    Path(&'static str),
}

const GRAMMAR: &[(&str, Takes, &[Place])] = {
    use Place::{Field, Type, Variant};
    &[
        ("default", Takes::OptionalExpression, &[Field]),
        ("min", Takes::Expression("1"), &[Field]),
        ("max", Takes::Expression("100"), &[Field]),
        ("not_empty", Takes::Nothing, &[Field]),
        ("validate", Takes::Path("my_function"), &[Field, Type]),
        ("rename", Takes::Text("name"), &[Field, Variant]),
        ("secret", Takes::Nothing, &[Field]),
        ("env", Takes::Text("DATABASE_URL"), &[Field]),
        ("key", Takes::Text("name"), &[Field]),
        ("singular", Takes::Text("rule"), &[Field]),
        ("cast_to_list", Takes::Nothing, &[Field]),
        ("no_deep_merge", Takes::Nothing, &[Field]),
        ("no_overwrite", Takes::Nothing, &[Field]),
        ("build_time", Takes::Nothing, &[Field]),
        ("deprecated", Takes::Text("what to do instead"), &[Field]),
        ("example", Takes::Expression("\"a literal\""), &[Field]),
        ("shorthand", Takes::Text("url"), &[Type]),
        ("can_be_enabled", Takes::Nothing, &[Type]),
        ("can_be_disabled", Takes::Nothing, &[Type]),
        ("ignore_extra_keys", Takes::Nothing, &[Type]),
        ("crate", Takes::Path("my_crate::di_config"), &[Type]),
    ]
};

pub enum Argument {
    None,
    Text(LitStr),
    Expression(Box<Expr>),
    Path(Path),
}

pub struct Options {
    pub all: Vec<(Ident, Argument)>,
    pub doc: Option<String>,
}

impl Options {
    pub fn read(attributes: &[Attribute], place: Place, errors: &mut Vec<Error>) -> Self {
        let mut options = Self { all: Vec::new(), doc: doc(attributes) };
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("config")) {
            let outcome = attribute.parse_args_with(|input: ParseStream<'_>| {
                while !input.is_empty() {
                    if let Err(error) = options.read_one(input, place) {
                        errors.push(error);
                        while !input.is_empty() && !input.peek(Token![,]) {
                            input.parse::<TokenTree>()?;
                        }
                    }
                    if !input.is_empty() {
                        input.parse::<Token![,]>().inspect_err(|_| drop(input.parse::<TokenStream>()))?;
                    }
                }
                Ok(())
            });
            errors.extend(outcome.err());
        }
        options
    }

    fn read_one(&mut self, input: ParseStream<'_>, place: Place) -> Result<()> {
        let name = Ident::parse_any(input)?;
        let argument = argument(&name, takes(&name, place)?, input)?;
        if name != "example" && self.get(&name.to_string()).is_some() {
            return Err(Error::new(name.span(), "this option is given twice; remove one"));
        }
        self.all.push((name, argument));
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<&(Ident, Argument)> {
        self.all.iter().find(|(known, _)| known == name)
    }

    pub fn text(&self, name: &str) -> Option<&LitStr> {
        if let (_, Argument::Text(text)) = self.get(name)? { Some(text) } else { None }
    }

    pub fn path(&self, name: &str) -> Option<&Path> {
        if let (_, Argument::Path(path)) = self.get(name)? { Some(path) } else { None }
    }
}

fn takes(name: &Ident, place: Place) -> Result<Takes> {
    let message = match GRAMMAR.iter().find(|(known, ..)| name == known) {
        Some((_, takes, places)) if places.contains(&place) => return Ok(*takes),
        Some((_, _, [Place::Type, ..])) => format!("`{name}` is an option of a type; move it to the type"),
        Some(_) => format!("`{name}` is an option of a field; move it to the field"),
        None => {
            let here = GRAMMAR.iter().filter(|(.., places)| places.contains(&place)).map(|(known, ..)| *known);
            di_attrs::unknown_option(&name.to_string(), &here.collect::<Vec<_>>())
        }
    };
    Err(Error::new(name.span(), message))
}

fn argument(name: &Ident, takes: Takes, input: ParseStream<'_>) -> Result<Argument> {
    let has_value = input.parse::<Option<Token![=]>>()?.is_some();
    let span = if has_value && !input.is_empty() { input.span() } else { name.span() };
    let write = |example: &str| Error::new(span, format!("write this as `{name} = {example}`"));
    match takes {
        Takes::Nothing if has_value => Err(Error::new(span, format!("`{name}` takes no value; write it alone"))),
        Takes::Nothing | Takes::OptionalExpression if !has_value => Ok(Argument::None),
        Takes::Text(example) => match input.parse::<LitStr>() {
            Ok(text) if has_value && !text.value().is_empty() => Ok(Argument::Text(text)),
            _ => Err(write(&format!("{example:?}"))),
        },
        Takes::Expression(example) | Takes::Path(example) if !has_value => Err(write(example)),
        Takes::Path(example) => input.parse().map(Argument::Path).map_err(|_| write(example)),
        _ => input.parse().map(Argument::Expression),
    }
}

fn doc(attributes: &[Attribute]) -> Option<String> {
    let texts = attributes.iter().filter_map(|attribute| match &attribute.meta {
        Meta::NameValue(pair) if pair.path.is_ident("doc") => match &pair.value {
            Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
            _ => None,
        },
        _ => None,
    });
    let lines: Vec<String> = texts.map(|line| line.strip_prefix(' ').unwrap_or(&line).trim_end().to_owned()).collect();
    Some(lines.join("\n").trim().to_owned()).filter(|doc| !doc.is_empty())
}
