//! What the source says of an item, a function or a parameter.

use di_index::{Function, ItemId, Param, Reach, Receiver, Ty};
use di_source::{Origin, OriginExt};

use super::Reader;
use crate::lsp::places::{Place, range};
use crate::syntax::{Span, Text, paths_in};

pub struct Declaration {
    /// Of its name.
    pub place: Place,
    /// As Rust: a path, a signature, or a name with its type.
    pub heading: String,
    pub docs: String,
}

impl Reader {
    pub(super) fn of_item(&self, item: ItemId) -> Option<Declaration> {
        self.declared(&self.index.origin(item), None, self.index.path_of(item))
    }

    pub(super) fn of_function(&self, function: &Function) -> Option<Declaration> {
        let declaration = self.declared(&function.origin, Some(&function.name), self.signature(function))?;
        // Those are the type's own.
        Some(if is_of_fields(function) { Declaration { docs: String::new(), ..declaration } } else { declaration })
    }

    pub(super) fn of_parameter(&self, parameter: &Param) -> Option<Declaration> {
        self.declared(
            &parameter.origin,
            Some(&parameter.name),
            format!("{}: {}", parameter.name, self.short(&parameter.ty)),
        )
    }

    fn declared(&self, origin: &Origin, name: Option<&str>, heading: String) -> Option<Declaration> {
        let (source, span) = origin.span()?;
        let (text, span) = (Text::new(source.text().to_owned()), name_within(source.text(), span, name));
        let place = Place { path: self.host.workspace().join(source.name()), range: range(&text, &span) };
        Some(Declaration { place, heading, docs: docs_above(&text, span.start) })
    }

    /// A type with only the last segment of each path.
    pub(super) fn short(&self, ty: &Ty) -> String {
        let mut text = self.index.show(ty);
        for path in paths_in(&text).into_iter().rev() {
            let prefix = text[path.clone()].rfind("::").map_or(0, |at| at + "::".len());
            text.replace_range(path.start..path.start + prefix, "");
        }
        text
    }

    pub(super) fn signature(&self, function: &Function) -> String {
        let receiver = function.receiver.map(|receiver| match receiver {
            Receiver::Ref => "&self",
            Receiver::Mut => "&mut self",
            Receiver::Arc => "self: Arc<Self>",
            Receiver::ArcRef => "self: &Arc<Self>",
            Receiver::Box => "self: Box<Self>",
            Receiver::Value | Receiver::Other => "self",
        });
        let parameters = function.params.iter().map(|it| format!("{}: {}", it.name, self.short(&it.ty)));
        let list = receiver.map(str::to_owned).into_iter().chain(parameters).collect::<Vec<_>>().join(", ");
        let output = self.short(&function.returned);
        if is_of_fields(function) {
            return if list.is_empty() { format!("struct {output}") } else { format!("struct {output} {{ {list} }}") };
        }
        let (prefix, arrow) = (
            if function.is_async { "async " } else { "" },
            if output == "()" { String::new() } else { format!(" -> {output}") },
        );
        format!("{prefix}fn {}({list}){arrow}", function.name)
    }
}

fn is_of_fields(function: &Function) -> bool {
    matches!(function.owner, Reach::Fields(_) | Reach::Unit(_)) || function.name == di_attrs::CONSTRUCTOR
}

/// The place of a field or a parameter has its attributes and its type too.
fn name_within(file: &str, whole: Span, name: Option<&str>) -> Span {
    let Some(name) = name.filter(|name| !name.is_empty()) else { return whole };
    let mut spans =
        file[whole.clone()].match_indices(name).map(|(at, _)| whole.start + at..whole.start + at + name.len());
    let is_declared = |it: &Span| {
        let after = file[it.end..].trim_start();
        !file[..it.start].ends_with(crate::syntax::is_word_character)
            && after.starts_with(':')
            && !after.starts_with("::")
    };
    spans.find(is_declared).unwrap_or(whole)
}

/// The doc comment above the line of a name. A parameter within a signature's first line has none.
fn docs_above(file: &str, name: usize) -> String {
    let mut lines = file[..name].rsplit('\n').map(str::trim);
    let own_line = lines.next().unwrap_or_default();
    if own_line
        .rsplit(']')
        .next()
        .unwrap_or_default()
        .replace("(crate)", "")
        .replace("(super)", "")
        .contains(['(', '{'])
    {
        return String::new();
    }
    let (mut docs, mut is_in_attribute) = (Vec::new(), false);
    for line in lines {
        if let Some(text) = line.strip_prefix("///") {
            docs.push(text.strip_prefix(' ').unwrap_or(text));
        } else if line.starts_with("#[") {
            is_in_attribute = false;
        } else if line.ends_with(']') || is_in_attribute {
            is_in_attribute = true;
        } else if !line.starts_with("//") {
            break;
        }
    }
    docs.reverse();
    docs.join("\n")
}
