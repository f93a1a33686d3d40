//! Warns of a library's type that keeps the container on one thread. One's own type can be changed, so it is an error.

use di_index::Index;
use di_source::Diagnostic;

use super::nodes::Details;
use super::parts::{NodeId, Plan, Table};
use crate::model::codes;

pub fn warning(plan: &Plan, details: &Table<NodeId, Details<'_>>, index: &Index) -> Option<Diagnostic> {
    let mut shared = plan.order.iter().filter(|&&node| plan.nodes[node].is_shared());
    let (node, culprit) = shared.find_map(|&node| Some((node, index.library_thread_culprit(&details[node].ty)?)))?;
    let (class, held) = (index.show(&details[node].ty), index.show(&culprit.ty));
    let node = &plan.nodes[node];
    Some(
        Diagnostic::warning(codes::NOT_THREAD_SAFE, format!("`{}` keeps the container on one thread", node.id))
            .at(&node.origin, format!("`{class}` holds a `{held}`, so it is not `Send + Sync`"))
            .help("async services, lazy ones and providers need a container that is, and rustc will refuse them")
            .help("put it in a `std::sync::Mutex`, or set `shared: false`"),
    )
}
