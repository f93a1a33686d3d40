//! Refuses a `Scoped::run` that could only fail, since its scope is async.

use di_index::{Index, Ty};
use di_source::Diagnostic;

use super::nodes::Details;
use super::parts::{NodeId, Plan, Table};
use crate::compiler::reflect::Handle;
use crate::model::codes;

/// It finds `self.field.run(…)` in the methods of the handle's holder.
pub fn faults(plan: &Plan, details: &Table<NodeId, Details<'_>>, index: &Index) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    for holder in details.iter().filter(|it| it.scoped.iter().any(|(_, target)| plan.is_async_job(*target))) {
        for (field, _) in index.fields(&holder.ty, index.root()).unwrap_or_default() {
            let Some((Handle::Scoped, _, job)) = Handle::of(&field.ty) else { continue };
            let is_meant = |(ty, _): &&(Ty, NodeId)| ty == job;
            let Some(&(_, target)) = holder.scoped.iter().find(is_meant) else { continue };
            if !holder.scoped.iter().filter(is_meant).all(|(_, target)| plan.is_async_job(*target)) {
                continue;
            }
            let Some(call) = index.call_on_field(&holder.ty, &field.name, "run") else { continue };
            let target = &plan.nodes[target];
            let message = format!("`run` can't give `{}`, since that or its scope is async", target.id);
            faults.push(
                Diagnostic::error(codes::WRONG_HANDLE, message)
                    .at(&call, "this would always fail")
                    .also(&target.origin, "to build this, or to open or shut down its scope, something must be awaited")
                    .help("use `run_async`"),
            );
        }
    }
    faults
}
