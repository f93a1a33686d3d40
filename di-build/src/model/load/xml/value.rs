//! The service format in XML: `<argument>`, and `<parameter>`, `<property>`, `<bind>` and `<case>`, which are like it.

use di_source::{CollectVec, Diagnostic, Element, KeyMap, xml_scalar};

use super::Seen;
use super::shape::{children, choice, content, exclusions, flag, only_with_text, optional, required};
use crate::model::codes;
use crate::model::definition::{Arguments, Collection, IfAbsent, Key, Kind, TagQuery, Value};
use crate::model::load::{Loader, Read, forms, plain};
use crate::model::text::{Template, Written};

pub const ATTRIBUTES: &[&str] = &[
    "type",
    "id",
    "key",
    "name",
    "index",
    "on-invalid",
    "trim",
    "tag",
    "index-by",
    "exclude",
    "exclude-self",
    "default-index-method",
    "default-priority-method",
];

pub const IF_ABSENT: &[(&str, IfAbsent)] = &[
    ("exception", IfAbsent::Fail),
    ("ignore", IfAbsent::Skip),
    ("null", IfAbsent::Null),
    ("ignore_uninitialized", IfAbsent::SkipUnbuilt),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    String,
    Binary,
    Constant,
    Expression,
    Abstract,
    Assisted,
    Collection,
    Service,
    ServiceClosure,
    PhpClosure,
    Iterator,
    Locator,
    TaggedIterator,
    TaggedLocator,
}

pub const TYPES: &[(&str, Type)] = &[
    ("string", Type::String),
    ("binary", Type::Binary),
    ("constant", Type::Constant),
    ("expression", Type::Expression),
    ("abstract", Type::Abstract),
    ("assisted", Type::Assisted),
    ("collection", Type::Collection),
    ("service", Type::Service),
    ("service_closure", Type::ServiceClosure),
    ("closure", Type::PhpClosure),
    ("iterator", Type::Iterator),
    ("service_locator", Type::Locator),
    ("tagged", Type::TaggedIterator),
    ("tagged_iterator", Type::TaggedIterator),
    ("tagged_locator", Type::TaggedLocator),
];

impl Loader<'_> {
    /// On a child definition, `index` replaces an argument of the parent.
    pub(super) fn xml_arguments(&mut self, owner: &Element, is_child: bool) -> Read<Arguments> {
        let mut arguments = Arguments::default();
        for (key, value) in self.xml_entries(owner, "argument", if is_child { "index_" } else { "" }) {
            arguments.append(Key::parse(&key.text), &key.origin, value);
        }
        Ok(arguments)
    }

    /// The children with this name, each of which needs a key.
    pub(super) fn xml_named_values(&mut self, owner: &Element, name: &str) -> Read<Vec<(Written, Value)>> {
        for element in children(owner, name).filter(|element| key_of(element, "").is_none()) {
            required(element, if name == "property" { "name" } else { "key" })?;
        }
        Ok(self.xml_entries(owner, name, ""))
    }

    /// One without a key gets the number after the highest so far.
    fn xml_entries(&mut self, owner: &Element, name: &str, index_prefix: &str) -> Vec<(Written, Value)> {
        let (mut entries, mut seen, mut next) = (KeyMap::new(), Seen::default(), 0_usize);
        for element in children(owner, name) {
            let key = key_of(element, index_prefix).unwrap_or_else(|| Written::new(next.to_string(), element.origin()));
            let number = key.text.parse().ok().filter(|number: &usize| number.to_string() == key.text);
            next = number.map_or(next, |number| next.max(number.saturating_add(1)));
            self.diagnostics.add_all(seen.repeat("key", &key));
            let value = self.xml_value(element).unwrap_or_else(|fault| {
                Value::new(Kind::Invalid(self.diagnostics.error(fault).into()), element.origin())
            });
            entries.insert(key.text.clone(), (key, value));
        }
        entries.into_values().collect_vec()
    }

    pub(super) fn xml_value(&mut self, element: &Element) -> Read<Value> {
        let ty = choice(element, "type", TYPES)?;
        self.check_content(element, ty)?;
        let (origin, text_origin) = (element.origin(), element.text_origin());
        let text = if flag(element, "trim")? == Some(true) { element.text().trim_ascii() } else { element.text() };
        let trimmed = || text.trim_ascii().to_owned();
        Ok(match ty {
            None => plain(&xml_scalar(text, text_origin)),
            Some(Type::String) => Value::new(Kind::Text(text.into()), text_origin),
            Some(Type::Binary) => Value::new(forms::binary(text, text_origin)?, text_origin),
            Some(Type::Constant) => Value::new(Kind::Constant(trimmed()), text_origin),
            Some(Type::Expression) => Value::new(Kind::Expression { code: trimmed(), holes: None }, text_origin),
            Some(Type::Abstract) => Value::new(Kind::Abstract(text.to_owned()), origin),
            Some(Type::Assisted) => Value::new(Kind::Assisted, origin),
            Some(Type::Service) => self.xml_reference(element)?,
            Some(Type::ServiceClosure) => Value::new(Kind::Closure(Box::new(self.xml_reference(element)?)), origin),
            Some(Type::PhpClosure) => Value::new(Kind::Deferred(forms::closure(origin)), origin),
            Some(Type::Collection) => {
                let (entries, is_keyed) = self.xml_items(element);
                Value::new(if is_keyed { Kind::Map(entries) } else { Kind::List(values(entries)) }, origin)
            }
            Some(ty @ (Type::Iterator | Type::Locator)) => {
                let (is_locator, (entries, is_keyed)) = (ty == Type::Locator, self.xml_items(element));
                let collection = match is_keyed {
                    true => Collection::new(entries, is_keyed, is_locator),
                    false => Collection::of_list(values(entries), is_locator),
                };
                Value::new(Kind::Collection(collection), origin)
            }
            Some(Type::TaggedIterator) => Value::new(Kind::Tagged(Box::new(tag_query(element)?)), origin),
            Some(Type::TaggedLocator) => Value::new(Kind::Tagged(Box::new(tag_query(element)?.for_locator())), origin),
        })
    }

    /// A forgotten `type` is the usual mistake, and would silently make the value empty text.
    fn check_content(&mut self, element: &Element, ty: Option<Type>) -> Read<()> {
        let name = element.name();
        let item = if name == "case" { "argument" } else { name };
        let allowed: &[&str] = match ty {
            Some(Type::Collection | Type::Iterator | Type::Locator) => &[item],
            Some(Type::Service | Type::ServiceClosure) => &["service"],
            Some(Type::PhpClosure) => &[item, "service"],
            Some(Type::TaggedIterator | Type::TaggedLocator) => &["exclude"],
            _ => &[],
        };
        if let Some(child) = element.children().first().filter(|_| ty.is_none()) {
            let needed = if child.name() == "service" { "service" } else { "collection" };
            return Err(Diagnostic::error(codes::WRONG_SHAPE, format!("this `<{name}>` has elements but no `type`"))
                .at(element.origin(), "")
                .help(format!("add `type=\"{needed}\"`, or write `&lt;` for a `<` in text")));
        }
        only_with_text(element, ATTRIBUTES, allowed)?;

        let is_reference = matches!(ty, Some(Type::Service | Type::ServiceClosure | Type::PhpClosure));
        if let Some(id) = element.attribute("id").filter(|_| !is_reference) {
            self.diagnostics.add(forms::no_effect("`id`", id.origin(), "to pass the service, use `type=\"service\"`"));
        }
        if let Some(text) = content(element).filter(|_| !allowed.is_empty() || ty == Some(Type::Assisted)) {
            self.diagnostics.add(forms::no_effect("this text", &text.origin, "remove it, or change the `type`"));
        }
        Ok(())
    }

    fn xml_reference(&mut self, element: &Element) -> Read<Value> {
        if optional(element, "id").is_none()
            && let Some(inline) = self.xml_inline(element)?
        {
            return Ok(inline);
        }
        let id = required(element, "id")?;
        let if_absent = choice(element, "on-invalid", IF_ABSENT)?.unwrap_or(IfAbsent::Fail);
        Ok(Value::new(Kind::Reference(id.text.into(), if_absent), &id.origin))
    }

    /// The items, and whether any has a key, which makes them a map.
    fn xml_items(&mut self, element: &Element) -> (Vec<(Written<Template>, Value)>, bool) {
        let item = element.children().first().map_or("", Element::name);
        let entries = self.xml_entries(element, item, "").into_iter().map(|(key, value)| (key.parsed(), value));
        (entries.collect_vec(), element.children().iter().any(|item| key_of(item, "").is_some()))
    }
}

fn values(entries: Vec<(Written<Template>, Value)>) -> Vec<Value> {
    entries.into_iter().map(|(_, value)| value).collect_vec()
}

fn key_of(element: &Element, index_prefix: &str) -> Option<Written> {
    let mut keys = [("index", index_prefix), ("name", ""), ("key", "")].into_iter();
    keys.find_map(|(name, prefix)| {
        let key = element.attribute(name)?;
        Some(Written::new(format!("{prefix}{}", key.text()), key.text_origin()))
    })
}

fn tag_query(element: &Element) -> Read<TagQuery> {
    let mut methods = ["default-index-method", "default-priority-method"].into_iter();
    Ok(TagQuery {
        exclude: exclusions(element).into_iter().map(|id| id.text.into()).collect_vec(),
        exclude_self: flag(element, "exclude-self")? != Some(false),
        php_form: methods.find_map(|name| Some(forms::default_method(name, element.attribute(name)?.origin()))),
        ..TagQuery::new(required(element, "tag")?.text, optional(element, "index-by").map(|key| key.text))
    })
}
