//! Finds where one more entry or argument can be written, in the style of those that are there.

use super::Reader;
use super::tree::{Node, Shape};
use crate::syntax::text::{line_before, line_break, line_end};
use crate::syntax::{Edit, Gap, Language, Room};

impl Reader<'_> {
    /// For an entry after the one that ends at this offset.
    pub(super) fn gap_after(&self, collection: &Node, end: usize) -> Gap {
        let file = self.scanner.file;
        if collection.is_flow {
            return Gap::at(end, ", ", "");
        }
        let indent = " ".repeat(line_before(file, collection.span.start).len());
        Gap::at(line_end(file, end), format!("{}{indent}", line_break(file)), "")
    }

    fn last_gap(&self, collection: &Node) -> Gap {
        let last = collection.entries().last().map(|it| &it.span).or(collection.items().last().map(|it| &it.span));
        match last {
            Some(last) => self.gap_after(collection, last.end),
            None if matches!(collection.shape, Shape::Map(_)) => Gap::at(collection.span.start + 1, " ", " "),
            None => Gap::at(collection.span.start + 1, "", ""),
        }
    }

    /// For a first entry, in place of `~` or of nothing.
    fn first_gap(&self, nothing: &Node) -> Gap {
        let before = if nothing.span.is_empty() { " { " } else { "{ " };
        Gap { span: nothing.span.clone(), before: before.to_owned(), after: " }".to_owned() }
    }

    /// In a list or a map of arguments. `starts_at_first` says that a list's first item is for the first parameter.
    pub(super) fn room_in(&self, arguments: &Node, starts_at_first: bool) -> Option<Room> {
        match &arguments.shape {
            Shape::Nothing => Some(Room::Keyed(self.first_gap(arguments))),
            Shape::Map(_) => Some(Room::Keyed(self.last_gap(arguments))),
            Shape::List(items) => {
                let mut gap = self.last_gap(arguments);
                if !arguments.is_flow {
                    gap.before += "- ";
                }
                Some(Room::Listed { gap, next: starts_at_first.then_some(items.len()), as_map: self.as_map(arguments) })
            }
            Shape::Copy | Shape::Scalar(_) => None,
        }
    }

    /// In the `arguments` of a definition or a call, which may be missing.
    pub(super) fn room_under_key(&self, map: &Node, starts_at_first: bool) -> Option<Room> {
        if let Some(arguments) = self.get(map, "arguments") {
            return self.room_in(arguments, starts_at_first);
        }
        // An alias takes none, and a new key would replace the arguments that are merged in.
        if self.get(map, "alias").or(self.get(map, "<<")).is_some() {
            return None;
        }
        let Room::Keyed(Gap { span, before, after }) = self.room_in(map, false)? else { return None };
        let key = self.language.flow_scalar("arguments");
        Some(Room::Keyed(Gap { span, before: format!("{before}{key}: {{ "), after: format!(" }}{after}") }))
    }

    /// In a call such as `[method]`.
    pub(super) fn room_as_item(&self, call: &Node) -> Option<Room> {
        let Room::Listed { gap, .. } = self.room_in(call, false)? else { return None };
        Some(Room::Keyed(Gap { before: gap.before + "{ ", after: " }".to_owned(), span: gap.span }))
    }

    /// The edits that give each item its position as a key, and the gap for a further entry.
    fn as_map(&self, list: &Node) -> Option<(Vec<Edit>, Gap)> {
        let (file, span) = (self.scanner.file, &list.span);
        let mut edits = Vec::new();
        for (position, item) in list.items().iter().enumerate() {
            let key =
                if self.language == Language::Json { format!("\"{position}\": ") } else { format!("{position}: ") };
            let start = item.tag.as_ref().map_or(item.span.start, |tag| tag.start - 1);
            let is_compact = !item.is_flow && matches!(item.shape, Shape::List(_) | Shape::Map(_));
            if is_compact {
                return None;
            } else if list.is_flow {
                edits.push(Edit::insertion(start, key));
            } else {
                // Each key must be deeper than `arguments`, which a dash needn't be.
                let dash = file[..start].trim_end_matches(' ').strip_suffix('-')?.len();
                edits.push(Edit { span: dash..start, text: format!("  {key}") });
            }
        }
        let mut gap = self.last_gap(list);
        if !list.is_flow {
            gap.before += "  ";
            return Some((edits, gap));
        }
        let closing = file[..span.end].strip_suffix(']')?.len();
        edits.insert(0, Edit { span: span.start..span.start + 1, text: "{ ".to_owned() });
        edits.push(Edit { span: closing..span.end, text: " }".to_owned() });
        Some((edits, gap))
    }
}
