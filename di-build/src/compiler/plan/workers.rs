//! Plans a `run` method, and finds the container's `Stop`.

use di_index::{Function, Index, Receiver, Ty};
use di_source::{CollectVec, Diagnostic};

use super::parts::{Conversion, Edge, Expr, Grip, Hook, NodeId, Plan};
use super::{Planned, Planner};
use crate::compiler::code::code;
use crate::compiler::reflect::Wrapper;
use crate::model::codes;
use crate::model::definition::{Call, Definition};

/// The crates that run a container.
pub const RUNTIMES: [&str; 2] = ["di_tokio", "di_axum"];

impl Planner<'_> {
    /// Refuses a `run` on a service of which the container doesn't build exactly one.
    pub(super) fn check_worker(&self, definition: &Definition) -> Planned<()> {
        let Some(call) = &definition.run else { return Ok(()) };
        let (problem, advice) = match () {
            () if definition.is_synthetic => ("is passed in", "give it to a worker, which calls that method"),
            () if definition.select.is_some() => {
                ("is chosen at run time", "give it to a worker, which calls that method")
            }
            () if definition.scope.is_some() => {
                ("lives in a scope", "remove `scope`; a worker can take a `Scoped<…>`, and open a scope for each job")
            }
            () => return Ok(()),
        };
        let message = format!("`{}` {problem}, so it can't be a worker", self.current_id());
        Err(Diagnostic::error(codes::LIFECYCLE, message).at(call.origin(), "").help(advice).into())
    }

    pub(super) fn run_hook(&mut self, definition: &Definition, call: &Call) -> Planned<Hook> {
        let method = self.hook_method(call)?;
        if matches!(method.receiver, Some(Receiver::Mut | Receiver::Value)) {
            let node = &mut self.nodes[self.current];
            let ty = &node.ty;
            (node.ty, node.is_exclusive) = (code!(di::Exclusive<#ty>), true);
            self.check_exclusive(call, &method)?;
        }
        self.check_result(call, &method)?;
        let mut hook = self.hook(call, &method, true)?;
        if let Some(shutdown) = definition.shutdown.as_ref().filter(|_| hook.grip == Grip::Taken) {
            let message =
                format!("{} uses up the service, so there is none to shut down", self.reflector.describe(&method));
            return Err(Diagnostic::error(codes::OWNERSHIP, message)
                .at(shutdown.origin(), "this could never be called")
                .also(&method.origin, "this takes `self`")
                .help("have it take `&mut self`, or clean up at its end")
                .into());
        }
        for (position, param) in method.params.iter().enumerate() {
            let lent = param.ty.lent();
            if position > 0 || !lent.unwrap_or(&param.ty).is(Ty::STOP) {
                let message = format!("{} has a parameter that `run` can't pass", self.reflector.describe(&method));
                return Err(Diagnostic::error(codes::LIFECYCLE, message)
                    .at(call.origin(), "named here")
                    .also(&param.origin, "this gets no value")
                    .help("it may take one `di_core::Stop`; inject what else it needs into the service itself")
                    .into());
            }
            let stop = self.node(&self.reflector.stop_id(), false)?;
            self.link(Edge { to: stop, origin: param.origin.clone(), handle: None });
            hook.stop = Some(stop);
            hook.call.arguments.push(if lent.is_some() {
                Expr::Argument(0).then(Conversion::Borrow)
            } else {
                Expr::Argument(0)
            });
        }
        Ok(hook)
    }

    /// Only a worker's error reaches the process.
    fn check_result(&mut self, call: &Call, method: &Function) -> Result<(), Diagnostic> {
        let value = &method.output;
        if *value == Ty::UNIT || value.is_never() || value.is("std::convert::Infallible") {
            return Ok(());
        }
        let (method_name, shown) = (self.reflector.describe(method), self.index.show(value));
        let here = |fault: Diagnostic| fault.at(call.origin(), "named here").also(&method.origin, "declared here");
        if value.success().is_some() {
            let message = format!("{method_name} gives one `Result` inside another, whose error would be lost");
            return Err(
                here(Diagnostic::error(codes::LIFECYCLE, message)).help("return one `Result`, by a further `?`")
            );
        }
        // An alias of a crate that isn't indexed may be anything.
        if !value.is_unseen() && !value.is_open() {
            let warning = Diagnostic::warning(codes::NO_EFFECT, format!("nothing uses the `{shown}` of {method_name}"));
            self.diagnostics.add(here(warning).help(match value.is("std::thread::JoinHandle") {
                true => "the worker ends when this returns; do the work in the method, which has a thread of its own",
                false => "return `()`, or a `Result` whose error is to end the process",
            }));
        }
        Ok(())
    }

    /// Whether the method can have the service for itself.
    fn check_exclusive(&self, call: &Call, method: &Function) -> Result<(), Diagnostic> {
        let (id, ty) = (self.details[self.current].stored_id, &self.details[self.current].ty);
        let is_used = self.uses(id) > 0;
        let mut user = None;
        for (user_id, other) in self.registry.definitions.iter().take_while(|_| is_used) {
            other.walk_values(|value| {
                if user.is_none()
                    && value.target().is_some_and(|it| self.registry.follow(it).is_some_and(|(it, _)| it == id))
                {
                    user = Some((user_id, value.origin.clone()));
                }
            });
        }
        let problem = match &user {
            Some((user, _)) => format!("`{user}` uses it too"),
            None if is_used => "it is public".to_owned(),
            None if ty.as_object().is_some() => "it is a trait object".to_owned(),
            None if self.wrapper_of(id) == Wrapper::Arc => "it is built in an `Arc`".to_owned(),
            None => return Ok(()),
        };
        let message = format!("{} needs the service for itself, but {problem}", self.reflector.describe(method));
        let takes = if method.receiver == Some(Receiver::Mut) { "this takes `&mut self`" } else { "this takes `self`" };
        Err(Diagnostic::error(codes::OWNERSHIP, message)
            .at(call.origin(), "named here")
            .also(&method.origin, takes)
            .also(&user.map(|(_, origin)| origin).unwrap_or_default(), "used here")
            .help("take `&self` or `self: Arc<Self>`, or move what others need to a service of its own"))
    }

    /// The container's own `Stop`. Another, made by `new`, would be one that nothing requests.
    pub(super) fn find_stop(&mut self) -> Option<NodeId> {
        let all = self.nodes.ids().filter(|&node| self.details[node].ty.is(Ty::STOP)).collect_vec();
        let own_id = all.first().and_then(|_| self.registry.follow(&self.reflector.stop_id())).map(|(id, _)| id);
        let mut own = None;
        for node in all {
            let (id, stored_id) = (&self.nodes[node].id, self.details[node].stored_id);
            let Some(definition) = self.registry.definitions.get(stored_id) else { continue };
            let is_own = own_id == Some(stored_id);
            let is_one = self.nodes[node].is_shared() && definition.scope.is_none() && definition.select.is_none();
            if is_own && is_one {
                own = Some(node);
            } else if is_own || (definition.is_constructed() && definition.factory.is_none()) {
                let fault = Diagnostic::error(
                    codes::LIFECYCLE,
                    format!("`{id}` would be a `Stop` that nothing requests"),
                )
                .at(&definition.origin, "")
                .help(match is_own {
                    true => {
                        "the container has one: leave out `scope`, `select` and `shared`, and take no `Provider` of it"
                            .to_owned()
                    }
                    false => format!("for the container's own, write `{id}: '@di_core::Stop'`"),
                });
                self.fail(fault.into());
            }
        }
        own
    }
}

/// For each worker, if no program can run it. Another package may run those of a library.
pub fn warnings(plan: &Plan, index: &Index) -> Vec<Diagnostic> {
    // Whoever builds a slice runs its workers.
    let has_runtime = !plan.slices.is_empty() || RUNTIMES.iter().any(|runtime| index.package_depends_on(runtime));
    if has_runtime || index.is_only_a_library() {
        return Vec::new();
    }
    let warning = |&worker: &NodeId| {
        let node = &plan.nodes[worker];
        Diagnostic::warning(codes::NO_EFFECT, format!("nothing runs the worker `{}`", node.id))
            .at(&node.origin, "`build()` doesn't call a `run` method")
            .help("add `di-tokio` to `[dependencies]`, and await `di_tokio::run(container)`")
    };
    plan.workers.iter().map(warning).collect_vec()
}
