use std::sync::Arc;

use di_source::{CollectVec, Diagnostic, Error, Origin, OriginExt};
use serde::de::DeserializeOwned;

use super::Tagged;
use crate::model::fault::Fault;
use crate::model::text::{Id, Template, Written};

/// An argument, a parameter or a tag's attribute.
///
/// Numbers, `bool`, text, [`Reference`]s, and `Option`s, `Vec`s and arrays of those convert to it. Text is read as in
/// a service file: `%name%` is a parameter, and `%%` a percent sign. [`Value::text`] takes text as it stands.
#[derive(Clone, Debug)]
pub struct Value {
    pub(crate) kind: Kind,
    pub(crate) origin: Origin,
    /// The `%name%` through which a parameter's value came here.
    pub(crate) used_at: Option<Origin>,
    /// The parameter that this is the whole value of.
    pub(crate) parameter: Option<Arc<str>>,
    /// It is null because an optional reference found no service.
    pub(crate) is_absent_service: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Null,
    Bool(bool),
    Int(i128),
    Float(f64),
    Text(Template),
    List(Vec<Value>),
    Map(Vec<(Written<Template>, Value)>),
    Reference(Id, IfAbsent),
    Tagged(Box<TagQuery>),
    Collection(Collection),
    /// `!service_closure`
    Closure(Box<Value>),
    /// `!abstract`, with its explanation.
    Abstract(String),
    /// `!assisted`
    Assisted,
    /// `!const`
    Constant(String),
    /// `@=`. Once it is parsed, `holes` has the services and parameters that it names, in order.
    Expression {
        code: String,
        holes: Option<Vec<Value>>,
    },
    /// A fault that counts only if the service turns out to be used.
    Deferred(Diagnostic),
    /// What is left of a value that couldn't be read or resolved.
    Invalid(Fault),
}

impl Kind {
    pub fn map(entries: Vec<(Written, Value)>) -> Self {
        Self::Map(entries.into_iter().map(|(key, value)| (key.parsed(), value)).collect_vec())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum IfAbsent {
    Fail,
    Null,
    /// Leave out the item or the call, or else pass null.
    Skip,
    /// `@!id`
    SkipUnbuilt,
}

#[derive(Clone, Debug)]
pub(crate) struct TagQuery {
    pub tag: String,
    pub index_by: Option<String>,
    pub exclude: Vec<Id>,
    pub exclude_self: bool,
    pub is_locator: bool,
    /// An option that only PHP can follow.
    pub php_form: Option<Diagnostic>,
}

impl TagQuery {
    pub fn new(tag: String, index_by: Option<String>) -> Self {
        Self { tag, index_by, exclude: Vec::new(), exclude_self: true, is_locator: false, php_form: None }
    }

    /// A locator always has keys. Their attribute is by default the last part of the tag: `format` for `app.format`.
    pub fn for_locator(self) -> Self {
        let index_by = self.index_by.or_else(|| self.tag.rsplit('.').next().map(str::to_owned));
        Self { index_by, is_locator: true, ..self }
    }
}

/// Services that suit a list, a map or a locator alike.
#[derive(Clone, Debug)]
pub(crate) struct Collection {
    pub entries: Vec<(Written<Template>, Value)>,
    /// Whether the keys were asked for. Otherwise they are ids or positions.
    pub is_keyed: bool,
    pub is_locator: bool,
    /// The `!tagged_…` that it was.
    pub query: Option<Box<TagQuery>>,
    /// If autowiring has gathered it, the trait that its services implement.
    pub of_trait: Option<String>,
}

impl Collection {
    pub fn new(entries: Vec<(Written<Template>, Value)>, is_keyed: bool, is_locator: bool) -> Self {
        Self { entries, is_keyed, is_locator, query: None, of_trait: None }
    }

    /// The services of a list, a map or another collection.
    pub fn of(services: Kind, is_locator: bool) -> Option<Self> {
        match services {
            Kind::Map(entries) => Some(Self::new(entries, true, is_locator)),
            Kind::List(items) => Some(Self::of_list(items, is_locator)),
            Kind::Collection(collection) => Some(Self { is_locator, ..collection }),
            _ => None,
        }
    }

    pub fn of_list(items: Vec<Value>, is_locator: bool) -> Self {
        let entries = items.into_iter().enumerate().map(|(position, item)| {
            let key = item.as_reference().map_or_else(|| position.to_string(), str::to_owned);
            (Written::new(key, &item.origin), item)
        });
        Self::new(entries.collect_vec(), false, is_locator)
    }
}

/// Refers to a service by its id, like `@id` in a file.
#[derive(Clone, Debug)]
pub struct Reference(pub(super) Value);

impl Reference {
    /// A service that must exist.
    #[track_caller]
    pub fn new(id: impl Into<String>) -> Self {
        Self(Value::reference(id.into(), &Origin::caller()))
    }

    /// A service that may be absent, like `@?id`.
    #[track_caller]
    pub fn optional(id: impl Into<String>) -> Self {
        Self(Value::new(Kind::Reference(Id::parse(id.into()), IfAbsent::Skip), &Origin::caller()))
    }

    /// Has errors about it point here, and not at the pass that made it.
    #[must_use]
    pub fn at(mut self, origin: &Origin) -> Self {
        self.0.origin = origin.clone();
        self
    }
}

impl Value {
    pub(crate) fn new(kind: Kind, origin: &Origin) -> Self {
        Self { kind, origin: origin.clone(), used_at: None, parameter: None, is_absent_service: false }
    }

    pub(crate) fn reference(id: impl Into<Id>, origin: &Origin) -> Self {
        Self::new(Kind::Reference(id.into(), IfAbsent::Fail), origin)
    }

    /// Text in the notation of service files.
    pub(crate) fn of_text(written: Written) -> Self {
        Self::new(Kind::Text(written.text.into()), &written.origin)
    }

    pub(super) fn unplaced(kind: Kind) -> Self {
        Self::new(kind, &Origin::default())
    }

    /// Null, which is `None` for an `Option`.
    pub fn null() -> Self {
        Self::unplaced(Kind::Null)
    }

    /// Text in which `%` has no meaning.
    pub fn text(text: &str) -> Self {
        Self::unplaced(Kind::Text(Template::verbatim(text)))
    }

    /// A map. It fits a `HashMap`, a `BTreeMap`, a struct, or with references a `Locator`.
    pub fn map<K: Into<String>, V: Into<Self>>(entries: impl IntoIterator<Item = (K, V)>) -> Self {
        let entries =
            entries.into_iter().map(|(key, value)| (Written::new(key.into(), &Origin::default()), value.into()));
        Self::unplaced(Kind::Map(entries.collect_vec()))
    }

    /// The services with a tag, like `!tagged_iterator`. `index_by` names the attribute that holds their keys.
    pub fn tagged(tag: impl Into<String>, index_by: Option<&str>) -> Self {
        Self::unplaced(Kind::Tagged(Box::new(TagQuery::new(tag.into(), index_by.map(str::to_owned)))))
    }

    /// An argument that the caller gives, like `!assisted`. The service is then not shared.
    pub fn assisted() -> Self {
        Self::unplaced(Kind::Assisted)
    }

    /// A Rust constant or variant, like `!const`.
    pub fn constant(path: impl Into<String>) -> Self {
        Self::unplaced(Kind::Constant(path.into()))
    }

    /// A Rust expression, like `@=`.
    pub fn expression(code: impl Into<String>) -> Self {
        Self::unplaced(Kind::Expression { code: code.into(), holes: None })
    }

    /// If this is a [tagged collection](super::ValueKind::Tagged), gives it its services, each with its key.
    pub fn set_members(&mut self, members: &[(String, &Tagged)]) {
        let Kind::Tagged(query) = &self.kind else { return };
        let mut entries = Vec::new();
        for (key, member) in members {
            let service = Self { used_at: Some(self.origin.clone()), ..Self::reference(&member.id, member.origin()) };
            entries.push((Written::new(key.as_str(), member.origin()), service));
        }
        let (is_keyed, is_locator) = (query.index_by.is_some(), query.is_locator);
        self.kind = Kind::Collection(Collection {
            query: Some(query.clone()),
            ..Collection::new(entries, is_keyed, is_locator)
        });
    }

    /// What it asks for, if it is a tagged collection, with or without its members.
    pub(crate) fn query(&self) -> Option<&TagQuery> {
        match &self.kind {
            Kind::Tagged(query) => Some(query),
            Kind::Collection(collection) => collection.query.as_deref(),
            _ => None,
        }
    }

    /// The trait, if it is a collection that autowiring has gathered.
    pub(crate) fn collected_trait(&self) -> Option<&str> {
        if let Kind::Collection(collection) = &self.kind { collection.of_trait.as_deref() } else { None }
    }

    /// Where it was written.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The id, if this is a reference.
    pub fn as_reference(&self) -> Option<&str> {
        self.target().map(Id::as_str)
    }

    pub(crate) fn target(&self) -> Option<&Id> {
        if let Kind::Reference(id, _) = &self.kind { Some(id) } else { None }
    }

    pub(crate) fn template(&self) -> Option<&Template> {
        if let Kind::Text(template) = &self.kind { Some(template) } else { None }
    }

    /// The text, or a number or a boolean as its author spelt it, if that is known at build time.
    pub(crate) fn literal(&self) -> Option<String> {
        match self.template() {
            Some(template) => template.literal().map(str::to_owned),
            None => self.scalar_text(),
        }
    }

    /// The text as written, if this is text.
    pub fn as_str(&self) -> Option<&str> {
        self.template().map(Template::as_str)
    }

    /// Converts plain data to any type that implements `Deserialize`.
    ///
    /// # Errors
    ///
    /// It doesn't fit the type, or holds a service. The error points at the value.
    pub fn deserialize_into<T: DeserializeOwned>(&self) -> Result<T, Error> {
        Ok(self.to_config().deserialize_into()?)
    }

    pub(crate) fn to_config(&self) -> di_source::Value {
        use di_source::Kind as Plain;
        let kind = match &self.kind {
            Kind::Null => Plain::Null,
            Kind::Bool(flag) => Plain::Bool(*flag),
            Kind::Int(number) => Plain::Int(*number),
            Kind::Float(number) => Plain::Float(*number),
            Kind::Text(text) => Plain::String(text.to_string()),
            Kind::List(items) => Plain::List(items.iter().map(Self::to_config).collect_vec()),
            Kind::Map(entries) => {
                Plain::Map(entries.iter().fold(di_source::Map::default(), |mut map, (key, value)| {
                    map.insert(key.text.as_str(), key.origin.clone(), value.to_config());
                    map
                }))
            }
            _ => Plain::Tagged("service".to_owned(), Box::new(Self::null().to_config())),
        };
        di_source::Value::new(kind, self.origin.clone())
    }

    /// Gives each part that has no origin yet this one.
    pub(crate) fn placed(mut self, origin: &Origin) -> Self {
        self.walk_mut(&mut |value| {
            if value.origin.file().is_none() {
                value.origin = origin.clone();
            }
            if let Kind::Map(entries) = &mut value.kind {
                let unplaced = entries.iter_mut().filter(|(key, _)| key.origin.file().is_none());
                unplaced.for_each(|(key, _)| key.origin = origin.clone());
            }
        });
        self
    }

    /// A number or a boolean as its author spelt it, so that `1.10` doesn't become `1.1` where text is wanted.
    pub(crate) fn scalar_text(&self) -> Option<String> {
        let plain = match self.kind {
            Kind::Bool(flag) => flag.to_string(),
            Kind::Int(number) => number.to_string(),
            Kind::Float(number) => number.to_string(),
            _ => return None,
        };
        // XML may spell it with entities or break it up with a comment.
        let written = self.origin.span().map(|(source, range)| &source.text()[range]);
        Some(written.filter(|text| !text.contains(['&', '<'])).map_or(plain, str::to_owned))
    }

    /// What this is, in words for a message.
    pub(crate) fn describe(&self) -> String {
        const LONGEST_QUOTED: usize = 60;
        match &self.kind {
            Kind::Null => "null".to_owned(),
            Kind::Text(text) if text.as_setting().is_some() => format!("`{text}`"),
            _ if self.origin.holds_secret() && self.parts().is_empty() => "a secret".to_owned(),
            Kind::Bool(_) | Kind::Int(_) | Kind::Float(_) => format!("`{}`", self.scalar_text().unwrap_or_default()),
            Kind::Text(text) if text.len() <= LONGEST_QUOTED => format!("the text {text:?}"),
            Kind::Text(_) => "text".to_owned(),
            Kind::List(_) => "a list".to_owned(),
            Kind::Map(_) => "a map".to_owned(),
            Kind::Reference(id, _) => format!("the service `{id}`"),
            Kind::Collection(Collection { is_locator: true, .. }) => "a locator".to_owned(),
            Kind::Tagged(_) | Kind::Collection(_) => "a collection of services".to_owned(),
            Kind::Closure(_) => "a `!service_closure`".to_owned(),
            Kind::Assisted => "an argument from its caller".to_owned(),
            Kind::Constant(path) => format!("the constant `{path}`"),
            Kind::Expression { .. } => "an expression".to_owned(),
            Kind::Abstract(_) | Kind::Deferred(_) | Kind::Invalid(_) => "an unfinished value".to_owned(),
        }
    }
}
