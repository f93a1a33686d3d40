//! Orders numbered nodes by their dependencies. Nothing here recurses, so a long chain is safe.

use std::collections::{HashMap, HashSet, VecDeque};

use petgraph::graph::{DiGraph, NodeIndex};

/// The groups of nodes that can all reach each other, dependencies first. `edges[n]` is what `n` needs.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = edges.iter().map(|_| graph.add_node(())).collect();
    for (from, targets) in edges.iter().enumerate() {
        graph.extend_with_edges(targets.iter().map(|&to| (nodes[from], nodes[to])));
    }
    let mut found: Vec<Vec<usize>> = petgraph::algo::kosaraju_scc(&graph)
        .into_iter()
        .map(|group| group.into_iter().map(NodeIndex::index).collect())
        .collect();
    found.iter_mut().for_each(|group| group.sort_unstable());

    // Of all valid orders, take the one that follows the numbering, so that users can predict it.
    let group_of: HashMap<usize, usize> =
        found.iter().enumerate().flat_map(|(at, group)| group.iter().map(move |&node| (node, at))).collect();
    let (mut ordered, mut seen) = (Vec::new(), vec![false; found.len()]);
    let mut pending: Vec<(usize, bool)> = (0..edges.len()).rev().map(|node| (group_of[&node], false)).collect();
    while let Some((group, is_ready)) = pending.pop() {
        if is_ready {
            ordered.push(std::mem::take(&mut found[group]));
        } else if !std::mem::replace(&mut seen[group], true) {
            pending.push((group, true));
            pending
                .extend(found[group].iter().flat_map(|&node| &edges[node]).rev().map(|node| (group_of[node], false)));
        }
    }
    ordered
}

/// A shortest cycle through the first node of a component, if the component has a cycle.
pub fn cycle_within(component: &[usize], edges: &[Vec<usize>]) -> Option<Vec<usize>> {
    let (start, members) = (*component.first()?, component.iter().collect::<HashSet<_>>());
    let (mut came_from, mut pending) = (HashMap::new(), VecDeque::from([start]));
    while let Some(node) = pending.pop_front() {
        for &next in edges[node].iter().filter(|next| members.contains(next)) {
            if next == start {
                let mut path: Vec<usize> =
                    std::iter::successors(Some(node), |node| came_from.get(node).copied()).collect();
                path.reverse();
                return Some(path);
            }
            came_from.entry(next).or_insert_with(|| {
                pending.push_back(next);
                node
            });
        }
    }
    None
}
