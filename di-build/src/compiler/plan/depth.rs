//! Warns of services that hold one another so deeply that rustc gives up, with an error that names no way out here.

use di_index::Index;
use di_source::{Diagnostic, KeyMap};

use super::nodes::Details;
use super::parts::{NodeId, Plan, Table};
use crate::model::codes;

/// rustc's limit is 128 steps. Each `Arc<T>` takes two, and the container takes a few.
const SAFE_DEPTH: usize = 56;

pub fn warning(plan: &Plan, details: &Table<NodeId, Details<'_>>, index: &Index) -> Option<Diagnostic> {
    // The chain of nodes is a cheap bound, which spares most containers the look at their fields.
    if longest_chain_of_nodes(plan) <= SAFE_DEPTH || index.application_sets_recursion_limit() {
        return None;
    }
    let (depth, node) = deepest_type(plan, details, index)?;
    if depth <= SAFE_DEPTH {
        return None;
    }
    let node = &plan.nodes[node];
    let limit = (4 * depth).next_power_of_two();
    Some(
        Diagnostic::warning(codes::DEEP_TYPE, format!("`{}` holds a chain of {depth} concrete types", node.id))
            .at(&node.origin, "rustc may overflow as it checks that this is `Send + Sync`")
            .help(format!("add `#![recursion_limit = \"{limit}\"]` at the top of lib.rs or main.rs"))
            .help("or hold one of them as an `Arc<dyn Trait>`, which ends the chain"),
    )
}

fn longest_chain_of_nodes(plan: &Plan) -> usize {
    let mut lengths: Table<NodeId, usize> = vec![0; plan.nodes.len()].into();
    for &node in &plan.order {
        lengths[node] = 1 + plan.nodes[node].edges.iter().map(|edge| lengths[edge.to]).max().unwrap_or(0);
    }
    lengths.iter().copied().max().unwrap_or(0)
}

/// The length of the longest chain of types that hold one another, and the node at its top.
fn deepest_type(plan: &Plan, details: &Table<NodeId, Details<'_>>, index: &Index) -> Option<(usize, NodeId)> {
    let mut depths = KeyMap::new();
    let mut deepest = None;
    for &node in &plan.order {
        let ty = &details[node].ty;
        let Some(item) = ty.item() else { continue };
        if depths.contains_key(&item) {
            continue;
        }
        let depth = 1 + index.held_by(ty).iter().filter_map(|held| depths.get(held)).max().unwrap_or(&0);
        depths.insert(item, depth);
        deepest = deepest.max(Some((depth, node)));
    }
    deepest
}
