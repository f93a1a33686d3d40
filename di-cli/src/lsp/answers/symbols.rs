//! The services of a file, and of all packages.

use std::collections::HashSet;

use gen_lsp_types as lsp;

use super::view::View;
use super::wiring::Wiring;
use crate::lsp::documents::Documents;
use crate::lsp::places::{Place, range};
use crate::lsp::projects::Project;
use crate::syntax::{Definition, Kind};

fn kind(is_alias: bool) -> lsp::SymbolKind {
    if is_alias { lsp::SymbolKind::Interface } else { lsp::SymbolKind::Object }
}

/// An editor refuses a symbol without a name.
fn is_named(definition: &&Definition) -> bool {
    !definition.id.trim().is_empty()
}

#[expect(deprecated, reason = "the protocol's struct has that field")]
pub fn of_file(view: &View<'_>) -> Vec<lsp::DocumentSymbol> {
    let text = &view.file.text;
    let symbol = |it: &Definition| lsp::DocumentSymbol {
        name: it.id.clone(),
        detail: it
            .alias
            .as_ref()
            .map(|target| format!("@{target}"))
            .or(it.class.clone())
            .filter(|detail| *detail != it.id),
        kind: kind(it.alias.is_some()),
        range: range(text, &(it.span.start.min(it.id_span.start)..it.span.end.max(it.id_span.end))),
        selection_range: range(text, &it.id_span),
        tags: None,
        deprecated: None,
        children: None,
    };
    view.file.outline().listed().filter(is_named).map(symbol).collect()
}

pub fn of_file_as_list(view: &View<'_>, documents: &Documents) -> Vec<lsp::SymbolInformation> {
    let listed = |it: lsp::DocumentSymbol| {
        information(
            it.name,
            it.kind,
            None,
            &Place { path: view.file.path.clone(), range: it.selection_range },
            documents,
        )
    };
    of_file(view).into_iter().filter_map(listed).collect()
}

/// Those whose id matches the query.
pub fn of_all(projects: &[Project], documents: &Documents, query: &str) -> Vec<lsp::SymbolInformation> {
    let is_wanted = |id: &str| !id.trim().is_empty() && super::has_letters(id, query);
    let mut symbols = Vec::new();
    for project in projects {
        let (files, wiring, mut seen) = (project.files(documents), Wiring(&project.survey.containers), HashSet::new());
        let mut add = |id: &str, is_alias, place: Place| {
            symbols.extend(information(id.to_owned(), kind(is_alias), Some(&project.package.name), &place, documents))
        };
        for (file, outline) in files.iter().map(|file| (file, file.outline())) {
            for mention in outline.mentions.iter().filter(|it| matches!(it.kind, Kind::Id) && is_wanted(&it.text)) {
                seen.insert(wiring.stored(&mention.text));
                add(
                    &mention.text,
                    outline.definition_of(mention).is_some_and(|it| it.alias.is_some()),
                    Place::of(file, &mention.span),
                );
            }
        }
        // Those that attributes, the build script and bundles define.
        for service in wiring.services().filter(|it| !it.inline) {
            let id = service.former_id.as_ref().unwrap_or(&service.id);
            let origin = service.origin.as_ref().filter(|_| is_wanted(id) && !id.starts_with('.') && seen.insert(id));
            if let Some((file, span)) = origin.and_then(|origin| files.at_origin(origin)) {
                add(id, false, Place::of(&file, &span));
            }
        }
    }
    symbols
}

#[expect(deprecated, reason = "the protocol's struct has that field")]
fn information(
    name: String,
    kind: lsp::SymbolKind,
    package: Option<&String>,
    place: &Place,
    documents: &Documents,
) -> Option<lsp::SymbolInformation> {
    let base_symbol_information =
        lsp::BaseSymbolInformation { name, kind, tags: None, container_name: package.cloned() };
    Some(lsp::SymbolInformation { deprecated: None, location: documents.location(place)?, base_symbol_information })
}
