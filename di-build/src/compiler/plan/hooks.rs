//! Plans the calls that start a service, run it and shut it down.

use di_index::{Function, Receiver, Ty};
use di_source::Diagnostic;

use super::calls::{invocation, unless_failed};
use super::construction::Steps;
use super::parts::{Grip, Hook};
use super::{Planned, Planner};
use crate::compiler::reflect::{Interim, Wrapper};
use crate::model::codes;
use crate::model::definition::{Call, Definition};

impl Planner<'_> {
    pub(super) fn plan_hooks(&mut self, definition: &Definition) -> Planned<()> {
        if !self.nodes[self.current].is_shared() || definition.is_synthetic || definition.select.is_some() {
            return Ok(());
        }
        // The worker's method decides how the others get the service.
        let run = definition.run.as_ref().map(|call| self.run_hook(definition, call)).transpose();
        let run = self.keep(run);
        let start = self.plain_hook(definition.start.as_ref(), true);
        let start = self.keep(start);
        let shutdown = self.plain_hook(definition.shutdown.as_ref(), false)?;
        let node = &mut self.nodes[self.current];
        (node.start, node.run, node.shutdown) = (start?, run?, shutdown);
        Ok(())
    }

    fn plain_hook(&mut self, call: Option<&Call>, is_start: bool) -> Planned<Option<Hook>> {
        let Some(call) = call else { return Ok(None) };
        let method = self.hook_method(call)?;
        let Some(param) = method.params.first() else { return self.hook(call, &method, false).map(Some) };
        let advice = match is_start && param.ty.lent().unwrap_or(&param.ty).is(Ty::STOP) {
            true => "a method that works until the stop is a worker: name it with `run`, in place of `start`",
            false => "inject what it needs into the service itself",
        };
        Err(Diagnostic::error(
            codes::LIFECYCLE,
            format!("{} has a parameter, but `start` and `shutdown` pass none", self.reflector.describe(&method)),
        )
        .at(call.origin(), "named here")
        .also(&param.origin, "this gets no value")
        .help(advice)
        .into())
    }

    pub(super) fn hook_method(&self, call: &Call) -> Result<Function, Diagnostic> {
        let ty = &self.details[self.current].ty;
        self.reflector.discarding(ty, self.reflector.method(ty, call)?, call)
    }

    /// The call, with only its receiver. `may_take` allows it to use up an exclusive service.
    pub(super) fn hook(&self, call: &Call, method: &Function, may_take: bool) -> Planned<Hook> {
        // A loan is opened as a box is.
        let (grip, wrapper) = match method.receiver {
            _ if !self.nodes[self.current].is_exclusive => (Grip::Shared, Wrapper::Arc),
            Some(Receiver::Ref) => (Grip::Lent, Wrapper::Box),
            Some(Receiver::Mut) => (Grip::LentMutably, Wrapper::Box),
            Some(Receiver::Value) if may_take => (Grip::Taken, Wrapper::None),
            _ => {
                let advice = "its `run` method needs the service for itself, so take `&self` or `&mut self`";
                return Err(self.wrong_receiver(method, call.origin(), advice).into());
            }
        };
        let mut held = Steps::starting_with(Interim { ty: self.details[self.current].ty.clone(), wrapper });
        let receiver = self.receiver(&mut held, method, call.origin())?;
        let invoked = invocation(method, self.callee(method, call.origin())?, vec![receiver]);
        Ok(Hook { call: unless_failed(invoked, method), grip, stop: None })
    }
}
