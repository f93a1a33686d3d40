use di_source::{CollectVec, Diagnostic, DiagnosticExt, Error, Origin, PushAll};
use serde::de::DeserializeOwned;

use super::{Kind, Value};
use crate::model::codes;
use crate::model::text::{Id, Written};

/// A mark on a service, with attributes, by which collections and passes find it.
#[derive(Clone, Debug)]
pub struct Tag {
    pub(crate) name: Written,
    pub(crate) attributes: Vec<(String, Value)>,
}

impl Tag {
    /// A tag without attributes.
    #[track_caller]
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: Written::by_caller(name), attributes: Vec::new() }
    }

    /// This tag with an attribute set.
    #[must_use]
    #[track_caller]
    pub fn with(mut self, key: impl Into<String>, value: impl Into<Value>) -> Self {
        self.set(key, value);
        self
    }

    /// This tag with another [`origin`](Self::origin), such as the impl that a pass has made it for.
    #[must_use]
    pub fn at(mut self, origin: &Origin) -> Self {
        self.name.origin = origin.clone();
        self
    }

    /// Sets an attribute.
    #[track_caller]
    pub fn set(&mut self, key: impl Into<String>, value: impl Into<Value>) -> &mut Self {
        let key = key.into();
        self.attributes.retain(|(known, _)| *known != key);
        self.attributes.push((key, value.into().placed(&Origin::caller())));
        self
    }

    /// The tag's name.
    pub fn name(&self) -> &str {
        &self.name.text
    }

    /// Where it was written.
    pub fn origin(&self) -> &Origin {
        &self.name.origin
    }

    /// One attribute.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.attributes().find(|(known, _)| *known == key).map(|(_, value)| value)
    }

    /// All attributes, in order.
    pub fn attributes(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> {
        self.attributes.iter().map(|(key, value)| (key.as_str(), value))
    }

    pub(crate) fn fill_from(&mut self, other: &Self) {
        let missing = other.attributes.iter().filter(|(key, _)| self.get(key).is_none()).cloned().collect_vec();
        self.attributes.push_all(missing);
    }

    /// Its `priority`, or 0.
    ///
    /// # Errors
    ///
    /// That is no whole number.
    pub fn priority(&self) -> Result<i64, Diagnostic> {
        let Some(value) = self.get("priority") else { return Ok(0) };
        let priority = match &value.kind {
            Kind::Int(number) => i64::try_from(*number).ok(),
            Kind::Text(text) => text.parse().ok(),
            Kind::Null | Kind::Invalid(_) => Some(0),
            Kind::Deferred(fault) => return Err(fault.clone()),
            _ => None,
        };
        priority.ok_or_else(|| {
            Diagnostic::error(
                codes::TAG_ATTRIBUTE,
                format!("the priority of a `{}` tag is {}", self.name(), value.describe()),
            )
            .at(&value.origin, "not a whole number")
            .help("use a whole number; the highest comes first, and the default is 0")
        })
    }
}

impl<T: Into<String>> From<T> for Tag {
    #[track_caller]
    fn from(name: T) -> Self {
        Self::new(name)
    }
}

/// One tag on one service, as [`find_tagged`](crate::ContainerBuilder::find_tagged) found it.
#[derive(Clone, Debug)]
pub struct Tagged {
    pub(crate) id: Id,
    pub(crate) stands_for: Id,
    pub(crate) tag: Tag,
    pub(crate) faults: Vec<Diagnostic>,
}

impl Tagged {
    /// The service's id.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The id by which a collection knows the service. For a decorator, that is the id of what it decorates.
    pub fn stands_for(&self) -> &str {
        &self.stands_for
    }

    /// The tag, with the parameters in its attributes filled in.
    pub fn tag(&self) -> &Tag {
        &self.tag
    }

    /// Where the tag was written.
    pub fn origin(&self) -> &Origin {
        self.tag.origin()
    }

    /// The tag's `priority`, or 0.
    pub fn priority(&self) -> i64 {
        self.tag.priority().unwrap_or(0)
    }

    /// An attribute, as any type that implements `Deserialize`. Ask for an `Option` if it may be left out.
    ///
    /// # Errors
    ///
    /// It is missing or doesn't fit. The error points at the tag.
    pub fn attribute<T: DeserializeOwned>(&self, key: &str) -> Result<T, Error> {
        let (name, id) = (self.tag.name(), &self.id);
        let Some(value) = self.tag.get(key) else {
            return Value::null().deserialize_into().map_err(|_| {
                let near = di_source::nearest(key, self.tag.attributes().map(|(key, _)| key));
                let fault = Diagnostic::error(
                    codes::TAG_ATTRIBUTE,
                    format!("the `{name}` tag of `{id}` has no attribute `{key}`"),
                )
                .at(self.origin(), format!("this tag needs `{key}`"));
                Error::from(match near {
                    Some(near) => fault.help(format!("it has `{near}`; did you mean `{key}`?")).replacing(near, key),
                    None => fault.help(format!("add `{key}` to the tag")),
                })
            });
        };
        match &value.kind {
            Kind::Invalid(_) => return Err(self.faults.iter().cloned().collect()),
            Kind::Deferred(fault) => return Err(fault.clone().into()),
            _ => {}
        }
        value.to_config().deserialize_into().or_else(|fault| {
            // `alias: 404` is fine where text is wanted.
            value.scalar_text().and_then(|text| Value::from(text).deserialize_into().ok()).ok_or_else(|| {
                Diagnostic::error(
                    codes::TAG_ATTRIBUTE,
                    format!("the attribute `{key}` of the `{name}` tag of `{id}` does not fit"),
                )
                .at(&value.origin, fault.message())
                .help(format!("give a value that fits `{}`", std::any::type_name::<T>()))
                .into()
            })
        })
    }
}
