//! Which URI each prefix stands for, at the element being read.

use std::sync::Arc;

use crate::diagnostic::is_sign;
use crate::{Diagnostic, KeyMap, Origin, codes};

/// The empty prefix is the default namespace. The last binding of a prefix is in force.
pub struct Namespaces(KeyMap<String, Vec<Arc<str>>>);

impl Namespaces {
    pub fn new() -> Self {
        Self(KeyMap::from_iter([("xml".to_owned(), vec!["http://www.w3.org/XML/1998/namespace".into()])]))
    }

    /// The prefix that an attribute with this name declares.
    pub fn declared_by(attribute: &str) -> Option<&str> {
        if attribute == "xmlns" { Some("") } else { attribute.strip_prefix("xmlns:") }
    }

    pub fn bind(&mut self, prefix: &str, uri: &str) {
        self.0.entry(prefix.to_owned()).or_default().push(uri.into());
    }

    pub fn unbind(&mut self, prefix: &str) {
        self.0.get_mut(prefix).and_then(Vec::pop);
    }

    pub fn default(&self) -> Option<Arc<str>> {
        self.uri("")
    }

    /// The URI of a name's prefix, if it has one, and the rest of the name.
    pub fn split(&self, name: &str, origin: &Origin) -> Result<(Option<Arc<str>>, String), Diagnostic> {
        let Some((prefix, local)) = name.split_once(':') else { return Ok((None, name.to_owned())) };
        let uri = self.uri(prefix).ok_or_else(|| {
            Diagnostic::error(codes::SYNTAX, format!("the prefix `{prefix}` is not declared"))
                .harmless_if(is_sign(prefix))
                .at(origin, "")
                .help(format!("add `xmlns:{prefix}=\"…\"` to the root element, or remove the prefix"))
        })?;
        Ok((Some(uri), local.to_owned()))
    }

    fn uri(&self, prefix: &str) -> Option<Arc<str>> {
        self.0.get(prefix)?.last().filter(|uri| !uri.is_empty()).cloned()
    }
}
