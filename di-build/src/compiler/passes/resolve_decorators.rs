//! Puts each decorator in the place of what it decorates, which moves to an inner id.

use di_source::{CollectVec, KeyMap, KeySet, OrderBy};

use crate::model::graph;
use crate::{ContainerBuilder, Error};

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let concrete = container.definitions().filter(|(_, definition)| !definition.is_abstract());
    let mut queue =
        concrete.filter_map(|(id, definition)| Some((id.to_owned(), definition.decorates()?.1))).collect_vec();
    if queue.is_empty() {
        return Ok(());
    }
    queue.order_by(|(_, priority)| std::cmp::Reverse(*priority));

    // As in Symfony, a definition that moves to an inner id comes last.
    let mut order: KeySet<String> = container.definitions().map(|(id, _)| id.to_owned()).collect();
    let mut state = State::default();
    for (id, _) in queue {
        let stored = state.stored(&id).to_owned();
        if !is_definition(container, &stored) {
            // Another decorator's inner name has taken its place.
            continue;
        }
        let inner = container.place_decorator(&stored)?;
        // One whose service is absent may have been left out.
        let target = if container.has(&stored) { container.definition(&stored)?.decorates() } else { None };
        let Some((target, _)) = target else { continue };
        state.placed.insert(id, target.to_owned());
        if let Some(inner) = inner {
            order.insert(inner.clone());
            state.moved.insert(target.to_owned(), inner);
        }
    }
    state.pass_tags_outwards(container)?;
    container.sort_definitions(|id| order.get_index_of(id).unwrap_or_default());
    Ok(())
}

#[derive(Default)]
struct State {
    /// Where each definition that has been decorated is stored now.
    moved: KeyMap<String, String>,
    /// Each decorator that is in place, and the id that it took over.
    placed: KeyMap<String, String>,
}

impl State {
    /// A service's tags pass through all its decorators before a decorator of one of those takes any, so that the
    /// order of the definitions doesn't matter.
    fn pass_tags_outwards(&self, container: &mut ContainerBuilder) -> Result<(), Error> {
        let edges: Vec<Vec<usize>> =
            self.placed.values().map(|it| Vec::from_iter(self.placed.get_index_of(it))).collect_vec();
        let mut depths = vec![0; edges.len()];
        for at in graph::components(&edges).concat() {
            depths[at] = edges[at].first().map_or(0, |&target| depths[target] + 1);
        }
        let mut steps = self.placed.iter().zip(depths).collect_vec();
        steps.order_by(|(_, depth)| *depth);

        let mut holders = KeyMap::new();
        // Decorating an alias moves no tags.
        for ((id, target), _) in steps.into_iter().filter(|((_, target), _)| self.moved.contains_key(*target)) {
            let holder = holders.insert(target, id).unwrap_or(target);
            let (from, to) = (self.stored(holder), self.stored(id));
            if is_definition(container, from) && is_definition(container, to) {
                container.move_tags(from, to)?;
            }
        }
        Ok(())
    }

    fn stored<'a>(&'a self, id: &'a str) -> &'a str {
        self.moved.get(id).map_or(id, String::as_str)
    }
}

fn is_definition(container: &ContainerBuilder, id: &str) -> bool {
    container.has(id) && container.resolve_id(id) == id
}
