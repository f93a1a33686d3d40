//! Decides what the generated code does, given a graph that has been analysed and has no fault.

mod concurrency;
mod guards;
mod layout;
mod long_chains;
mod lookups;
mod shutdown;
mod start_up;
mod substitutes;
mod wiring_table;

use di_source::CollectVec;

use super::parts::{Block, Expr, NodeId, Plan, Recipe};
use crate::model::graph::Search;

/// Each decision may read those before it. `by_type` has the public nodes that their types stand for.
pub fn make(plan: &mut Plan, by_type: Option<&[NodeId]>) {
    wiring_table::decide(plan);
    substitutes::decide(plan);
    layout::decide(plan);
    lookups::decide(plan);
    long_chains::decide(plan);
    plan.by_type = by_type.map(|chosen| lookups::by_type(plan, chosen));

    plan.workers = plan.order.iter().copied().filter(|&node| plan.nodes[node].run.is_some()).collect_vec();
    plan.can_be_run |= !plan.workers.is_empty();

    let mut search = Search::new(plan.nodes.len());
    for realm in plan.realms.ids() {
        shutdown::decide(plan, realm);
        plan.realms[realm].build = start_up::build_of(plan, realm, &mut search);
    }

    for node in plan.nodes.ids() {
        plan.nodes[node].guarded_by = guards::of_construction(&plan.nodes[node]);
        decide_blocks(plan, node, &mut search);
    }
}

fn decide_blocks(plan: &mut Plan, node: NodeId, search: &mut Search) {
    // The recipe is taken out while it changes. A handle may lead back to the node, which must not look synthetic then.
    let placeholder = Recipe::Construct(Block::of(Expr::Service));
    let mut recipe = std::mem::replace(&mut plan.nodes[node].recipe, placeholder);
    for block in recipe.blocks_mut() {
        concurrency::decide(&plan.nodes, node, block);
        guards::decide(plan, node, block, search);
        block.unfinished_from = shutdown::unfinished_from(&plan.nodes[node], block);
    }
    plan.nodes[node].recipe = recipe;
}
