//! Who uses whom.

use di_source::{CollectVec, KeyMap, OrderBy};

use super::Registry;
use crate::model::graph::Search;
use crate::model::text::Id;

/// A snapshot of the references between services. [`graph`](crate::ContainerBuilder::graph) makes one.
#[derive(Debug)]
pub struct ServiceGraph {
    /// The definitions, and then the aliases.
    ids: Vec<Id>,
    definition_count: usize,
    /// The position of each spelling of an id.
    positions: KeyMap<Id, usize>,
    dependencies: Vec<Vec<usize>>,
    users: Vec<Vec<usize>>,
}

impl ServiceGraph {
    pub(crate) fn of(registry: &Registry) -> Self {
        let ids: Vec<Id> = registry.ids().cloned().collect_vec();
        let mut positions: KeyMap<Id, usize> = ids.iter().cloned().zip(0..).collect();
        let mut dependencies = vec![Vec::new(); ids.len()];
        let mut users = dependencies.clone();
        let mut link = |from: &Id, to: &Id| {
            if let Some(to) = registry.find_id(to) {
                dependencies[positions[from]].push(positions[to]);
                users[positions[to]].push(positions[from]);
            }
        };
        for (id, definition) in &registry.definitions {
            definition.walk_values(|value| value.target().into_iter().for_each(|target| link(id, target)));
        }
        for (id, alias) in registry.aliases.iter() {
            link(id, &alias.target.text);
        }
        for (spelling, id) in registry.spellings() {
            if let Some(&position) = positions.get(id) {
                positions.insert(spelling.clone(), position);
            }
        }
        Self { ids, definition_count: registry.definitions.len(), positions, dependencies, users }
    }

    /// The services that take this one, by its id or through an alias, in the order of definition.
    pub fn users_of(&self, id: &str) -> Vec<&str> {
        self.neighbours(id, &self.users)
    }

    /// The services that this one takes, in the order of definition.
    pub fn dependencies_of(&self, id: &str) -> Vec<&str> {
        self.neighbours(id, &self.dependencies)
    }

    fn neighbours(&self, id: &str, edges: &[Vec<usize>]) -> Vec<&str> {
        let Some(&start) = self.positions.get(id) else { return Vec::new() };
        let is_alias = |position: usize| position >= self.definition_count;
        let mut through_aliases =
            |position: usize| if is_alias(position) { edges[position].clone() } else { Vec::new() };
        let mut found = Search::new(self.ids.len()).reach(edges[start].clone(), &mut through_aliases);
        found.retain(|&position| !is_alias(position));
        found.order_by(|&position| position);
        found.into_iter().map(|position| self.ids[position].as_str()).collect_vec()
    }
}
