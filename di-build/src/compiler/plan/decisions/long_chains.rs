//! Keeps a long chain of services within rustc's recursion limit.
//!
//! rustc counts how often one generic function, such as a slot's, recurs on the way down a chain of calls that it
//! instantiates. A call through a pointer isn't on that way.

use crate::compiler::plan::parts::{NodeId, Plan, Recipe, Table};

/// The limit is 128, and the program's own calls may count too.
const MOST_DIRECT_LINKS: usize = 96;

pub fn decide(plan: &mut Plan) {
    let mut heights: Table<NodeId, usize> = vec![0; plan.nodes.len()].into();
    for &id in &plan.order {
        let node = &plan.nodes[id];
        let called = node.edges.iter().filter(|edge| !plan.nodes[edge.to].is_ready());
        heights[id] = 1 + called.map(|edge| heights[edge.to]).max().unwrap_or(0);
        let has_one_block =
            matches!(node.recipe, Recipe::Construct(_) | Recipe::Bind { .. }) && node.arguments.is_empty();
        plan.nodes[id].is_called_indirectly = heights[id] > MOST_DIRECT_LINKS && has_one_block;
    }
}
