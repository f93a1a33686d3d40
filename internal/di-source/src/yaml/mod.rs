//! Builds values from the YAML parser's events. Nothing outside this module knows the parser.

pub(crate) mod scalar;
mod syntax_error;
mod traps;

use std::ops::Range;

use granit_parser::{Event, Parser, ScalarStyle, Span, Tag};

use crate::limits::{self, MAX_FAULTS, Marks};
use crate::{CollectVec, Diagnostic, Error, KeyMap, KeySet, Kind, Map, Origin, PushAll, Source, Value, codes};

const MAX_COPIED_MIB: usize = 32;
/// Roughly what a value takes in memory, besides its text.
const NODE_BYTES: usize = 128;

impl Value {
    /// Reads one YAML or JSON document. Anchors and `<<` are expanded, and an empty file is [`Kind::Null`].
    ///
    /// # Errors
    ///
    /// The text isn't YAML, repeats a key, or passes a limit on nesting or anchor expansion.
    pub fn from_yaml(source: &Source) -> Result<Self, Error> {
        read(source)
    }
}

fn read(source: &Source) -> Result<Value, Error> {
    limits::check_entries(source, Marks::Yaml)?;
    let mut reader = Reader {
        source,
        open: Vec::new(),
        anchors: KeyMap::new(),
        borrows: KeyMap::new(),
        copied: 0,
        root: None,
        faults: Vec::new(),
    };
    for next in Parser::new_from_str(source.text()) {
        let step = next.map_err(|error| syntax_error::explain(source, &error));
        if let Err(fault) = step.and_then(|(event, span)| reader.take(event, &span)) {
            reader.faults.push(fault);
            break;
        }
    }
    reader.faults.push_all(reader.borrows.into_values());
    if reader.faults.is_empty() {
        Ok(reader.root.unwrap_or_else(|| Value::new(Kind::Null, source.origin(0..0))))
    } else {
        Err(reader.faults.into_iter().collect())
    }
}

struct Reader<'a> {
    source: &'a Source,
    open: Vec<Collection>,
    anchors: KeyMap<usize, Node>,
    /// Anchors that look like Rust borrows, and that no alias has used so far.
    borrows: KeyMap<usize, Diagnostic>,
    copied: usize,
    root: Option<Value>,
    faults: Vec<Diagnostic>,
}

/// A finished value, with the measures that the limits need.
#[derive(Clone)]
struct Node {
    value: Value,
    bytes: usize,
    depth: usize,
}

struct Collection {
    is_map: bool,
    start: usize,
    anchor: usize,
    tag: Option<(String, Origin)>,
    /// For a map, keys and values in turn.
    items: Vec<Node>,
}

impl Reader<'_> {
    fn take(&mut self, event: Event<'_>, span: &Span) -> Result<(), Diagnostic> {
        let range = bytes(span);
        let origin = self.source.origin(range.clone());
        match event {
            Event::Scalar { value, style, anchor_id, tag, .. } => {
                let is_key = self.open.last().is_some_and(|open| open.is_map && open.items.len() % 2 == 0);
                let is_text = !matches!(style, ScalarStyle::Plain { .. })
                    || is_key
                    || tag.as_ref().is_some_and(|tag| is_str(tag));
                if anchor_id != 0 && matches!(style, ScalarStyle::Plain { .. }) && self.borrows.len() < MAX_FAULTS {
                    self.borrows.extend(traps::borrow_as_anchor(self.source, range).map(|it| (anchor_id, it)));
                }
                let bytes = NODE_BYTES + value.len();
                let kind = match if is_text { Kind::String(value.into_owned()) } else { scalar::resolve(&value) } {
                    Kind::Int(number) if tag.as_ref().is_some_and(|tag| tag.is_yaml_core_schema_tag("float")) => {
                        Kind::Float(number as f64)
                    }
                    kind => kind,
                };
                let value = tagged(Value::new(kind, origin), self.custom_tag(tag.as_deref(), span));
                self.finish(Node { value, bytes, depth: 0 }, anchor_id)
            }
            Event::SequenceStart { anchor_id, tag, .. } => self.begin(false, anchor_id, tag.as_deref(), span),
            Event::MappingStart { anchor_id, tag, .. } => self.begin(true, anchor_id, tag.as_deref(), span),
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => self.end(range.end),
            Event::Alias { anchor_id, .. } => {
                self.borrows.swap_remove(&anchor_id);
                let Some(node) = self.anchors.get(&anchor_id).cloned() else {
                    return Err(Diagnostic::harmless_syntax_error("an anchor contains itself")
                        .at(&origin, "this is inside the value that it names")
                        .harmless_help("move the shared part to an anchor of its own"));
                };
                self.count_copy(&node, &origin)?;
                limits::check_depth(self.open.len() + node.depth, &origin)?;
                self.finish(node, 0)
            }
            _ => Ok(()),
        }
    }

    fn begin(&mut self, is_map: bool, anchor: usize, tag: Option<&Tag>, span: &Span) -> Result<(), Diagnostic> {
        limits::check_depth(self.open.len() + 1, &self.source.origin(bytes(span)))?;
        let tag = self.custom_tag(tag, span);
        self.open.push(Collection { is_map, start: bytes(span).start, anchor, tag, items: Vec::new() });
        Ok(())
    }

    fn end(&mut self, end: usize) -> Result<(), Diagnostic> {
        let Some(open) = self.open.pop() else { return Ok(()) };
        let origin = self.source.origin(open.start..end);
        let (mut bytes, mut depth) = (NODE_BYTES, 1);
        for item in &open.items {
            (bytes, depth) = (bytes + item.bytes, depth.max(item.depth + 1));
        }
        let is_flow = origin.text().is_some_and(|text| text.starts_with('{'));
        let items = open.items.into_iter().map(|item| item.value);
        let kind = if open.is_map { Kind::Map(self.pair_up(items, is_flow)) } else { Kind::List(items.collect_vec()) };
        self.finish(Node { value: tagged(Value::new(kind, origin), open.tag), bytes, depth }, open.anchor)
    }

    fn finish(&mut self, node: Node, anchor: usize) -> Result<(), Diagnostic> {
        if anchor != 0 {
            self.count_copy(&node, node.value.origin())?;
            self.anchors.insert(anchor, node.clone());
        }
        match (self.open.last_mut(), &self.root) {
            (Some(open), _) => open.items.push(node),
            (None, None) => self.root = Some(node.value),
            (None, Some(_)) if *node.value.kind() == Kind::Null => {}
            (None, Some(_)) => {
                return Err(Diagnostic::harmless_syntax_error("the file holds more than one YAML document")
                    .at(node.value.origin(), "the second starts here")
                    .help("remove the `---` above it, or move it to a file of its own"));
            }
        }
        Ok(())
    }

    fn pair_up(&mut self, mut items: impl Iterator<Item = Value>, is_flow: bool) -> Map {
        let mut map = Map::default();
        // A written key replaces one that `<<` brought.
        let mut merged = KeySet::new();
        while let Some((key, value)) = items.next().zip(items.next()).filter(|_| self.faults.len() < MAX_FAULTS) {
            let Some(name) = key.as_str() else {
                self.faults.push(
                    Diagnostic::harmless_syntax_error(format!("a key must be text, not {}", key.kind().describe()))
                        .at(key.origin(), "this is read as a key")
                        .harmless_help("put it in quotes if it is meant as text"),
                );
                continue;
            };
            self.faults.push_all(traps::indented_by_no_break_space(&key));
            if is_flow {
                self.faults.push_all(traps::missing_space(&key, &value));
            }
            if key.origin().text() == Some("<<") {
                self.merge(&mut map, &value, &mut merged);
            } else if let Some(first) = map.insert(name, key.origin().clone(), value)
                && !merged.swap_remove(name)
            {
                self.faults.push(
                    Diagnostic::error(codes::DUPLICATE_KEY, format!("the key `{name}` is given twice"))
                        .at(key.origin(), "given again here")
                        .also(first.origin(), "first given here")
                        .help("remove one of them, or rename it"),
                );
            }
        }
        map
    }

    fn merge(&mut self, into: &mut Map, value: &Value, merged: &mut KeySet<String>) {
        match value.kind() {
            Kind::Map(map) => {
                for entry in map.iter() {
                    if into.get(entry.key()).is_none() {
                        into.insert(entry.key(), entry.origin().clone(), entry.value().clone());
                        merged.insert(entry.key().to_owned());
                    }
                }
            }
            _ if self.faults.len() >= MAX_FAULTS => {}
            Kind::List(maps) => maps.iter().for_each(|map| self.merge(into, map, merged)),
            other => self.faults.push(
                Diagnostic::harmless_syntax_error(format!("`<<` merges maps, but this is {}", other.describe()))
                    .at(value.origin(), "not a map")
                    .help("name a map's anchor: `<<: *base`"),
            ),
        }
    }

    fn custom_tag(&self, tag: Option<&Tag>, span: &Span) -> Option<(String, Origin)> {
        let tag = tag.filter(|tag| !tag.is_yaml_core_schema() && !is_str(tag))?;
        let origin = self.source.origin(bytes(&span.tag_span().unwrap_or(*span)));
        Some((tag.original().trim_start_matches('!').to_owned(), origin))
    }

    fn count_copy(&mut self, node: &Node, origin: &Origin) -> Result<(), Diagnostic> {
        self.copied += node.bytes;
        if self.copied <= MAX_COPIED_MIB << 20 {
            return Ok(());
        }
        let message = format!("anchors expand past the limit of {MAX_COPIED_MIB} MiB");
        Err(limits::passed(message, origin, "use fewer anchors inside anchors"))
    }
}

/// `!!str` and a lone `!` both say that a scalar is text.
fn is_str(tag: &Tag) -> bool {
    tag.is_yaml_core_schema_tag("str") || tag.original() == "!"
}

fn tagged(value: Value, tag: Option<(String, Origin)>) -> Value {
    match tag {
        Some((name, origin)) => Value::new(Kind::Tagged(name, Box::new(value)), origin),
        None => value,
    }
}

fn bytes(span: &Span) -> Range<usize> {
    span.byte_range().unwrap_or(0..0)
}
