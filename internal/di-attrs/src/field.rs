use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, LitStr, Result, Token};

use crate::options;

/// The options of `#[di(…)]` on a field.
#[derive(Clone, Default)]
pub struct FieldAttribute {
    /// Where the value comes from. Without one, the field is autowired.
    pub source: Option<FieldSource>,
    /// `index_by = "key"`, which only goes with `tagged`.
    pub index_by: Option<LitStr>,
}

/// What fills a field.
#[derive(Clone)]
pub enum FieldSource {
    /// `service = "id"`
    Service(LitStr),
    /// `value = "text with %parameters%"`
    Value(LitStr),
    /// `tagged = "name"`
    Tagged(LitStr),
    /// `default` or `default = expr`
    Default(Option<Box<Expr>>),
    /// `assisted`, and its place
    Assisted(Span),
}

impl FieldAttribute {
    /// Reads a field's attributes.
    pub fn parse(attributes: &[Attribute]) -> Result<Self> {
        Self::read(attributes, false)
    }

    /// Reads the attributes of a factory's parameter.
    pub fn parse_parameter(attributes: &[Attribute]) -> Result<Self> {
        Self::read(attributes, true)
    }

    fn read(attributes: &[Attribute], is_parameter: bool) -> Result<Self> {
        let (part, whole) = if is_parameter { ("parameter", "factory") } else { ("field", "type") };
        let mut field = Self::default();
        options::each(attributes, |name, option| {
            let source = match name {
                "index_by" => return options::set_value(&mut field.index_by, option),
                "service" => FieldSource::Service(option.value()?.parse()?),
                "value" => FieldSource::Value(option.value()?.parse().map_err(|fault| {
                    let way = if is_parameter { "write it in the function's body" } else { "use `default = …`" };
                    Error::new(fault.span(), format!("`value` takes text in quotes; for a Rust expression, {way}"))
                })?),
                "tagged" => FieldSource::Tagged(option.value()?.parse()?),
                "assisted" => FieldSource::Assisted(option.path.span()),
                "default" if is_parameter => {
                    return Err(option.error("a parameter has no `default`; make the value in the function's body"));
                }
                "default" if option.input.peek(Token![=]) => FieldSource::Default(Some(option.value()?.parse()?)),
                "default" => FieldSource::Default(None),
                _ => return Err(options::unknown(name, option, options::ON_FIELD, (options::ON_TYPE, whole))),
            };
            match field.source.replace(source) {
                Some(_) => Err(option.error(format!(
                    "a {part} takes only one of `service`, `value`, `tagged`, `assisted` and `default`"
                ))),
                None => Ok(()),
            }
        })?;
        match (&field.index_by, &field.source) {
            (None, _) | (_, Some(FieldSource::Tagged(_))) => Ok(field),
            (Some(key), _) => Err(Error::new(key.span(), "`index_by` goes with `tagged = \"name\"`")),
        }
    }
}
