//! Prints the end of `build()`, where a realm builds and starts its eager services.

use super::printer::Printer;
use super::tokens::{async_if, await_if, call_function, mut_if, number};
use crate::compiler::code::{Code, code, each, terminated};
use crate::compiler::plan::parts::{Cleanup, Field, Filling, NodeId, ROOT};

impl Printer<'_> {
    /// The function that turns the private struct into the public type.
    pub fn open(&self) -> Code {
        let (build, layout) = (&self.realm.build, &self.realm.layout);
        let services = &self.names.services;

        let mut work = self.early_part();
        for field in layout.fields.iter().rev() {
            if field.filling == Filling::MoveBeforePinning {
                let name = &self.plan.nodes[field.node].name;
                work.push(&code!(let #name = services.#name.take();));
            }
        }
        if layout.is_in_arc() {
            work.push(&self.share_services());
        }
        work.push(&self.later_part(&if layout.is_in_arc() { code!(&*services) } else { code!(&services) }));
        work.push(&self.offer_workers());

        let content = if layout.fields.is_empty() {
            code!(services)
        } else {
            let fields = layout.fields.iter().map(|field| self.filled_field(field));
            code!(di::Arc::new(Built { #{terminated(fields)} services }))
        };
        let asyncness = async_if(build.is_async);
        let mutable = mut_if(!build.early.is_empty());
        let deadline = self.has_deadline().then(|| code!(, deadline: impl ::std::future::Future));
        code! {
            #asyncness fn __open(#mutable services: #services #deadline) -> di::Outcome<Self> {
                #work
                Ok(Self(#content))
            }
        }
    }

    /// The statement that puts `services` in their `Arc`.
    pub fn share_services(&self) -> Code {
        let services = &self.names.services;
        if self.realm.layout.is_pinned {
            return code!(let services = di::Arc::new_cyclic(|this| #services { this: this.clone(), ..services }););
        }
        code!(let services = di::Arc::new(services);)
    }

    /// Whether `__open` takes the future of `build_until`, since there is something to wait for.
    pub fn has_deadline(&self) -> bool {
        self.id == ROOT && self.realm.build.start_up.as_ref().is_some_and(|start_up| start_up.is_async)
    }

    pub fn early_part(&self) -> Code {
        if self.realm.build.early.is_empty() {
            return Code::new();
        }
        let Some(cleanup) = self.cleanup(&code!(&services)) else { return code!(services.build_early()?;) };
        let services = &self.names.services;
        code! {
            if let Err(error) = di::early(&mut services, #services::build_early) {
                let _starting = di::Starting(&services);
                return Err(di::after_cleanup(error, #cleanup));
            }
        }
    }

    pub fn later_part(&self, borrowed: &Code) -> Code {
        let Some(start_up) = &self.realm.build.start_up else { return Code::new() };
        let mut attempt = code!(services.start_up());
        if self.has_deadline() {
            attempt = code!(di::until(deadline, #attempt));
        }
        attempt.push(&await_if(start_up.is_async));
        let Some(cleanup) = self.cleanup(borrowed) else { return code!(#attempt?;) };
        code! {
            let starting = di::Starting(#borrowed);
            if let Err(error) = #attempt { return Err(di::after_cleanup(error, #cleanup)); }
            starting.finish();
        }
    }

    /// What a failed `build()` does with the services behind this borrow.
    fn cleanup(&self, borrowed: &Code) -> Option<Code> {
        let call = self.shut_down(borrowed);
        match self.realm.build.cleanup {
            Cleanup::Nothing => None,
            Cleanup::Call => Some(call),
            Cleanup::Await => Some(code!(#call.await)),
            Cleanup::PollOnce => Some(code!(di::at_once(#call))),
        }
    }

    fn filled_field(&self, field: &Field) -> Code {
        let name = &self.plan.nodes[field.node].name;
        match field.filling {
            Filling::MoveBeforePinning => code!(#name),
            Filling::Move => code!(#name: services.#name.take()),
            Filling::Clone => code!(#name: services.#name.built().clone()),
        }
    }

    pub fn build_early(&self) -> Code {
        let early = &self.realm.build.early;
        if early.is_empty() {
            return Code::new();
        }
        let statements = early.iter().map(|&id| {
            let node = &self.plan.nodes[id];
            let name = &node.name;
            let value = call_function(&code!(self), node);
            let and_is_needed = self.is_needed(id).map(|is_needed| code!(&& #is_needed));
            code!(if self.#name.is_empty() #and_is_needed { self.#name.set(#value); })
        });
        code!(fn build_early(&mut self) -> di::Outcome<()> { #{each(statements)} Ok(()) })
    }

    pub fn start_up(&self) -> Code {
        let Some(start_up) = &self.realm.build.start_up else { return Code::new() };
        let at_once = start_up.at_once.iter().map(|&node| {
            let build = call_function(&code!(self), &self.plan.nodes[node]);
            match self.is_needed(node) {
                Some(is_needed) => code!(if #is_needed { #build; }),
                None => code!(#build;),
            }
        });
        let together = self.together(&start_up.branches);
        let starts = start_up.hooks.iter().map(|&node| self.start(node));
        let asyncness = async_if(start_up.is_async);
        code! {
            #asyncness fn start_up(&self) -> di::Outcome<()> {
                #{each(at_once)}
                #together
                #{each(starts)}
                Ok(())
            }
        }
    }

    /// The test of whether an eager service is still needed, if it can become needless.
    pub fn is_needed(&self, node: NodeId) -> Option<Code> {
        if !self.plan.nodes[node].can_become_needless {
            return None;
        }
        let setup = self.setup(&code!(self));
        let node = number(node);
        Some(code!(#setup.needs(#node)))
    }
}
