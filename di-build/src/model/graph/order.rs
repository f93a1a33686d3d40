//! Orders and searches numbered nodes. Nothing here recurses, so a long chain is safe.
//!
//! A graph library would add its compile time to every application, for these two walks.

use std::collections::VecDeque;

use di_source::{CollectVec, KeyMap, PushAll};

/// The groups of nodes that can all reach each other, dependencies first. `edges[n]` is what `n` needs.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let (group_of, count) = group_numbers(edges);
    let (mut groups, mut needs) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for (node, &group) in group_of.iter().enumerate() {
        groups[group].push(node);
        needs[group].push_all(edges[node].iter().map(|&to| group_of[to]));
    }
    // Of all valid orders, take the one that follows the numbering, so that users can predict it.
    post_order(&group_of, &needs).into_iter().map(|group| std::mem::take(&mut groups[group])).collect_vec()
}

/// The number of each node's group, and how many there are. This is Kosaraju's algorithm.
fn group_numbers(edges: &[Vec<usize>]) -> (Vec<usize>, usize) {
    let mut users = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        for &to in targets {
            users[to].push(from);
        }
    }
    const NO_GROUP: usize = usize::MAX;
    let (mut group_of, mut count, mut pending) = (vec![NO_GROUP; edges.len()], 0, Vec::new());
    for start in post_order(&(0..edges.len()).collect_vec(), edges).into_iter().rev() {
        if group_of[start] != NO_GROUP {
            continue;
        }
        pending.push(start);
        while let Some(node) = pending.pop() {
            if group_of[node] == NO_GROUP {
                group_of[node] = count;
                pending.extend_from_slice(&users[node]);
            }
        }
        count += 1;
    }
    (group_of, count)
}

/// Each node after those that a depth-first walk reaches from it, which takes the starts and the edges in their order.
fn post_order(starts: &[usize], edges: &[Vec<usize>]) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; edges.len()]);
    // Each node on the way, with the position of its next edge.
    let mut path = Vec::new();
    for &start in starts {
        if !std::mem::replace(&mut is_seen[start], true) {
            path.push((start, 0));
        }
        while let Some((node, next)) = path.pop() {
            let Some(&to) = edges[node].get(next) else {
                order.push(node);
                continue;
            };
            path.push((node, next + 1));
            if !std::mem::replace(&mut is_seen[to], true) {
                path.push((to, 0));
            }
        }
    }
    order
}

/// A shortest cycle through the first node of a component, if the component has a cycle. Its members are sorted.
pub fn cycle_within(component: &[usize], edges: &[Vec<usize>]) -> Option<Vec<usize>> {
    let start = *component.first()?;
    if component.len() == 1 {
        return edges[start].contains(&start).then(|| vec![start]);
    }
    let (mut pending, mut came_from) = (VecDeque::from([start]), KeyMap::new());
    while let Some(node) = pending.pop_front() {
        if edges[node].contains(&start) {
            let mut path = std::iter::successors(Some(node), |node| came_from.get(node).copied()).collect_vec();
            path.reverse();
            return Some(path);
        }
        for &next in &edges[node] {
            if component.binary_search(&next).is_ok() && !came_from.contains_key(&next) {
                came_from.insert(next, node);
                pending.push_back(next);
            }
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
    pub fn reach<N: Copy + Into<usize>>(&mut self, from: Vec<N>, successors: &mut dyn FnMut(N) -> Vec<N>) -> Vec<N> {
        let (mut pending, mut found) = (from, Vec::new());
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut self.is_seen[node.into()], true) {
                found.push(node);
                pending.append(&mut successors(node));
            }
        }
        for &node in &found {
            self.is_seen[node.into()] = false;
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_graph_of_four_nodes_is_grouped_by_what_reaches_what() {
        let mut search = Search::new(4);
        for bits in 0..1 << 16 {
            let edges =
                (0..4).map(|from| (0..4).filter(|to| bits >> (4 * from + to) & 1 == 1).collect_vec()).collect_vec();
            let reached = (0..4).map(|from| search.reach(vec![from], &mut |node| edges[node].clone())).collect_vec();
            let groups = components(&edges);
            let position = |node| groups.iter().position(|group| group.contains(&node)).unwrap();
            for from in 0..4 {
                for &to in &reached[from] {
                    assert!(position(to) <= position(from), "{edges:?}");
                    assert_eq!(position(to) == position(from), reached[to].contains(&from), "{edges:?}");
                }
                let together = &groups[position(from)];
                assert!(together.iter().all(|other| reached[from].contains(other)), "{edges:?}");
            }
        }
    }

    #[test]
    fn the_order_follows_the_numbering_and_a_cycle_is_the_shortest() {
        let edges = [vec![4, 1], vec![2, 3], vec![3], vec![1], vec![], vec![]];
        assert_eq!(components(&edges), [vec![4], vec![1, 2, 3], vec![0], vec![5]]);
        assert_eq!(cycle_within(&[1, 2, 3], &edges), Some(vec![1, 3]));
        assert_eq!(cycle_within(&[0], &edges), None);
    }
}
