//! Warns of services that hold one another so deeply that rustc gives up, with an error that names no way out here.

use std::collections::HashMap;

use di_index::Index;
use di_source::Diagnostic;

use super::model::Plan;
use super::nodes::Details;
use crate::codes;

/// rustc's limit is 128 steps. Each `Arc<T>` takes two, and the container takes a few.
const SAFE_DEPTH: usize = 56;

pub fn warning(plan: &Plan, details: &[Details<'_>], index: &Index) -> Option<Diagnostic> {
    // This bound is cheap, and spares most containers the look at their fields.
    let mut chains = vec![0; plan.nodes.len()];
    for &node in &plan.order {
        chains[node] = 1 + plan.nodes[node].edges.iter().map(|edge| chains[edge.to]).max().unwrap_or(0);
    }
    if chains.iter().all(|&length| length <= SAFE_DEPTH) || index.application_sets_recursion_limit() {
        return None;
    }

    let mut depths = HashMap::new();
    let measured = plan.order.iter().filter_map(|&node| {
        let ty = &details[node].ty;
        let item = ty.item().filter(|item| !depths.contains_key(item))?;
        let depth = 1 + index.held_by(ty).iter().filter_map(|held| depths.get(held)).max().unwrap_or(&0);
        depths.insert(item, depth);
        Some((depth, node))
    });
    let (depth, node) = measured.max().filter(|(depth, _)| *depth > SAFE_DEPTH)?;
    let (node, limit) = (&plan.nodes[node], (4 * depth).next_power_of_two());
    Some(
        Diagnostic::warning(codes::DEEP_TYPE, format!("`{}` holds a chain of {depth} concrete types", node.id))
            .at(&node.origin, "rustc may overflow as it checks that this is `Send + Sync`")
            .help(format!("add `#![recursion_limit = \"{limit}\"]` at the top of lib.rs or main.rs"))
            .help("or hold one of them as an `Arc<dyn Trait>`, which ends the chain"),
    )
}
