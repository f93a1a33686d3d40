//! `resource:` registers the `Injectable` types that the index found in some files.

use std::collections::HashMap;
use std::path::Path;

use di_index::{Index, Injectable, ItemId};
use di_source::Diagnostic;

use super::Loader;
use crate::codes;
use crate::model::definition::{Definition, Source, Written};

impl Loader<'_> {
    pub(super) fn discover(&mut self, resource: &Written, exclude: &[Written], template: &Definition) {
        let Some(pattern) = self.pattern(resource) else { return };
        let excluded: Vec<_> = exclude.iter().filter_map(|written| self.pattern(written)).collect();
        self.builder.host.watch(pattern.base());
        if !self.builder.host.exists(pattern.base()) {
            return self.builder.abandon(self.missing(pattern.base(), &resource.origin));
        }
        let Some(index) = self.builder.index.clone() else { return };
        self.builder.context.iter_mut().for_each(|context| context.has_resource = true);
        let is_covered = |file: &Path| pattern.covers(file) && !excluded.iter().any(|pattern| pattern.covers(file));
        let in_macros =
            index.macros_with_injectables().map(|found| (found, "a macro declares", "declare it outside the macro"));
        let in_binaries = index.injectables_in_binaries().map(|item| {
            (
                (index.file_of(item), index.origin(item)),
                "is in a binary",
                "move it to the library, which has the container",
            )
        });
        for ((_, origin), place, advice) in in_macros.chain(in_binaries).filter(|((file, _), ..)| is_covered(file)) {
            let warning = Diagnostic::warning(codes::UNSEEN, format!("`resource:` leaves out a type that {place}"));
            let warning = warning.at(&origin, "this is no service").also(&resource.origin, "this covers its file");
            self.builder.report(warning.help(advice).help("or list the file under `exclude:`"));
        }
        let near = index.injectables_near(pattern.real_base()).into_iter();
        self.register(&index, near.filter(|found| is_covered(index.file_of(found.item))), template);
    }

    /// Registers every `Injectable` type of a bundle's crate.
    pub fn discover_all(&mut self, root: ItemId) {
        let Some(index) = self.builder.index.clone().filter(|index| index.root() != root) else { return };
        self.register(&index, index.injectables_of(root), &Definition::default());
    }

    fn register<'i>(&mut self, index: &Index, types: impl Iterator<Item = Injectable<'i>>, template: &Definition) {
        let mut ids = HashMap::new();
        // A generic type needs a definition that gives its arguments.
        for found in types.filter(|found| !found.is_generic) {
            let written = |text: &syn::LitStr| Written::new(text.value(), &index.origin_in(found.item, text.span()));
            let mut environments = found.attribute.when.iter().map(written).peekable();
            if environments.peek().is_some() && !environments.any(|name| self.is_environment(&name.text, &name.origin))
            {
                continue;
            }

            let class = Written::new(index.path_of(found.item), &index.origin(found.item));
            let id = found.attribute.id.as_ref().map_or_else(|| class.clone(), written);
            if let Some(first) =
                ids.insert(id.text.clone(), id.origin.clone()).filter(|_| index.unknown_cfg(found.item).is_none())
            {
                self.builder.report(
                    Diagnostic::error(codes::DUPLICATE_ID, format!("two types have the id `{}`", id.text))
                        .at(&id.origin, "used again here")
                        .also(&first, "first used here")
                        .help("give one another id, or a `when` that tells them apart"),
                );
            }
            self.add_discovered(&id.text, class, template);
        }
    }

    fn add_discovered(&mut self, id: &str, class: Written, template: &Definition) {
        let builder = &mut *self.builder;
        // What a file says of one service overrides what is found, whichever comes first.
        let is_explicit =
            |id: &str| builder.definitions.get(id).is_none_or(|definition| definition.source != Source::Discovered);
        let explicit = [id, &class.text]
            .into_iter()
            .filter_map(|id| builder.find_id(id))
            .find(|id| is_explicit(id))
            .map(str::to_owned);
        let stored = explicit.clone().unwrap_or_else(|| id.to_owned());
        if explicit.is_none() {
            let definition = Definition {
                origin: class.origin.clone(),
                class: Some(class.clone()),
                source: Source::Discovered,
                ..template.clone()
            };
            builder.insert_definition(id, definition);
        }
        for spelling in [id.to_owned(), class.text] {
            builder.spellings.entry(spelling).or_insert_with(|| stored.clone());
        }
    }
}
