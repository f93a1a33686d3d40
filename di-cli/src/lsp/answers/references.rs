//! Find references: of a name of the container, or of something in the Rust source.

use super::definition;
use super::meaning::Name;
use super::view::{View, written};
use crate::lsp::index::Target;
use crate::lsp::places::Place;
use crate::syntax::{File, Kind, Language, Mention, Span, is_type, paths_in};

pub fn at(view: &View<'_>, offset: usize, has_declarations: bool) -> Vec<Place> {
    let mention = view.file.outline().mention_at(offset);
    let Some(name) = mention.and_then(|it| view.name(&view.file, it)) else {
        return match mention.and_then(|it| view.in_source(&view.file, it, offset)) {
            Some((_, declaration)) => of_source(view, &declaration.place, None),
            None if view.file.language == Language::Rust => of_word(view, view.file.text.word_at(offset)),
            None => Vec::new(),
        };
    };
    let is_wanted = |it: &Mention| has_declarations || !matches!(it.kind, Kind::Id | Kind::ParameterName);
    let found = of_name(view, &name).into_iter().filter(|(_, it, _)| is_wanted(it));
    let mut places: Vec<Place> = found.map(|(file, _, span)| Place::of(file, &span)).collect();
    if let (Name::Service(id), true) = (&name, has_declarations) {
        let declared = definition::service(view, id);
        places.extend(declared.into_iter().filter(|place| !places.contains(place)).collect::<Vec<_>>());
    }
    places
}

/// Each mention, with the span of the name in it.
pub fn of_name<'v>(view: &'v View<'_>, name: &Name) -> Vec<(&'v File, &'v Mention, Span)> {
    // The id of what a decorator wraps, and of each part of a split tuple, starts with that service's.
    let derived_from = |text: &str| {
        let (Name::Service(id), Some((start, suffix))) = (name, text.rsplit_once('.')) else { return None };
        let is_derived = start == id && (suffix == "inner" || suffix.parse::<usize>().is_ok());
        (is_derived && view.declarations(text).is_empty()).then_some(id.len())
    };
    let mut found = Vec::new();
    for (file, mention) in view.mentions() {
        if view.name(file, mention).as_ref() == Some(name) {
            found.push((file, mention, mention.span.clone()));
        } else if let (Kind::Service(_), Some(length)) = (&mention.kind, derived_from(&mention.text)) {
            found.push((file, mention, mention.span.start..mention.span.end - (mention.text.len() - length)));
        }
    }
    found
}

/// For a name in Rust code: a declaration, or a use of a type.
fn of_word(view: &View<'_>, word: Span) -> Vec<Place> {
    let (file, here) = (&view.file, Place::of(&view.file, &word));
    let start = file.text[..word.start].trim_end_matches(|it| crate::syntax::is_word_character(it) || it == ':').len();
    let path = file.text[start..word.end].trim_start_matches(':');
    match view.declaration(Target::Type(written(file, word.start, path))).filter(|_| path.contains(char::is_uppercase))
    {
        Some(declaration) => of_source(view, &declaration.place, None),
        None if word.is_empty() => Vec::new(),
        None => {
            let keys = view.wiring.settings().into_iter().map(|(path, _)| path);
            let settings = keys.filter(|path| definition::setting(view, path).as_ref() == Some(&here));
            let named = settings
                .flat_map(|path| of_name(view, &Name::Setting(path)))
                .map(|(file, _, span)| Place::of(file, &span));
            named.chain(of_source(view, &here, Some(&file.text[word]))).collect()
        }
    }
}

/// Where definitions name what is declared at this place. A type may have been renamed on its way, so it has no `word`.
fn of_source(view: &View<'_>, declared: &Place, word: Option<&str>) -> Vec<Place> {
    let mut places = Vec::new();
    for (file, mention) in view.mentions().filter(|(_, it)| word.is_none_or(|word| it.text.contains(word))) {
        let is_id = matches!(mention.kind, Kind::Id | Kind::Service(_) | Kind::Parent);
        if is_id && !is_type(&mention.text) {
            continue;
        }
        // The last segment of each path, and the one before it, which is the type of a function.
        let (text, start) = (&file.text[mention.span.clone()], mention.span.start);
        let ends = paths_in(text)
            .into_iter()
            .flat_map(|it| [Some(it.end), text[it.clone()].rfind("::").map(|at| it.start + at)]);
        for offset in ends.flatten().map(|end| start + end).chain([start]) {
            let found = view.in_source(file, mention, offset).filter(|(_, it)| it.place == *declared);
            places.extend(found.map(|(span, _)| Place::of(file, &span)).filter(|place| places.last() != Some(place)));
        }
    }
    places
}
