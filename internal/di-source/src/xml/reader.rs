//! Builds elements from the XML parser's events, and makes the checks that the parser leaves out.

use std::ops::Range;

use quick_xml::XmlVersion;
use quick_xml::errors::{Error as ParseError, IllFormedError};
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::attributes::AttrError;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::namespaces::Namespaces;
use super::{Attribute, Element};
use crate::diagnostic::is_sign;
use crate::limits::{self, Marks};
use crate::{Diagnostic, KeyMap, Origin, Source, codes};

const ESCAPES: &str = "write `&amp;` for `&` and `&lt;` for `<`";

pub fn read(source: &Source) -> Result<Element, Diagnostic> {
    limits::check_entries(source, Marks::Xml)?;
    let mut parser = quick_xml::Reader::from_str(source.text());
    // We match the tags ourselves, to show both.
    parser.config_mut().check_end_names = false;
    parser.config_mut().allow_unmatched_ends = true;
    let mut reader = Reader { source, open: Vec::new(), namespaces: Namespaces::new(), root: None };
    loop {
        let start = parser.buffer_position() as usize;
        match parser.read_event() {
            Ok(Event::Eof) => return reader.finish(),
            Ok(event) => reader.take(event, start..parser.buffer_position() as usize)?,
            Err(error) => {
                let at = parser.error_position() as usize;
                return Err(malformed(&error, &source.origin(at..at + 1)));
            }
        }
    }
}

struct Reader<'a> {
    source: &'a Source,
    open: Vec<Open>,
    namespaces: Namespaces,
    root: Option<Element>,
}

struct Open {
    element: Element,
    /// The name as written, with its prefix.
    tag: String,
    declared_prefixes: Vec<String>,
    /// From the first to the last text that isn't blank.
    text: Option<Range<usize>>,
}

impl Reader<'_> {
    fn take(&mut self, event: Event<'_>, range: Range<usize>) -> Result<(), Diagnostic> {
        let origin = self.source.origin(range.clone());
        match event {
            Event::Start(tag) => self.begin(&tag, origin),
            Event::Empty(tag) => self.begin(&tag, origin).map(|()| self.close()),
            Event::End(tag) => self.end(tag.name().as_ref(), &origin),
            Event::Text(text) => self.append(&text.xml10_content(), range),
            Event::CData(text) => self.append(&text.xml10_content(), range),
            // The parser ends a text at each entity.
            Event::GeneralRef(name) => self.append(&entity(&name, &origin)?, range),
            Event::DocType(_) => Err(Diagnostic::harmless_syntax_error("a DOCTYPE is not allowed")
                .at(&origin, "no DTD or entity is ever loaded")
                .harmless_help("remove it, and write out the text of its entities")),
            Event::Decl(_) | Event::PI(_) | Event::Comment(_) | Event::Eof => Ok(()),
        }
    }

    fn begin(&mut self, start: &BytesStart<'_>, origin: Origin) -> Result<(), Diagnostic> {
        limits::check_depth(self.open.len() + 1, &origin)?;
        let tag: &str = start.name().0;
        check_name(tag, &origin)?;
        if let Some(root) = &self.root {
            return Err(Diagnostic::harmless_syntax_error("the file has more than one root element")
                .at(&origin, "the second starts here")
                .also(&root.origin, "the first")
                .harmless_help("move it into the first"));
        }

        let (mut attributes, mut declared_prefixes) = (self.attributes(start, &origin)?, Vec::new());
        attributes.retain(|attribute| {
            let Some(prefix) = Namespaces::declared_by(&attribute.name) else { return true };
            self.namespaces.bind(prefix, &attribute.text);
            declared_prefixes.push(prefix.to_owned());
            false
        });
        for attribute in &mut attributes {
            (attribute.namespace, attribute.name) = self.namespaces.split(&attribute.name, &attribute.origin)?;
        }
        let (namespace, name) = self.namespaces.split(tag, &origin)?;
        let element = Element {
            name,
            namespace: namespace.or_else(|| self.namespaces.default()),
            text_origin: origin.clone(),
            origin,
            attributes,
            children: Vec::new(),
            text: String::new(),
        };
        self.open.push(Open { element, tag: tag.to_owned(), declared_prefixes, text: None });
        Ok(())
    }

    /// The attributes under their names as written.
    fn attributes(&self, start: &BytesStart<'_>, tag_origin: &Origin) -> Result<Vec<Attribute>, Diagnostic> {
        let (mut attributes, mut seen) = (Vec::new(), KeyMap::new());
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| malformed_attribute(&error, tag_origin))?;
            let name: &str = attribute.key.0;
            let (origin, text_origin) = (self.origin_of(name), self.origin_of(&attribute.value));
            check_name(name, &origin)?;
            if let Some(first) = seen.insert(name, origin.clone()) {
                return Err(Diagnostic::error(codes::DUPLICATE_KEY, format!("the attribute `{name}` is given twice"))
                    .at(&origin, "given again here")
                    .also(&first, "first given here")
                    .help("remove one of them"));
            }
            if attribute.value.contains('<') {
                return Err(Diagnostic::harmless_syntax_error("XML does not allow `<` in an attribute")
                    .at(&text_origin.narrow("<"), "")
                    .help(format!("write it as `{name}=\"{}\"`", attribute.value.replace('<', "&lt;"))));
            }
            let text = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|_| {
                Diagnostic::error(codes::SYNTAX, format!("an `&` in `{name}` starts no known entity"))
                    .harmless_if(is_sign(name))
                    .at(&text_origin, "")
                    .help(ESCAPES)
            })?;
            attributes.push(Attribute {
                name: name.to_owned(),
                namespace: None,
                origin,
                text: text.into(),
                text_origin,
            });
        }
        attributes.shrink_to_fit();
        Ok(attributes)
    }

    /// The parser lends slices of the source, so their address gives their place.
    fn origin_of(&self, slice: &str) -> Origin {
        let start = slice.as_ptr().addr().saturating_sub(self.source.text().as_ptr().addr());
        self.source.origin(start..start.saturating_add(slice.len()))
    }

    fn end(&mut self, tag: &str, origin: &Origin) -> Result<(), Diagnostic> {
        match self.open.last() {
            Some(open) if open.tag == tag => {
                self.close();
                Ok(())
            }
            Some(open) => Err(never_closed(open).also(origin, format!("`</{}>` must come before this", open.tag))),
            None => Err(Diagnostic::error(codes::SYNTAX, format!("`</{tag}>` closes nothing"))
                .at(origin, "")
                .harmless_help("remove it")),
        }
    }

    fn close(&mut self) {
        let Some(Open { mut element, declared_prefixes, text, .. }) = self.open.pop() else { return };
        declared_prefixes.iter().for_each(|prefix| self.namespaces.unbind(prefix));
        if let Some(range) = text {
            element.text_origin = self.source.origin(range).narrow(element.text.trim_ascii());
        }
        match self.open.last_mut() {
            Some(parent) => parent.element.children.push(element),
            None => self.root = Some(element),
        }
    }

    fn append(&mut self, text: &str, range: Range<usize>) -> Result<(), Diagnostic> {
        let is_blank = text.trim_ascii().is_empty();
        let Some(open) = self.open.last_mut() else {
            if is_blank {
                return Ok(());
            }
            return Err(Diagnostic::harmless_syntax_error("there is text outside the root element")
                .at(&self.source.origin(range).narrow(text.trim_ascii()), "")
                .help("remove it, or make it a comment: `<!-- … -->`"));
        };
        open.element.text.push_str(text);
        if !is_blank {
            open.text.get_or_insert(range.clone()).end = range.end;
        }
        Ok(())
    }

    /// The parser says nothing of elements that are still open at the end.
    fn finish(self) -> Result<Element, Diagnostic> {
        if let Some(open) = self.open.last() {
            return Err(never_closed(open));
        }
        self.root.ok_or_else(|| {
            Diagnostic::harmless_syntax_error("the file has no root element")
                .at(&self.source.origin(0..0), "")
                .harmless_help("an XML file needs one, even if it is empty")
        })
    }
}

fn entity(name: &BytesRef<'_>, origin: &Origin) -> Result<String, Diagnostic> {
    let character = name.resolve_char_ref().ok().flatten().map(String::from);
    character.or_else(|| resolve_xml_entity(name).map(str::to_owned)).ok_or_else(|| {
        Diagnostic::harmless_syntax_error("this `&` starts no known entity")
            .at(origin, "XML knows `&lt;`, `&gt;`, `&amp;`, `&quot;`, `&apos;` and numbers like `&#233;`")
            .help(ESCAPES)
    })
}

fn check_name(name: &str, origin: &Origin) -> Result<(), Diagnostic> {
    let is_start = |c: char| c.is_alphabetic() || c == '_';
    if name.starts_with(is_start) && name.chars().all(|c| c.is_alphanumeric() || "_-.:".contains(c)) {
        return Ok(());
    }
    Err(Diagnostic::error(codes::SYNTAX, format!("`{name}` is not a valid name in XML"))
        .harmless_if(is_sign(name))
        .at(origin, "")
        .help(ESCAPES))
}

fn never_closed(open: &Open) -> Diagnostic {
    Diagnostic::error(codes::SYNTAX, format!("`<{}>` is never closed", open.tag))
        .at(&open.element.origin, "opened here")
        .help(format!("close it with `</{}>` or `/>`; if it is part of a text, write `&lt;` for `<`", open.tag))
}

fn malformed(error: &ParseError, origin: &Origin) -> Diagnostic {
    let has_no_content = matches!(
        error,
        ParseError::Syntax(_)
            | ParseError::IllFormed(IllFormedError::UnclosedReference | IllFormedError::MissingDoctypeName)
    );
    Diagnostic::error(codes::SYNTAX, format!("invalid XML: {error}"))
        .harmless_if(has_no_content)
        .at(origin, "")
        .help(format!("check the quotes and brackets, and {ESCAPES}"))
}

fn malformed_attribute(error: &AttrError, origin: &Origin) -> Diagnostic {
    let problem = match error {
        AttrError::UnquotedValue(_) | AttrError::ExpectedQuote(..) => "an attribute's value is not in quotes",
        _ => "an attribute lacks its name or its value",
    };
    Diagnostic::harmless_syntax_error(problem).at(origin, "in this tag").help("write each as `name=\"value\"`")
}
