//! `resource:` registers the `Injectable` types and the factories of some files.

use std::rc::Rc;

use di_source::{CollectVec, Diagnostic, KeyMap, KeySet, OrderBy, Origin, PushAll};

use super::Loader;
use crate::model::codes;
use crate::model::definition::{Callable, Definition, Provenance};
use crate::model::registry::Generic;
use crate::model::resource::Resource;
use crate::model::rust_source::{Injectable, LeftOut, RustSource};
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
        let resource = Resource { origin: resource.origin.clone(), pattern, excluded, template: template.clone() };
        self.register(resource.types(&**source, self.host), template);
        self.registry.resources.push(Rc::new(resource));
    }

    /// Drops the discovered types that only `before` has, and adds those that only the registry's source has.
    pub fn discover_again(&mut self, before: &dyn RustSource) {
        let Some(now) = self.registry.rust_source.clone() else { return };
        let key = |it: &Injectable| {
            (it.class.origin.clone(), it.class.text.clone(), it.id.as_ref().map(|id| id.text.clone()))
        };
        let (mut gone, mut new) = (KeySet::new(), Vec::new());
        for resource in self.registry.resources.clone() {
            let mut old: KeySet<_> = resource.types(before, self.host).iter().map(key).collect();
            let mut types = resource.types(&*now, self.host);
            types.retain(|found| !old.swap_remove(&key(found)));
            gone.extend(old.into_iter().map(|(origin, ..)| origin));
            new.push((resource, types));
        }
        self.registry.generics.retain(|it| !gone.contains(&it.definition.origin));
        self.registry.factories.retain(|(_, path)| !gone.contains(&path.origin));
        self.registry.read_ids_again(&|it| it.provenance == Provenance::Discovered && gone.contains(&it.origin));
        for (resource, types) in new {
            self.register(types, &resource.template);
        }
    }

    pub fn warn_of_left_out(&mut self) {
        let Some(source) = self.registry.rust_source.clone() else { return };
        for resource in self.registry.resources.clone() {
            for (reason, origin) in
                source.left_out(resource.pattern.real_base(), &|file| resource.covers(file, self.host))
            {
                self.diagnostics.add(left_out(&origin, &resource, &reason));
            }
        }
    }

    /// Makes a service of each of these types that is meant for this environment.
    pub fn register(&mut self, mut types: Vec<Injectable>, template: &Definition) {
        // A test's double may take the id of another type.
        if types.iter().any(|it| it.is_only_in_tests) {
            types.order_by(|it| it.is_only_in_tests);
        }
        let mut ids = KeyMap::new();
        for found in types {
            let mut is_meant = found.environments.is_empty();
            for name in &found.environments {
                is_meant |= self.registry.is_environment(&name.text, &name.origin);
            }
            let id = found.id.clone().unwrap_or_else(|| found.class.clone().parsed());
            let is_bystander = found.is_only_in_tests && !found.has_a_role;
            if !is_meant || ((found.may_be_absent || is_bystander) && self.registry.has(&id.text)) {
                continue;
            }
            let mut definition = definition_of(&found, template);
            if is_bystander {
                for flags in [&mut definition.defaults, &mut definition.flags] {
                    (flags.public, flags.eager) = (None, None);
                }
                definition.tags.clear();
            }
            self.registry.factories.push_all(found.factory.clone().map(|path| (id.text.clone(), path)));
            if found.is_generic {
                self.add_generic(id.text, definition);
                continue;
            }
            if !found.may_be_absent && !found.is_only_in_tests {
                let first = ids.insert(id.text.clone(), id.origin.clone());
                self.diagnostics.add_all(self.clash(&id, &definition, first));
            }
            self.add_discovered(&id.text, definition);
        }
    }

    /// `first` is where the same `resource:` has found the id before.
    fn clash(&self, id: &Written<Id>, definition: &Definition, first: Option<Origin>) -> Option<Diagnostic> {
        let earlier = self.registry.find_id(&id.text).and_then(|id| self.registry.definitions.get(id));
        let earlier = earlier.filter(|it| it.provenance == Provenance::Discovered && it.origin != definition.origin);
        let has_factory = definition.is_typed_by_factory || earlier.is_some_and(|it| it.is_typed_by_factory);
        let first = first.or_else(|| earlier.filter(|_| has_factory).map(|it| it.origin.clone()))?;
        let what = if has_factory { "services" } else { "types" };
        Some(
            Diagnostic::error(codes::DUPLICATE_ID, format!("two {what} have the id `{}`", id.text))
                .at(&id.origin, "used again here")
                .also(&first, "first used here")
                .help("give one another id, or a `when` that tells them apart"),
        )
    }

    fn add_generic(&mut self, id: Id, definition: Definition) {
        let (bundle, after) = (self.author.map(|it| it.key()), self.registry.definitions.keys().next_back().cloned());
        let definition = Definition { bundle, provenance: Provenance::Generic, ..definition };
        // As for any other type, the last `resource:` that covers it wins.
        self.registry.generics.retain(|known| known.definition.origin != definition.origin || known.id != id);
        self.registry.generics.push(Generic { id, definition, after });
    }

    fn add_discovered(&mut self, id: &Id, definition: Definition) {
        let mut spellings = vec![id.clone()];
        spellings.push_all(definition.class().map(Id::from));
        // What a file says of one service overrides what is found, whichever comes first.
        let is_explicit =
            |id: &&Id| self.registry.definitions.get(*id).is_none_or(|it| it.provenance != Provenance::Discovered);
        let explicit = spellings.iter().filter_map(|id| self.registry.find_id(id)).find(is_explicit).cloned();
        if explicit.is_none() {
            self.insert_definition(id, definition);
        }
        for spelling in &spellings {
            self.registry.add_spelling(spelling, explicit.as_ref().unwrap_or(id));
        }
    }
}

fn definition_of(found: &Injectable, template: &Definition) -> Definition {
    let (origin, class) = (found.class.origin.clone(), Some(found.class.clone()));
    let mut definition = Definition { origin, class, provenance: Provenance::Discovered, ..template.clone() };
    if let Some(path) = &found.factory {
        definition.adopt(Callable::Path(path.clone()));
    }
    definition
}

fn left_out(origin: &Origin, resource: &Resource, reason: &LeftOut) -> Diagnostic {
    let (reason, advice) = match reason {
        LeftOut::InMacro => ("a macro declares", "declare it outside the macro, which the index can't expand"),
        LeftOut::InBinary => ("is in a binary", "move it to the library, which has the container"),
        LeftOut::InBlock => ("is inside a `const _`", "move it out of the block, so that code can name it"),
        LeftOut::Undeclared => ("is in a file that no `mod` declares", "declare the file with `mod`"),
    };
    Diagnostic::warning(codes::UNSEEN, format!("`resource:` leaves out a type that {reason}"))
        .at(origin, "this is no service")
        .also(&resource.origin, "this covers its file")
        .help(advice)
        .help("or list the file under `exclude:`")
}
