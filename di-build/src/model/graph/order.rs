//! Orders and searches numbered nodes, with petgraph's walks. Nothing here recurses, so a long chain is safe.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet, VecDeque};

use di_source::{CollectVec, OrderBy};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Bfs, Dfs, DfsPostOrder, GraphBase, IntoNeighbors, VisitMap};

/// The groups of nodes that can all reach each other, dependencies first. `edges[n]` is what `n` needs.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut groups = unordered_components(edges);
    let mut group_of = vec![0; edges.len()];
    for (group, members) in groups.iter().enumerate() {
        for &node in members {
            group_of[node] = group;
        }
    }

    // Of all valid orders, take the one that follows the numbering, so that users can predict it.
    // The walk takes the last of its stack first, so the stack and the needs are reversed.
    let mut needs =
        |group: usize| groups[group].iter().flat_map(|&node| &edges[node]).rev().map(|&to| group_of[to]).collect_vec();
    let graph = Successors(RefCell::new(&mut needs));
    let mut discovered = vec![false; groups.len()];
    let mut finished = vec![false; groups.len()];
    let mut walk = DfsPostOrder {
        stack: group_of.iter().rev().copied().collect_vec(),
        discovered: Marks(&mut discovered),
        finished: Marks(&mut finished),
    };
    let mut order = Vec::new();
    while let Some(group) = walk.next(&graph) {
        order.push(group);
    }
    order.into_iter().map(|group| std::mem::take(&mut groups[group])).collect_vec()
}

/// The members of each group are sorted.
fn unordered_components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = edges.iter().map(|_| graph.add_node(())).collect_vec();
    for (from, targets) in edges.iter().enumerate() {
        graph.extend_with_edges(targets.iter().map(|&to| (nodes[from], nodes[to])));
    }
    let mut groups = Vec::new();
    for group in petgraph::algo::kosaraju_scc(&graph) {
        let mut members: Vec<usize> = group.into_iter().map(NodeIndex::index).collect_vec();
        members.order_by(|&node| node);
        groups.push(members);
    }
    groups
}

/// A shortest cycle through the first node of a component, if the component has a cycle.
pub fn cycle_within(component: &[usize], edges: &[Vec<usize>]) -> Option<Vec<usize>> {
    let start = *component.first()?;
    if edges[start].contains(&start) {
        return Some(vec![start]);
    }
    if component.len() == 1 {
        return None;
    }

    let members: HashSet<usize> = component.iter().copied().collect();
    let mut within = |node: usize| edges[node].iter().copied().filter(|next| members.contains(next)).collect_vec();
    let graph = Successors(RefCell::new(&mut within));
    let mut walk = Bfs { stack: VecDeque::from([start]), discovered: HashSet::from([start]) };
    let mut came_from = HashMap::new();
    while let Some(node) = walk.next(&graph) {
        if edges[node].contains(&start) {
            let mut path: Vec<usize> =
                std::iter::successors(Some(node), |node| came_from.get(node).copied()).collect_vec();
            path.reverse();
            return Some(path);
        }
        for &next in &edges[node] {
            came_from.entry(next).or_insert(node);
        }
    }
    None
}

/// Searches one graph any number of times. Each search costs only as much as it reaches.
pub struct Search {
    /// All false between searches.
    is_seen: Vec<bool>,
}

impl Search {
    pub fn new(node_count: usize) -> Self {
        Self { is_seen: vec![false; node_count] }
    }

    /// The nodes that can be reached from these, themselves included: depth first, and the last of each list first.
    /// `successors` is called once for each of them, in that order.
    pub fn reach<N>(&mut self, from: Vec<N>, successors: &mut dyn FnMut(N) -> Vec<N>) -> Vec<N>
    where
        N: Copy + PartialEq + Into<usize>,
    {
        let graph = Successors(RefCell::new(successors));
        let mut walk = Dfs::from_parts(from, Marks(&mut self.is_seen));
        let mut found = Vec::new();
        while let Some(node) = walk.next(&graph) {
            found.push(node);
        }
        for &node in &found {
            self.is_seen[node.into()] = false;
        }
        found
    }
}

/// A graph that is given by a function, so that a walk needs no copy of the edges.
struct Successors<'a, N>(RefCell<&'a mut dyn FnMut(N) -> Vec<N>>);

impl<N: Copy + PartialEq> GraphBase for Successors<'_, N> {
    type NodeId = N;
    type EdgeId = ();
}

impl<N: Copy + PartialEq> IntoNeighbors for &Successors<'_, N> {
    type Neighbors = std::vec::IntoIter<N>;

    fn neighbors(self, node: N) -> Self::Neighbors {
        self.0.borrow_mut()(node).into_iter()
    }
}

/// Which nodes a walk has seen, by their numbers. Hashing is slow in a build script, which isn't optimized.
struct Marks<'a>(&'a mut [bool]);

impl<N: Copy + Into<usize>> VisitMap<N> for Marks<'_> {
    fn visit(&mut self, node: N) -> bool {
        !std::mem::replace(&mut self.0[node.into()], true)
    }

    fn is_visited(&self, node: &N) -> bool {
        self.0[(*node).into()]
    }
}
