//! Makes a service of each element of a split tuple. Its factory is the tuple's "method" with its position as the name.

use di_index::Ty;
use di_source::{CollectVec, Diagnostic, KeyMap, KeySet, PushAll};

use super::ContainerBuilder;
use crate::compiler::reflect::{Interim, Reflector};
use crate::model::codes;
use crate::model::definition::{Alias, Callable, Definition, Flags, Provenance, Value};
use crate::model::fault::Fault;
use crate::model::registry::Placing;
use crate::model::text::{Id, Written};

impl ContainerBuilder {
    /// Returns the ids of the new parts.
    pub(super) fn split_tuples(&mut self) -> Vec<Id> {
        let is_waiting = |it: &Definition| it.is_split && !it.is_abstract && !it.is_broken() && !it.placement.has_parts;
        let waiting =
            self.registry.definitions.iter().filter(|(_, it)| is_waiting(it)).map(|(id, _)| id.clone()).collect_vec();
        let Some(reflector) = self.reflector().filter(|_| !waiting.is_empty()) else { return Vec::new() };
        let tuples = waiting.into_iter().map(|id| (part_ids(&id, &reflector), id)).collect_vec();
        let mut counts: KeyMap<Id, usize> = KeyMap::new();
        for part in tuples.iter().flat_map(|(parts, _)| parts.iter().flatten()) {
            *counts.entry(part.clone()).or_default() += 1;
        }
        let shared: KeySet<Id> = counts.into_iter().filter(|(_, count)| *count > 1).map(|(id, _)| id).collect();
        let (mut new, mut placings) = (Vec::new(), Vec::new());
        for (parts, id) in tuples {
            match parts {
                Ok(parts) => new.append(&mut self.add_parts(&id, &parts, &shared, &mut placings)),
                // Its users would only miss their services, so this is reported at once.
                Err(fault) => {
                    let reported = self.diagnostics.abandon_for(fault);
                    self.registry.definitions[&id].mark_broken(reported);
                }
            }
        }
        self.registry.place(&placings);
        new
    }

    /// `parts` are the ids of the elements' types. One that is `shared` by several, or taken, isn't used.
    fn add_parts(&mut self, id: &Id, parts: &[Id], shared: &KeySet<Id>, placings: &mut Vec<Placing>) -> Vec<Id> {
        let tuple = &mut self.registry.definitions[id];
        let public = tuple.flags.public.replace(false);
        tuple.placement.has_parts = true;
        let template = Definition {
            flags: Flags { public, autoconfigure: tuple.flags().autoconfigure, ..Flags::default() },
            provenance: if tuple.provenance.is_found() { Provenance::Discovered } else { Provenance::Explicit },
            scope: tuple.scope.clone(),
            entries: tuple.entries.clone(),
            bundle: tuple.bundle,
            rules: tuple.rules.clone(),
            ..Definition::at(&tuple.origin)
        };
        let (origin, mut new): (_, Vec<Id>) = (template.origin.clone(), Vec::new());
        for (position, by_type) in parts.iter().enumerate() {
            let factory = Callable::Method {
                service: Value::reference(id, &origin),
                name: Written::new(position.to_string(), &origin),
            };
            let numbered = Id::from(format!("{id}.{position}"));
            let own = [&numbered, by_type]
                .into_iter()
                .filter(|it| !shared.contains(*it))
                .find_map(|it| self.registry.adopter(it));
            let is_free = !shared.contains(by_type) && !self.registry.has(by_type);
            let stored = own.clone().unwrap_or_else(|| if is_free { by_type } else { &numbered }.clone());
            if own.is_none() {
                placings.push(self.registry.insert_after(&stored, template.clone(), Some(new.last().unwrap_or(id))));
            }
            let part = &mut self.registry.definitions[&stored];
            part.scope = part.scope.take().or_else(|| template.scope.clone());
            part.adopt(factory);
            if stored != numbered && id.as_type().is_none() {
                self.registry.insert_alias(&numbered, Alias::new(&origin, Written::new(&stored, &origin)));
            }
            new.push_all(own.is_none().then_some(stored));
        }
        new
    }
}

fn part_ids(id: &Id, reflector: &Reflector<'_>) -> Result<Vec<Id>, Fault> {
    let definition = &reflector.registry.definitions[id];
    let refuse = |problem: String, advice: &str| {
        Err(Diagnostic::error(codes::WRONG_TYPE, format!("`{id}` can't be split, since {problem}"))
            .at(&definition.origin, "")
            .help(advice)
            .into())
    };
    match reflector.class(id)? {
        _ if !definition.is_shared() => refuse("it is not shared".to_owned(), "remove `shared: false` or `split`"),
        _ if definition.is_synthetic => {
            refuse("it is synthetic".to_owned(), "pass in each part as a service of its own")
        }
        Ty::Tuple(parts) => Ok(parts.iter().map(|it| reflector.program.id_of(&Interim::of(it, None).ty)).collect_vec()),
        other => refuse(format!("`{}` is no tuple", reflector.index.show(&other)), "return a tuple, or remove `split`"),
    }
}
