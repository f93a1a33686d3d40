//! XML as a tree of elements that remember where they were written. Nothing outside this module knows the parser.

mod namespaces;
mod reader;
pub(crate) mod scalar;
mod settings;

use std::sync::Arc;

use crate::{Error, Origin, Source, Value};

/// An XML element, with its attributes, its child elements and its text.
///
/// ```
/// use di_config::{Element, Kind, Source};
///
/// let root = Element::from_xml(&Source::new("app.xml", "<app name='A &amp; B'>\n<port>80</port></app>"))?;
/// assert_eq!(root.attribute("name").map(|name| name.text()), Some("A & B"));
///
/// let port = root.children()[0].value();
/// assert_eq!(*port.kind(), Kind::Int(80));
/// assert_eq!(port.origin().to_string(), "app.xml:2:7");
/// # Ok::<(), di_config::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Element {
    name: String,
    namespace: Option<Arc<str>>,
    origin: Origin,
    attributes: Vec<Attribute>,
    children: Vec<Element>,
    text: String,
    text_origin: Origin,
}

/// An attribute of an [`Element`].
#[derive(Clone, Debug)]
pub struct Attribute {
    name: String,
    namespace: Option<Arc<str>>,
    origin: Origin,
    text: String,
    text_origin: Origin,
}

impl Element {
    /// Reads an XML document, and returns its root. It never loads a DTD or an external entity.
    ///
    /// # Errors
    ///
    /// The text isn't well-formed, has a `DOCTYPE`, or passes a limit on nesting or size.
    pub fn from_xml(source: &Source) -> Result<Self, Error> {
        Ok(reader::read(&source.read_as_xml())?)
    }

    /// Its name, without a prefix.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The URI of its namespace.
    pub fn namespace(&self) -> Option<&str> {
        self.namespace.as_deref()
    }

    /// Where its start tag was written.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// Its attributes in the order written, without the `xmlns` ones.
    pub fn attributes(&self) -> &[Attribute] {
        &self.attributes
    }

    /// The attribute that has this name and no prefix.
    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name && attribute.namespace.is_none())
    }

    /// The elements directly inside it, in order.
    pub fn children(&self) -> &[Self] {
        &self.children
    }

    /// All text directly inside it, untrimmed, with entities and CDATA sections resolved.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where its text was written, or else its start tag.
    pub fn text_origin(&self) -> &Origin {
        &self.text_origin
    }

    /// Its text as null, a boolean or a number if it is spelt like one, and otherwise as text.
    pub fn value(&self) -> Value {
        scalar::typed(&self.text, &self.text_origin)
    }
}

impl Attribute {
    /// Its name, without a prefix.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The URI of its namespace, if it has a prefix.
    pub fn namespace(&self) -> Option<&str> {
        self.namespace.as_deref()
    }

    /// Where its name was written.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// What stands between its quotes, with entities resolved.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where its text was written.
    pub fn text_origin(&self) -> &Origin {
        &self.text_origin
    }

    /// Its text, typed like [`Element::value`].
    pub fn value(&self) -> Value {
        scalar::typed(&self.text, &self.text_origin)
    }
}
