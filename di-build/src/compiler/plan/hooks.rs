//! Plans the calls that start a service and shut it down.

use di_source::Diagnostic;

use super::calls::{invocation, unless_failed};
use super::construction::Steps;
use super::parts::Invocation;
use super::{Planned, Planner};
use crate::compiler::reflect::{Interim, Wrapper};
use crate::model::codes;
use crate::model::definition::{Call, Definition};

impl Planner<'_> {
    pub(super) fn plan_hooks(&mut self, definition: &Definition) -> Planned<()> {
        if !self.nodes[self.current].is_shared() || definition.is_synthetic || definition.select.is_some() {
            return Ok(());
        }
        let start = self.hook(definition.start.as_ref());
        let start = self.keep(start);
        let shutdown = self.hook(definition.shutdown.as_ref())?;
        let node = &mut self.nodes[self.current];
        node.start = start?;
        node.shutdown = shutdown;
        Ok(())
    }

    fn hook(&mut self, call: Option<&Call>) -> Planned<Option<Invocation>> {
        let Some(call) = call else { return Ok(None) };
        let ty = self.details[self.current].ty.clone();
        let method = self.reflector.discarding(&ty, self.reflector.method(&ty, call)?, call)?;
        if let Some(param) = method.params.first() {
            return Err(Diagnostic::error(
                codes::LIFECYCLE,
                format!("{} has a parameter, but `start` and `shutdown` pass none", self.reflector.describe(&method)),
            )
            .at(call.origin(), "named here")
            .also(&param.origin, "this gets no value")
            .help("inject what it needs into the service itself")
            .into());
        }
        let mut shared = Steps::starting_with(Interim { ty, wrapper: Wrapper::Arc });
        let receiver = self.receiver(&mut shared, &method, call.origin())?;
        let call = invocation(&method, self.callee(&method, call.origin())?, vec![receiver]);
        Ok(Some(unless_failed(call, &method)))
    }
}
