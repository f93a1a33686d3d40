//! Warns of a library's type that keeps the container on one thread. One's own type can be changed, so it is an error.

use di_index::Index;
use di_source::Diagnostic;

use super::nodes::Details;
use super::parts::{NodeId, Plan, Table};
use crate::model::codes;

pub fn warnings(plan: &Plan, details: &Table<NodeId, Details<'_>>, index: &Index) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for &id in plan.order.iter().filter(|&&id| plan.nodes[id].is_shared() && !plan.nodes[id].is_exclusive) {
        let (node, ty) = (&plan.nodes[id], &details[id].ty);
        let Some(culprit) = index.library_thread_culprit(ty) else { continue };
        let (class, held) = (index.show(ty), index.show(&culprit.ty));
        warnings.push(
            Diagnostic::warning(codes::NOT_THREAD_SAFE, format!("`{}` keeps the container on one thread", node.id))
                .at(&node.origin, format!("`{class}` holds a `{held}`, so it is not `Send + Sync`"))
                .help("async services, lazy ones and providers need a container that is, and rustc will refuse them")
                .help("put it in a `std::sync::Mutex`, or set `shared: false`"),
        );
    }
    warnings
}
