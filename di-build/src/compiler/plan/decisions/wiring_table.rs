//! Decides whether `build()` needs a table of the graph, and what it asks of that table.

use di_source::CollectVec;

use crate::compiler::plan::parts::{Edge, Node, Plan, ROOT, Recipe, Role, WiringRow};

pub fn decide(plan: &mut Plan) {
    let container = &plan.realms[ROOT];
    let has_substitutes = !container.setters.is_empty() || !container.replaceable.is_empty();
    let substitutes_matter = has_substitutes && plan.nodes.iter().any(is_only_for_users);
    let has_slices = !plan.slices.is_empty();
    if plan.inputs.is_empty() && plan.settings.is_empty() && !substitutes_matter && !has_slices {
        return;
    }
    let rows: Vec<WiringRow> = plan.nodes.iter().map(row).collect_vec();
    plan.wiring_table = Some(rows.into());
    for node in plan.nodes.iter_mut() {
        node.can_become_needless = node.role == Role::Eager || (has_slices && node.is_eager);
    }
}

/// Whether `build()` builds or demands the node only for the sake of users, which substitutes may replace.
fn is_only_for_users(node: &Node) -> bool {
    node.role == Role::Eager || (node.role == Role::Dependency && node.is_synthetic())
}

fn row(node: &Node) -> WiringRow {
    let needs = match node.recipe {
        Recipe::Select { .. } => Vec::new(),
        _ => node.targets(&Edge::is_direct),
    };
    WiringRow { needs, handles: node.targets(&|edge| !edge.is_direct()) }
}
