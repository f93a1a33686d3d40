//! The fixes that add an argument or an alias.

use std::sync::Arc;

use di_description::{Remedy, RemedyKind};

use super::Fix;
use crate::files::Files;
use crate::syntax::{Definition, Edit, File, Language, Quoting, Room, Span};

pub fn argument(remedy: &Remedy, file: &Arc<File>, fault: &Span) -> Option<Fix> {
    let Remedy { kind, subject: name, text, position } = remedy;
    let shown = match kind {
        RemedyKind::Service => format!("@{text}"),
        RemedyKind::Tagged => format!("!tagged_iterator {text}"),
        _ => text.clone(),
    };
    let (outline, language) = (file.outline(), file.language);
    let title = format!("Pass `{shown}` for `${name}`");
    if language == Language::Rust {
        // In the build script, the place is a call of the builder.
        outline.definitions.iter().find(|it| it.id_span.end < fault.start && fault.start < it.span.end)?;
        return Some(Fix::within(file, title, vec![attribute(remedy, file, fault.start)]));
    }
    let takers = outline.takers.iter().filter(|it| it.span.start <= fault.start && fault.start <= it.span.end);
    let value = match (kind, language) {
        (RemedyKind::Tagged, Language::Json) => return None,
        (RemedyKind::Tagged, _) => shown,
        _ => language.flow_scalar(&shown),
    };
    let entry = format!("{}: {value}", language.flow_scalar(&format!("${name}")));
    let edits = match takers.min_by_key(|it| it.span.len())?.room.as_ref()? {
        Room::Keyed(gap) if language == Language::Xml => vec![gap.filled(&element(remedy))],
        Room::Keyed(gap) => vec![gap.filled(&entry)],
        Room::Listed { gap, next, .. } if *next == Some(*position) => vec![gap.filled(&value)],
        Room::Listed { as_map, .. } => {
            let (edits, gap) = as_map.as_ref()?;
            [edits.as_slice(), &[gap.filled(&entry)]].concat()
        }
    };
    Some(Fix::within(file, title, edits))
}

fn element(Remedy { kind, subject: name, text, .. }: &Remedy) -> String {
    let text = Quoting::Xml.encode(text);
    match kind {
        RemedyKind::Service => format!(r#"<argument key="${name}" type="service" id="{text}"/>"#),
        RemedyKind::Tagged => format!(r#"<argument key="${name}" type="tagged_iterator" tag="{text}"/>"#),
        _ => format!(r#"<argument key="${name}">{text}</argument>"#),
    }
}

fn attribute(remedy: &Remedy, file: &File, field: usize) -> Edit {
    let option = match remedy.kind {
        RemedyKind::Service => "service",
        RemedyKind::Tagged => "tagged",
        _ => "value",
    };
    let before = &file.text[..field];
    let indent = &before[before.trim_end_matches([' ', '\t']).len()..];
    let line_break = ["\r\n", "\n"].into_iter().find(|it| before[..field - indent.len()].ends_with(it));
    let space = line_break.map_or(" ".to_owned(), |line_break| format!("{line_break}{indent}"));
    Edit::insertion(field, format!("#[di({option} = {:?})]{space}", remedy.text))
}

/// It goes after the first definition that the diagnostic points at, or else to the end of the main service file.
pub fn alias(remedy: &Remedy, places: &[(Arc<File>, Span)], files: &Files) -> Option<Fix> {
    let is_followable = |it: &&Definition| it.sequel.is_some();
    let near = places.iter().filter(|(file, _)| files.is_own(&file.path)).find_map(|(file, span)| {
        Some((file, file.outline().definitions.iter().filter(is_followable).find(|it| it.span.contains(&span.start))?))
    });
    let (file, definition) = near.or_else(|| {
        let own = files.iter().filter(|it| it.language.is_of_service_files() && files.is_own(&it.path));
        let has_resource = |file: &File| file.outline().definitions.len() > file.outline().listed().count();
        let main =
            own.max_by_key(|it| (files.is_in_package(&it.path), has_resource(it), it.outline().definitions.len()))?;
        Some((main, main.outline().definitions.iter().filter(is_followable).rfind(|it| !it.is_conditional)?))
    })?;
    let (id, target) = (&remedy.subject, &remedy.text);
    let line = match file.language {
        Language::Xml => {
            format!(r#"<service id="{}" alias="{}"/>"#, Quoting::Xml.encode(id), Quoting::Xml.encode(target))
        }
        language => format!("{}: {}", language.flow_scalar(id), language.flow_scalar(&format!("@{target}"))),
    };
    Some(Fix::within(file, format!("Bind `{id}` to `{target}`"), vec![definition.sequel.as_ref()?.filled(&line)]))
}
