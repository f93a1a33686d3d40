//! Go to definition.

use std::path::Path;

use super::bundle_source;
use super::meaning::{Name, setting_up_to};
use super::view::{View, around};
use crate::files::canonical;
use crate::lsp::index::Target;
use crate::lsp::places::Place;
use crate::syntax::{Kind, Mention, is_type};

pub fn at(view: &View<'_>, offset: usize) -> Vec<Place> {
    let Some(mention) = view.file.outline().mention_at(offset) else { return Vec::new() };
    let in_source = || Vec::from_iter(view.in_source(&view.file, mention, offset).map(|(_, it)| it.place));
    match (&mention.kind, view.name(&view.file, mention)) {
        (Kind::Id, _) if !is_type(&mention.text) => {
            let class = around(&view.file, mention).and_then(|it| view.class(it));
            Vec::from_iter(class.and_then(|class| Some(view.declaration(Target::Type(class))?.place)))
        }
        (Kind::Service(_) | Kind::Parent, _) => {
            Some(service(view, &view.id(&view.file, mention))).filter(|it| !it.is_empty()).unwrap_or_else(in_source)
        }
        (_, Some(Name::Parameter(name))) => {
            let written = named(view, |it| matches!(it.kind, Kind::ParameterName) && it.text == name);
            let found =
                view.wiring.parameters().find(|it| it.name == name).and_then(|it| view.at_origin(it.origin.as_ref()));
            let of_bundle = || bundle_source::setting(view, &Vec::from_iter(name.split('.').map(str::to_owned)));
            if written.is_empty() { Vec::from_iter(found.or_else(of_bundle)) } else { written }
        }
        (Kind::Tag { is_given }, _) => {
            // From a service's tag to who collects it, and from there back.
            let others = named(view, |it| {
                matches!(it.kind, Kind::Tag { is_given: other } if other != *is_given) && it.text == mention.text
            });
            if others.is_empty() { vec![Place::of(&view.file, &mention.span)] } else { others }
        }
        (Kind::Setting(_), _) => Vec::from_iter(setting(view, setting_up_to(mention, offset))),
        (Kind::Key { path, .. }, _) => {
            Vec::from_iter(bundle_source::setting(view, &[path.as_slice(), &[mention.text.replace('-', "_")]].concat()))
        }
        (Kind::Import, _) => imported(view, mention),
        _ => in_source(),
    }
}

fn named(view: &View<'_>, is_it: impl Fn(&Mention) -> bool) -> Vec<Place> {
    let mut all: Vec<_> = view.mentions().filter(|(_, it)| is_it(it)).collect();
    all.sort_by_key(|(file, _)| file.path != view.file.path);
    all.into_iter().map(|(file, it)| Place::of(file, &it.span)).collect()
}

/// `id` is a stored one.
pub fn service(view: &View<'_>, id: &str) -> Vec<Place> {
    let written: Vec<Place> = view.declarations(id).into_iter().map(|(file, it)| Place::of(file, &it.span)).collect();
    if !written.is_empty() {
        return written;
    }
    let of_service = view.wiring.defined_as(id).and_then(|it| view.at_origin(it.origin.as_ref()));
    Vec::from_iter(of_service.or_else(|| view.at_origin(view.wiring.alias(id)?.origin.as_ref())))
}

/// The name of its field, which may come after attributes.
pub fn setting(view: &View<'_>, path: &str) -> Option<Place> {
    let (_, node) = view.wiring.settings().into_iter().find(|(known, _)| known == path)?;
    let (file, span) = view.files.at_origin(node.origin.as_ref()?)?;
    Some(Place::of(&file, &crate::syntax::field_name(&file.text, span.start).unwrap_or(span)))
}

/// A file, or all that were read below a folder or by a pattern.
fn imported(view: &View<'_>, mention: &Mention) -> Vec<Place> {
    let mut written = mention.text.clone();
    for parameter in view.wiring.parameters() {
        written = written.replace(&format!("%{}%", parameter.name), parameter.value.as_str().unwrap_or_default());
    }
    let folder = view.file.path.parent().unwrap_or(Path::new(""));
    let (start, pattern) = written.split_at(
        written.find(['*', '?', '[', '{']).map_or(written.len(), |at| written[..at].rfind('/').map_or(0, |it| it + 1)),
    );
    let (base, end) = (canonical(folder.join(start)), pattern.rsplit(['*', '?', ']', '}']).next().unwrap_or_default());
    let read = view
        .files
        .iter()
        .filter(|it| it.language.is_of_service_files() && it.path != view.file.path)
        .map(|it| it.path.clone());
    let paths = if base.is_file() {
        vec![base]
    } else {
        read.filter(|it| it.starts_with(&base) && it.to_string_lossy().ends_with(end)).collect()
    };
    paths.into_iter().map(|path| Place { path, range: Default::default() }).collect()
}
