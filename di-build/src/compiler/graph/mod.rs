//! Who uses whom. petgraph stays inside this module.

pub mod cycles;
mod order;

use std::collections::HashMap;

use di_source::{Diagnostic, Origin};
pub use order::{Search, components, cycle_within};
use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

use crate::{ContainerBuilder, codes};

/// A snapshot of the references between services. [`ContainerBuilder::graph`] makes one.
#[derive(Debug)]
pub struct ServiceGraph {
    graph: DiGraph<Service, ()>,
    /// By each spelling of the id.
    nodes: HashMap<String, NodeIndex>,
}

#[derive(Debug)]
struct Service {
    id: String,
    is_alias: bool,
}

impl ServiceGraph {
    pub(crate) fn of(builder: &ContainerBuilder) -> Self {
        let (mut graph, mut nodes) = (DiGraph::new(), HashMap::new());
        for id in builder.definitions.keys().chain(builder.aliases.keys()) {
            nodes.insert(
                id.clone(),
                graph.add_node(Service { id: id.clone(), is_alias: builder.aliases.contains_key(id) }),
            );
        }
        let mut link = |from: &str, to: &str| {
            if let Some(to) = builder.find_id(to) {
                graph.add_edge(nodes[from], nodes[to], ());
            }
        };
        for (id, definition) in &builder.definitions {
            definition.walk(|value| value.as_reference().into_iter().for_each(|target| link(id, target)));
        }
        builder.aliases.iter().for_each(|(id, alias)| link(id, alias.target()));
        for (spelling, id) in &builder.spellings {
            nodes.extend(nodes.get(id).map(|&node| (spelling.clone(), node)));
        }
        Self { graph, nodes }
    }

    /// The services that take this one, by its id or through an alias, in the order of definition.
    pub fn users_of(&self, id: &str) -> Vec<&str> {
        self.neighbours(id, Direction::Incoming)
    }

    /// The services that this one takes, in the order of definition.
    pub fn dependencies_of(&self, id: &str) -> Vec<&str> {
        self.neighbours(id, Direction::Outgoing)
    }

    fn neighbours(&self, id: &str, direction: Direction) -> Vec<&str> {
        let mut pending: Vec<NodeIndex> = self.nodes.get(id).copied().into_iter().collect();
        let mut found = std::collections::BTreeSet::new();
        while let Some(node) = pending.pop() {
            let new = self.graph.neighbors_directed(node, direction).filter(|&next| found.insert(next));
            pending.extend(new.filter(|&next| self.graph[next].is_alias));
        }
        found
            .into_iter()
            .map(|node| &self.graph[node])
            .filter(|service| !service.is_alias)
            .map(|service| service.id.as_str())
            .collect()
    }

    /// The ids that can be reached from these, themselves included.
    pub(crate) fn reachable<'a>(&self, roots: impl Iterator<Item = &'a String>) -> impl Iterator<Item = &str> {
        let mut search = Dfs::empty(&self.graph);
        search.stack.extend(roots.map(|id| self.nodes[id]));
        std::iter::from_fn(move || search.next(&self.graph)).map(|node| self.graph[node].id.as_str())
    }
}

/// Each step is a name, and the place where it refers to the next.
pub fn cycle_error(what: &str, steps: &[(&str, &Origin)]) -> Diagnostic {
    const MOST_LABELS: usize = 12;
    let names: Vec<&str> = steps.iter().chain(steps.first()).map(|(name, _)| *name).collect();
    let path = match names.split_at_checked(MOST_LABELS) {
        Some((first, rest @ [_, _, _, ..])) => {
            format!("{} -> {} more -> {}", first.join(" -> "), rest.len() - 1, names[0])
        }
        _ => names.join(" -> "),
    };
    let fault = Diagnostic::error(codes::CYCLE, format!("{what} form a cycle: {path}"));
    let labels = steps.iter().zip(&names[1..]).take(MOST_LABELS);
    labels.fold(fault, |fault, ((name, origin), next)| fault.also(origin, format!("`{name}` needs `{next}`")))
}

/// A cycle of services. A decorator that names what it decorates gets itself, and needs other advice.
pub fn service_cycle(builder: &ContainerBuilder, steps: &[(&str, &Origin)], advice: &str) -> Diagnostic {
    let decorated = steps.iter().find_map(|(id, _)| {
        let (_, definition) = builder.follow(id)?;
        definition.decorates.as_ref().filter(|target| definition.refers_to(target))
    });
    cycle_error("services", steps).help(match decorated {
        Some(id) => format!("`{id}` now means its decorator; for the service that it wraps, write '@.inner'"),
        None => advice.to_owned(),
    })
}
