//! `resource:` registers the `Injectable` types of some files.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use di_source::{CollectVec, Diagnostic, OrderBy, Origin};

use super::Loader;
use crate::model::codes;
use crate::model::definition::{Definition, Flags, Provenance};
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
        let (mut gone, mut new) = (HashSet::new(), Vec::new());
        for resource in self.registry.resources.clone() {
            let mut old: HashSet<_> = resource.types(before, self.host).iter().map(key).collect();
            let mut types = resource.types(&*now, self.host);
            types.retain(|found| !old.remove(&key(found)));
            gone.extend(old.into_iter().map(|(origin, ..)| origin));
            new.push((resource, types));
        }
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
        let mut ids = HashMap::new();
        for Injectable { class, id, environments, may_be_absent, is_only_in_tests, has_a_role } in types {
            let mut is_meant = |name: &Written| self.registry.is_environment(&name.text, &name.origin);
            if !environments.is_empty() && !environments.iter().any(&mut is_meant) {
                continue;
            }
            let id = id.unwrap_or_else(|| class.clone().parsed());
            let is_taken = || self.registry.has(&id.text);
            if (may_be_absent || (is_only_in_tests && !has_a_role)) && is_taken() {
                continue;
            }
            if is_only_in_tests && !has_a_role {
                let defaults = Flags { public: None, eager: None, ..template.defaults };
                let flags = Flags { public: None, eager: None, ..template.flags };
                self.add_discovered(
                    &id.text,
                    class,
                    &Definition { defaults, flags, tags: Vec::new(), ..template.clone() },
                );
                continue;
            }
            let may_clash = !may_be_absent && !is_only_in_tests;
            if let Some(first) = may_clash.then(|| ids.insert(id.text.clone(), id.origin.clone())).flatten() {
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
