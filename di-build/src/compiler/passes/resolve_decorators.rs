//! Puts each decorator in the place of what it decorates, which moves to an inner id.

use std::collections::HashMap;

use di_source::{Diagnostic, Origin};
use indexmap::{IndexMap, IndexSet};

use crate::compiler::graph;
use crate::model::definition::{Alias, Decoration, IfAbsent, Kind, Value, Written};
use crate::{ContainerBuilder, codes};

pub fn run(container: &mut ContainerBuilder) {
    let concrete = container.definitions.iter_mut().filter(|(_, definition)| !definition.is_abstract);
    let mut queue: Vec<_> =
        concrete.filter_map(|(id, definition)| Some((id.clone(), definition.decoration.take()?))).collect();
    queue.sort_by_key(|(_, decoration)| std::cmp::Reverse(decoration.priority));

    if queue.is_empty() {
        return;
    }

    for (position, definition) in container.definitions.values_mut().enumerate() {
        definition.written_position.get_or_insert(position);
    }
    let mut state = State { order: container.definitions.keys().cloned().collect(), ..State::default() };
    for (id, decoration) in queue {
        state.decorate(container, &id, &decoration);
    }
    state.pass_tags_outwards(container);
    container.definitions.sort_by_cached_key(|id, _| state.order.get_index_of(id));
}

#[derive(Default)]
struct State {
    /// Where each definition that has been decorated is stored now.
    moved: HashMap<String, String>,
    /// Each decorator that is in place, and the id that it took over.
    placed: IndexMap<String, String>,
    /// The order of the definitions, which is restored once: keeping it at each removal would take quadratic time.
    order: IndexSet<String>,
}

impl State {
    fn decorate(&mut self, container: &mut ContainerBuilder, id: &str, decoration: &Decoration) {
        let inner_id = decoration.inner_name.clone().unwrap_or_else(|| format!("{id}.inner"));
        let origin = &decoration.target.origin;
        let target = container.find_id(&decoration.target.text).unwrap_or(&decoration.target.text).to_owned();
        let mut outer = Alias::new(&container.origin_of(&target), Written::new(id, origin));
        let mut inner = Value::reference(&inner_id, origin);

        if target == id {
            let fault = Diagnostic::error(codes::CYCLE, format!("`{id}` decorates itself")).at(origin, "");
            container.report(fault.help("give the decorator an id of its own"));
            return;
        }
        if !container.definitions.contains_key(self.stored(id)) {
            // Another decorator's inner name has taken its place, or it was left out.
            return;
        }
        if container.definitions.get(&target).is_some_and(|definition| definition.is_synthetic) {
            container.definitions[self.stored(id)].is_broken = true;
            container.report(synthetic(&target, origin).also(&outer.origin, "the program passes this in"));
            return;
        }
        if let Some(alias) = container.aliases.get(&target).cloned() {
            outer.is_public = alias.is_public;
            container.aliases.insert(inner_id.clone(), Alias::new(&alias.origin, alias.target));
        } else if let Some(mut definition) = container.definitions.swap_remove(&target) {
            outer.is_public = definition.is_public();
            definition.set_public(false).former_id.get_or_insert_with(|| target.clone());
            container.definitions.insert(inner_id.clone(), definition);
            self.moved.insert(target.clone(), inner_id.clone());
            self.order.insert(inner_id.clone());
        } else if decoration.if_absent == IfAbsent::Null {
            outer.is_public = container.definitions[self.stored(id)].is_public();
            inner.kind = Kind::Null;
        } else if decoration.if_absent == IfAbsent::Skip {
            container.definitions.swap_remove(self.stored(id));
            return;
        } else {
            container.definitions[self.stored(id)].is_broken = true;
            container.report(container.unknown_service(&format!("`{id}` decorates"), &decoration.target));
            return;
        }

        self.placed.insert(id.to_owned(), target.clone());
        let decorator = &mut container.definitions[self.stored(id)];
        decorator.walk_mut(|value| {
            if value.as_reference().is_some_and(|id| id == ".inner" || id == inner_id) {
                value.kind = inner.kind.clone();
            }
        });
        (decorator.inner, decorator.decorates) = (Some(inner), Some(target.clone()));
        container.insert_alias(&target, outer);
    }

    /// A service's tags pass through all its decorators before a decorator of one of those takes any, so that the
    /// order of the definitions doesn't matter.
    fn pass_tags_outwards(&self, container: &mut ContainerBuilder) {
        let edges: Vec<Vec<usize>> =
            self.placed.values().map(|it| Vec::from_iter(self.placed.get_index_of(it))).collect();
        let mut depths = vec![0; edges.len()];
        for at in graph::components(&edges).concat() {
            depths[at] = edges[at].first().map_or(0, |&target| depths[target] + 1);
        }
        let mut steps: Vec<_> = self.placed.iter().zip(depths).collect();
        steps.sort_by_key(|(_, depth)| *depth);

        let mut holders = HashMap::new();
        // Decorating an alias moves no tags.
        for ((id, target), _) in steps.into_iter().filter(|((_, target), _)| self.moved.contains_key(*target)) {
            let holder = holders.insert(target, id).unwrap_or(target);
            move_tags(container, target, self.stored(holder), self.stored(id));
        }
    }

    fn stored<'a>(&'a self, id: &'a str) -> &'a str {
        self.moved.get(id).map_or(id, String::as_str)
    }
}

/// A tag that the decorator has itself keeps its own attributes.
fn move_tags(container: &mut ContainerBuilder, target: &str, holder_id: &str, decorator_id: &str) {
    let Some(holder) = container.definitions.get_mut(holder_id).filter(|it| !it.tags.is_empty()) else { return };
    let mut tags: Vec<_> =
        holder.tags.iter().map(|tag| (tag.clone(), holder.taken_from(tag).unwrap_or(target).to_owned())).collect();
    holder.given_tags = holder.written_tags().cloned().collect();
    holder.tags.clear();
    holder.taken_tags.clear();

    let Some(decorator) = container.definitions.get_mut(decorator_id) else { return };
    tags.retain(|(tag, _)| !decorator.has_tag(tag.name()));
    decorator.taken_tags.extend(tags.iter().map(|(tag, from)| (tag.name().to_owned(), from.clone())));
    decorator.tags.splice(..0, tags.into_iter().map(|(tag, _)| tag));
}

fn synthetic(id: &str, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::WRONG_SHAPE, format!("`{id}` is synthetic, so it can't be decorated"))
        .at(origin, "")
        .help("give it an alias, and decorate and use that")
}
