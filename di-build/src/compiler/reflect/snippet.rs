//! The Rust expression after `@=`, with holes where it says `service("id")` or `parameter("name")`.

use std::cell::RefCell;

use di_source::{CollectVec, Diagnostic, KeyMap, Origin, PushAll, limit_passed};
use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream, TokenTree};

use super::types::invalid_rust;
use crate::model::definition::{Kind, Value};
use crate::model::load;
use crate::model::text::{Template, Written};

/// Parsing and printing recurse, at worst once for each token.
const MAX_TOKENS: usize = 500;

pub struct Snippet {
    tokens: TokenStream,
    origin: Origin,
}

/// The expressions that have been parsed, by their text. A value must be `Send`, so it can't hold its own tokens.
#[derive(Default)]
pub struct Snippets(RefCell<KeyMap<String, TokenStream>>);

impl Snippets {
    pub fn get(&self, code: &str, origin: &Origin) -> Result<Snippet, Diagnostic> {
        if let Some(tokens) = self.0.borrow().get(code) {
            return Ok(Snippet { tokens: tokens.clone(), origin: origin.clone() });
        }
        let snippet = Snippet::parse(code, origin)?;
        self.0.borrow_mut().insert(code.to_owned(), snippet.tokens.clone());
        Ok(snippet)
    }
}

impl Snippet {
    fn parse(code: &str, origin: &Origin) -> Result<Self, Diagnostic> {
        let fault = |error| {
            invalid_rust(&Written::new(code.trim(), origin), "a Rust expression", &error, "@=service(\"clock\").now()")
        };
        if code.parse().is_ok_and(is_too_long) {
            let message = format!("an expression passes the limit of {MAX_TOKENS} tokens");
            return Err(limit_passed(message, origin, "move it into a function of your crate, and call that"));
        }
        let expression: syn::Expr = di_index::snippet(code).map_err(fault)?;
        let tokens = quote::quote!(#expression);
        if calls_env(tokens.clone()) {
            let advice = "put '%env(NAME)%' in a parameter, and read that with `parameter(\"name\")`";
            return Err(load::php_form(&origin.narrow("env("), "`env(…)` in an expression", advice));
        }
        Ok(Self { tokens, origin: origin.clone() })
    }

    /// Whether it is nothing but one hole.
    pub fn is_one_hole(&self) -> bool {
        self.filled(std::iter::empty()).is_empty()
    }

    /// What the holes name, in order.
    pub fn holes(&self) -> Vec<Value> {
        let mut holes = Vec::new();
        fill(self.tokens.clone(), &mut |is_service, name| {
            let origin = self.origin.narrow(&name);
            holes.push(if is_service {
                Value::reference(name, &origin)
            } else {
                Value::new(Kind::Text(Template::of_parameter(&name)), &origin)
            });
            TokenStream::new()
        });
        holes
    }

    /// The expression with code in its holes.
    pub fn filled(&self, mut code: impl Iterator<Item = TokenStream>) -> TokenStream {
        fill(self.tokens.clone(), &mut |_, _| code.next().unwrap_or_default())
    }
}

fn is_too_long(tokens: TokenStream) -> bool {
    let (mut pending, mut count) = (vec![tokens], 0);
    while let Some(tokens) = pending.pop().filter(|_| count <= MAX_TOKENS) {
        for token in tokens {
            count += 1;
            if let TokenTree::Group(group) = token {
                pending.push(group.stream());
            }
        }
    }
    count > MAX_TOKENS
}

fn fill(tokens: TokenStream, hole: &mut impl FnMut(bool, String) -> TokenStream) -> TokenStream {
    let mut filled: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let token = match token {
            TokenTree::Group(group) => {
                match called(&filled).filter(|it| *it == "service" || *it == "parameter").zip(string_argument(&group)) {
                    Some((function, name)) => {
                        let is_service = function == "service";
                        filled.pop();
                        filled.push_all(hole(is_service, name));
                        continue;
                    }
                    None => Group::new(group.delimiter(), fill(group.stream(), hole)).into(),
                }
            }
            // Generated lines get a comment at their end, so no literal may span lines. Nor may it look like a hole.
            TokenTree::Literal(literal) if literal.to_string().contains(char::is_control) => {
                match syn::Lit::new(literal.clone()) {
                    syn::Lit::Str(text) => Literal::string(&text.value()).into(),
                    syn::Lit::ByteStr(bytes) => Literal::byte_string(&bytes.value()).into(),
                    syn::Lit::CStr(text) => Literal::c_string(&text.value()).into(),
                    syn::Lit::Char(letter) => Literal::character(letter.value()).into(),
                    syn::Lit::Byte(byte) => Literal::byte_character(byte.value()).into(),
                    _ => literal.into(),
                }
            }
            other => other,
        };
        filled.push(token);
    }
    filled.into_iter().collect()
}

/// Symfony's expressions have such a function. rustc would advise `env!`, which reads the variable at build time.
fn calls_env(tokens: TokenStream) -> bool {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect_vec();
    tokens.iter().enumerate().any(|(at, token)| {
        let TokenTree::Group(group) = token else { return false };
        let is_call = called(&tokens[..at]).is_some_and(|name| name == "env") && string_argument(group).is_some();
        is_call || calls_env(group.stream())
    })
}

/// The name that the tokens end in, unless it is a method or the end of a path.
fn called(before: &[TokenTree]) -> Option<&Ident> {
    let [earlier @ .., TokenTree::Ident(name)] = before else { return None };
    let marks: String = earlier
        .iter()
        .rev()
        .take(2)
        .map(|token| if let TokenTree::Punct(mark) = token { mark.as_char() } else { ' ' })
        .collect();
    let is_member = marks == "::" || (marks.starts_with('.') && marks != "..");
    (!is_member).then_some(name)
}

fn string_argument(group: &Group) -> Option<String> {
    syn::parse2::<syn::LitStr>(group.stream())
        .ok()
        .filter(|_| group.delimiter() == Delimiter::Parenthesis)
        .map(|text| text.value())
}
