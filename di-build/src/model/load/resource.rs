//! `resource:` registers the `Injectable` types of some files.

use std::collections::HashMap;
use std::path::Path;

use di_source::{CollectVec, Diagnostic, Origin};

use super::Loader;
use crate::model::codes;
use crate::model::definition::{Definition, Provenance};
use crate::model::rust_source::Injectable;
use crate::model::text::{Id, Written};

impl Loader<'_> {
    pub(super) fn discover(&mut self, resource: &Written, exclude: &[Written], template: &Definition) {
        let Some(pattern) = self.pattern(resource) else { return };
        let excluded = exclude.iter().filter_map(|written| self.pattern(written)).collect_vec();
        self.host.watch(pattern.base());
        if !self.host.exists(pattern.base()) {
            return self.diagnostics.abandon(self.missing(pattern.base(), &resource.origin));
        }
        let Some(source) = &self.registry.rust_source else { return };
        self.has_resource = true;
        let is_covered = |file: &Path| pattern.covers(file) && !excluded.iter().any(|pattern| pattern.covers(file));
        let found = source.discover(pattern.real_base(), &is_covered);
        for origin in &found.in_macros {
            self.diagnostics.add(left_out(origin, resource, "a macro declares", "declare it outside the macro"));
        }
        for origin in &found.in_binaries {
            let advice = "move it to the library, which has the container";
            self.diagnostics.add(left_out(origin, resource, "is in a binary", advice));
        }
        self.register(found.types, template);
    }

    /// Makes a service of each of these types that is meant for this environment.
    pub fn register(&mut self, types: Vec<Injectable>, template: &Definition) {
        let mut ids = HashMap::new();
        for Injectable { class, id, environments, may_be_absent } in types {
            let mut is_meant = |name: &Written| self.registry.is_environment(&name.text, &name.origin);
            if !environments.is_empty() && !environments.iter().any(&mut is_meant) {
                continue;
            }
            let id = id.unwrap_or_else(|| class.clone().parsed());
            if let Some(first) = ids.insert(id.text.clone(), id.origin.clone()).filter(|_| !may_be_absent) {
                self.diagnostics.add(
                    Diagnostic::error(codes::DUPLICATE_ID, format!("two types have the id `{}`", id.text))
                        .at(&id.origin, "used again here")
                        .also(&first, "first used here")
                        .help("give one another id, or a `when` that tells them apart"),
                );
            }
            self.add_discovered(&id.text, class, template);
        }
    }

    fn add_discovered(&mut self, id: &Id, class: Written, template: &Definition) {
        let spellings = [id.clone(), class.text.as_str().into()];
        // What a file says of one service overrides what is found, whichever comes first.
        let is_explicit =
            |id: &&Id| self.registry.definitions.get(*id).is_none_or(|it| it.provenance != Provenance::Discovered);
        let explicit = spellings.iter().filter_map(|id| self.registry.find_id(id)).find(is_explicit).cloned();
        if explicit.is_none() {
            let origin = class.origin.clone();
            let definition =
                Definition { origin, class: Some(class), provenance: Provenance::Discovered, ..template.clone() };
            self.insert_definition(id, definition);
        }
        for spelling in &spellings {
            self.registry.add_spelling(spelling, explicit.as_ref().unwrap_or(id));
        }
    }
}

fn left_out(origin: &Origin, resource: &Written, reason: &str, advice: &str) -> Diagnostic {
    Diagnostic::warning(codes::UNSEEN, format!("`resource:` leaves out a type that {reason}"))
        .at(origin, "this is no service")
        .also(&resource.origin, "this covers its file")
        .help(advice)
        .help("or list the file under `exclude:`")
}
