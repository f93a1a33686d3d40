//! The uses among sibling modules.

use std::collections::BTreeMap;
use std::fmt;

use petgraph::algo::{astar, tarjan_scc};
use petgraph::graph::{DiGraph, NodeIndex};

/// One module, or a module inside it, names something of a sibling.
#[derive(Clone, Debug)]
pub struct Edge {
    /// The module that uses the other.
    pub from: String,
    /// The module that is used.
    pub to: String,
    /// The `file:line` of the first such use.
    pub place: String,
}

/// Edges that lead back to where they start.
#[derive(Debug)]
pub struct Cycle {
    /// In order.
    pub edges: Vec<Edge>,
}

/// The children of one module, and which uses which.
pub struct Graph {
    graph: DiGraph<String, Edge>,
    nodes: BTreeMap<String, NodeIndex>,
}

impl Graph {
    pub(crate) fn new(modules: impl Iterator<Item = String>) -> Self {
        let mut graph = DiGraph::new();
        let nodes = modules.map(|name| (name.clone(), graph.add_node(name))).collect();
        Self { graph, nodes }
    }

    pub(crate) fn add(&mut self, edge: Edge) {
        let (from, to) = (self.nodes[&edge.from], self.nodes[&edge.to]);
        if !self.graph.contains_edge(from, to) {
            self.graph.add_edge(from, to, edge);
        }
    }

    /// The modules' names, sorted.
    pub fn modules(&self) -> impl Iterator<Item = &str> {
        self.nodes.keys().map(String::as_str)
    }

    /// One edge for each module and sibling that it uses.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.graph.edge_weights()
    }

    /// The shortest cycle of each group of modules that all reach each other.
    pub fn cycles(&self) -> Vec<Cycle> {
        let mut cycles = Vec::new();
        for mut group in tarjan_scc(&self.graph) {
            group.sort();
            let candidates = group.iter().flat_map(|&module| self.cycles_through(module));
            cycles.extend(candidates.min_by_key(|cycle| cycle.edges.len()));
        }
        cycles
    }

    /// The shortest way back along each edge that leaves a module.
    fn cycles_through(&self, start: NodeIndex) -> Vec<Cycle> {
        let mut cycles = Vec::new();
        for next in self.graph.neighbors(start) {
            let Some((_, mut way)) = astar(&self.graph, next, |module| module == start, |_| 1, |_| 0) else { continue };
            way.insert(0, start);
            let edges = way.windows(2).map(|pair| self.graph[self.graph.find_edge(pair[0], pair[1]).unwrap()].clone());
            cycles.push(Cycle { edges: edges.collect() });
        }
        cycles
    }
}

impl fmt::Display for Edge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` uses `{}` at {}", self.from, self.to, self.place)
    }
}

impl fmt::Display for Cycle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.edges.iter().try_for_each(|edge| writeln!(f, "  {edge}"))
    }
}
