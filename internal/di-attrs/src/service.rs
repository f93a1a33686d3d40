use proc_macro2::{Ident, Span, TokenStream};
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, Error, Lit, LitBool, LitInt, LitStr, Path, Result, Token, Type};

use crate::{SettingsAttribute, options};

/// The options of `#[di(…)]` on a type, or of `#[factory(…)]`.
#[derive(Clone, Default)]
pub struct ServiceAttribute {
    /// `id = "…"`
    pub id: Option<LitStr>,
    /// `public`
    pub public: Option<bool>,
    /// `shared = false`
    pub shared: Option<bool>,
    /// `eager`
    pub eager: Option<bool>,
    /// `scope = "…"`
    pub scope: Option<LitStr>,
    /// Each `provides = dyn Trait` or `provides = impl Trait`
    pub provides: Vec<Type>,
    /// Each `tag("name", key = value)`
    pub tags: Vec<TagAttribute>,
    /// `decorates = "id"`
    pub decorates: Option<LitStr>,
    /// `decoration_priority = 1`
    pub decoration_priority: Option<LitInt>,
    /// Each `when = "dev"`
    pub when: Vec<LitStr>,
    /// `start = "method"`
    pub start: Option<LitStr>,
    /// `run = "method"`
    pub run: Option<LitStr>,
    /// `shutdown = "method"`
    pub shutdown: Option<LitStr>,
    /// Each `entry = "name"`
    pub entries: Vec<LitStr>,
    /// `settings(…)`, which only a type has
    pub settings: Option<SettingsAttribute>,
    /// `crate = path`
    pub core_path: Option<Path>,
    /// The place of `split`, which only a factory has
    pub split: Option<Span>,
}

/// `tag("name", key = value, …)`
#[derive(Clone)]
pub struct TagAttribute {
    /// The tag's name.
    pub name: LitStr,
    /// Its keys, each with its value and that value's place.
    pub attributes: Vec<(Ident, TagValue, Span)>,
}

/// The value of a tag's key.
#[derive(Clone)]
pub enum TagValue {
    /// `true` or `false`
    Bool(bool),
    /// A whole number
    Int(i128),
    /// Any other number
    Float(f64),
    /// A string or a character
    Text(String),
}

impl ServiceAttribute {
    /// Reads a type's attributes.
    pub fn parse(attributes: &[Attribute]) -> Result<Self> {
        let mut service = Self::default();
        options::each(attributes, |name, option| service.read(name, option, "field"))?;
        service.checked()
    }

    /// Reads what is in the parentheses of `#[factory(…)]`, and any `#[di(…)]` beside it.
    pub(crate) fn parse_factory(list: TokenStream, attributes: &[Attribute]) -> Result<Self> {
        let mut service = Self::default();
        let mut read = |name: &str, option: &ParseNestedMeta<'_>| match name {
            "split" if flag(option)? => options::set(&mut service.split, option, option.path.span()),
            "split" => Ok(()),
            "settings" => Err(option.error("`settings` is an option of a type that derives `Config` and `Injectable`")),
            _ if options::is_near(name, "split") => Err(option.error(options::unknown_option(name, &["split"]))),
            _ => service.read(name, option, "parameter"),
        };
        syn::meta::parser(|option| read(&option.path.require_ident()?.to_string(), &option)).parse2(list)?;
        options::each(attributes, read)?;
        service.checked()
    }

    fn checked(self) -> Result<Self> {
        if let Some(priority) = &self.decoration_priority {
            priority.base10_parse::<i64>()?;
        }
        Ok(self)
    }

    /// Whether `build()` constructs it.
    pub fn is_eager(&self) -> bool {
        self.eager == Some(true) || self.start.is_some() || self.run.is_some()
    }

    /// Reads `"name"` or `["name", …]`.
    fn read_entries(&mut self, input: ParseStream<'_>) -> Result<()> {
        if !input.peek(syn::token::Bracket) {
            self.entries.push(input.parse()?);
            return Ok(());
        }
        let list;
        syn::bracketed!(list in input);
        self.entries.extend(list.parse_terminated(<LitStr as Parse>::parse, Token![,])?);
        Ok(())
    }

    /// `part` is what the options of a field are on.
    fn read(&mut self, name: &str, option: &ParseNestedMeta<'_>, part: &str) -> Result<()> {
        match name {
            "id" => options::set_value(&mut self.id, option)?,
            "public" => options::set(&mut self.public, option, flag(option)?)?,
            "shared" => options::set(&mut self.shared, option, flag(option)?)?,
            "eager" => options::set(&mut self.eager, option, flag(option)?)?,
            "scope" => options::set_value(&mut self.scope, option)?,
            "provides" => match option.value()?.parse()? {
                provided @ (Type::TraitObject(_) | Type::ImplTrait(_)) => self.provides.push(provided),
                other => {
                    let message = "`provides` takes a trait object: `provides = dyn Trait`; or for a type parameter, `provides = impl Trait`";
                    return Err(Error::new(other.span(), message));
                }
            },
            "tag" if option.input.peek(syn::token::Paren) => self.tags.push(option.input.parse()?),
            "tag" => return Err(option.error("write a tag as `tag(\"name\")` or `tag(\"name\", key = value)`")),
            "decorates" => options::set_value(&mut self.decorates, option)?,
            "decoration_priority" => options::set_value(&mut self.decoration_priority, option)?,
            "when" => self.when.push(option.value()?.parse()?),
            "start" => options::set_value(&mut self.start, option)?,
            "run" => options::set_value(&mut self.run, option)?,
            "entry" => self.read_entries(option.value()?)?,
            "shutdown" => options::set_value(&mut self.shutdown, option)?,
            "settings" => options::set(&mut self.settings, option, SettingsAttribute::parse(option)?)?,
            "crate" => options::set_value(&mut self.core_path, option)?,
            "split" => return Err(option.error("`split` is an option of a `#[di_core::factory]` that returns a tuple")),
            _ => return Err(options::unknown(name, option, options::ON_TYPE, (options::ON_FIELD, part))),
        }
        Ok(())
    }
}

/// Reads `name` or `name = false`.
fn flag(option: &ParseNestedMeta<'_>) -> Result<bool> {
    if option.input.peek(Token![=]) { Ok(option.value()?.parse::<LitBool>()?.value) } else { Ok(true) }
}

impl Parse for TagAttribute {
    fn parse(outer: ParseStream<'_>) -> Result<Self> {
        let input;
        syn::parenthesized!(input in outer);
        let mut tag = Self { name: input.parse()?, attributes: Vec::new() };
        while !input.is_empty() {
            input.parse::<Token![,]>()?;
            if input.is_empty() {
                break;
            }
            let key = Ident::parse_any(&input)?.unraw();
            if tag.attributes.iter().any(|(earlier, ..)| *earlier == key) {
                return Err(Error::new(key.span(), format!("the tag has `{key}` twice; remove one")));
            }
            input.parse::<Token![=]>()?;
            let literal: Lit = input.parse()?;
            let value = match &literal {
                Lit::Bool(flag) => TagValue::Bool(flag.value),
                Lit::Int(number) => TagValue::Int(number.base10_parse()?),
                Lit::Float(number) => TagValue::Float(number.base10_parse()?),
                Lit::Str(text) => TagValue::Text(text.value()),
                Lit::Char(character) => TagValue::Text(character.value().to_string()),
                _ => return Err(Error::new(literal.span(), "a tag's value is text, a number or a boolean")),
            };
            tag.attributes.push((key, value, literal.span()));
        }
        Ok(tag)
    }
}
