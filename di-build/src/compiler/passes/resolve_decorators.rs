//! Puts each decorator in the place of what it decorates, which moves to an inner id.

use std::collections::HashMap;

use di_source::{CollectVec, Diagnostic, Error, OrderBy, Origin, PushAll};
use indexmap::{IndexMap, IndexSet};

use crate::compiler::builder::ContainerBuilder;
use crate::model::definition::{Alias, Decoration, IfAbsent, Kind, Value};
use crate::model::fault::Diagnostics;
use crate::model::registry::Registry;
use crate::model::text::{Id, Written};
use crate::model::{codes, graph};

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let registry = &mut container.registry;
    let concrete = registry.definitions.iter_mut().filter(|(_, definition)| !definition.is_abstract);
    let mut queue =
        concrete.filter_map(|(id, definition)| Some((id.clone(), definition.decoration.take()?))).collect_vec();
    if queue.is_empty() {
        return Ok(());
    }
    queue.order_by(|(_, decoration)| std::cmp::Reverse(decoration.priority));

    for (position, definition) in registry.definitions.values_mut().enumerate() {
        definition.placement.written_position.get_or_insert(position);
    }
    let mut state = State { order: registry.definitions.keys().cloned().collect(), ..State::default() };
    for (id, decoration) in queue {
        state.decorate(registry, &mut container.diagnostics, &id, &decoration);
    }
    state.pass_tags_outwards(registry);
    registry.definitions.sort_by_cached_key(|id, _| state.order.get_index_of(id));
    Ok(())
}

#[derive(Default)]
struct State {
    /// Where each definition that has been decorated is stored now.
    moved: HashMap<Id, Id>,
    /// Each decorator that is in place, and the id that it took over.
    placed: IndexMap<Id, Id>,
    /// The order of the definitions, which is restored once: keeping it at each removal would take quadratic time.
    order: IndexSet<Id>,
}

impl State {
    fn decorate(&mut self, registry: &mut Registry, diagnostics: &mut Diagnostics, id: &Id, decoration: &Decoration) {
        let inner_id = decoration.inner_name.clone().unwrap_or_else(|| id.inner());
        let origin = &decoration.target.origin;
        let target = registry.find_id(&decoration.target.text).unwrap_or(&decoration.target.text).clone();
        let mut outer = Alias::new(&registry.origin_of(&target), Written::new(id, origin));
        let mut inner = Value::reference(&inner_id, origin);

        if target == *id {
            let fault = Diagnostic::error(codes::CYCLE, format!("`{id}` decorates itself")).at(origin, "");
            return diagnostics.add(fault.help("give the decorator an id of its own"));
        }
        if !registry.definitions.contains_key(self.stored(id)) {
            // Another decorator's inner name has taken its place, or it was left out.
            return;
        }
        if registry.definitions.get(&target).is_some_and(|definition| definition.is_synthetic) {
            let fault = synthetic(&target, origin).also(&outer.origin, "the program passes this in");
            return registry.definitions[self.stored(id)].mark_broken(diagnostics.error(fault));
        }
        if let Some(alias) = registry.aliases.get(&target).cloned() {
            outer.is_public = alias.is_public;
            registry.aliases.insert(inner_id.clone(), Alias::new(&alias.origin, alias.target));
        } else if let Some(mut definition) = registry.definitions.swap_remove(&target) {
            outer.is_public = definition.is_public();
            definition.set_public(false).placement.former_id.get_or_insert_with(|| target.clone());
            registry.store(inner_id.clone(), definition);
            self.moved.insert(target.clone(), inner_id.clone());
            self.order.insert(inner_id.clone());
        } else if decoration.if_absent == IfAbsent::Null {
            outer.is_public = registry.definitions[self.stored(id)].is_public();
            inner.kind = Kind::Null;
        } else if decoration.if_absent == IfAbsent::Skip {
            registry.definitions.swap_remove(self.stored(id));
            return;
        } else {
            let fault = registry.unknown_service(&format!("`{id}` decorates"), &decoration.target);
            return registry.definitions[self.stored(id)].mark_broken(diagnostics.error(fault));
        }

        self.placed.insert(id.clone(), target.clone());
        let decorator = &mut registry.definitions[self.stored(id)];
        decorator.walk_mut(|value| {
            if value.target().is_some_and(|id| id.is_own_inner() || *id == inner_id) {
                value.kind = inner.kind.clone();
            }
        });
        decorator.placement.inner = Some(inner);
        decorator.placement.decorates = Some(target.clone());
        decorator.placement.priority = decoration.priority;
        registry.insert_alias(&target, outer);
    }

    /// A service's tags pass through all its decorators before a decorator of one of those takes any, so that the
    /// order of the definitions doesn't matter.
    fn pass_tags_outwards(&self, registry: &mut Registry) {
        let edges: Vec<Vec<usize>> =
            self.placed.values().map(|it| Vec::from_iter(self.placed.get_index_of(it))).collect_vec();
        let mut depths = vec![0; edges.len()];
        for at in graph::components(&edges).concat() {
            depths[at] = edges[at].first().map_or(0, |&target| depths[target] + 1);
        }
        let mut steps = self.placed.iter().zip(depths).collect_vec();
        steps.order_by(|(_, depth)| *depth);

        let mut holders = HashMap::new();
        // Decorating an alias moves no tags.
        for ((id, target), _) in steps.into_iter().filter(|((_, target), _)| self.moved.contains_key(*target)) {
            let holder = holders.insert(target, id).unwrap_or(target);
            move_tags(registry, target, self.stored(holder), self.stored(id));
        }
    }

    fn stored<'a>(&'a self, id: &'a Id) -> &'a Id {
        self.moved.get(id).unwrap_or(id)
    }
}

/// A tag that the decorator has itself keeps its own attributes.
fn move_tags(registry: &mut Registry, target: &Id, holder_id: &Id, decorator_id: &Id) {
    let Some(holder) = registry.definitions.get_mut(holder_id).filter(|it| !it.tags.is_empty()) else { return };
    let mut tags =
        holder.tags.iter().map(|tag| (tag.clone(), holder.taken_from(tag).unwrap_or(target).clone())).collect_vec();
    holder.placement.given_tags = holder.written_tags().cloned().collect_vec();
    holder.tags.clear();
    holder.placement.taken_tags.clear();

    let Some(decorator) = registry.definitions.get_mut(decorator_id) else { return };
    tags.retain(|(tag, _)| !decorator.carries(tag.name()));
    decorator.placement.taken_tags.push_all(tags.iter().map(|(tag, from)| (tag.name().to_owned(), from.clone())));
    let mut own_tags = std::mem::replace(&mut decorator.tags, tags.into_iter().map(|(tag, _)| tag).collect_vec());
    decorator.tags.append(&mut own_tags);
}

fn synthetic(id: &str, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::WRONG_SHAPE, format!("`{id}` is synthetic, so it can't be decorated"))
        .at(origin, "")
        .help("give it an alias, and decorate and use that")
}
