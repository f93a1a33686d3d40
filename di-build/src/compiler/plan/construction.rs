//! Plans the steps that build a service: its constructor, properties, calls and configurator.

use di_index::{Answer, Function, Param, Reach, Receiver, Ty, identifiers};
use di_source::{CollectVec, Diagnostic, Origin};

use super::calls::{invocation, unless_failed};
use super::parts::{Block, Callee, Conversion, Expr, Invocation, Recipe, Step};
use super::{Planned, Planner};
use crate::compiler::reflect::{BY_FACTORY, FoundCall, Interim, Wrapper};
use crate::model::codes;
use crate::model::definition::{Callable, Definition, Kind, Value};
use crate::model::text::{Id, Written};

/// The steps of one construction so far, and what the variable holds after them.
pub struct Steps {
    list: Vec<Step>,
    interim: Interim,
}

impl Steps {
    pub fn starting_with(interim: Interim) -> Self {
        Self { list: Vec::new(), interim }
    }

    fn assign(&mut self, value: Expr, interim: &Interim) {
        // A box around a sized service serves nothing here.
        let unbox = interim.wrapper == Wrapper::Box && interim.ty.as_object().is_none();
        self.list
            .push(Step::Let { value: if unbox { value.then(Conversion::Deref) } else { value }, is_mutable: false });
        self.interim = Interim { ty: interim.ty.clone(), wrapper: if unbox { Wrapper::None } else { interim.wrapper } };
    }

    /// Keeps the temporaries that a call borrows, if the value being built may go on borrowing them.
    fn lend_to(&mut self, call: &mut Invocation, result: &Ty) {
        if result.has_lifetime() || self.interim.ty.has_lifetime() {
            call.arguments.iter_mut().for_each(|argument| self.lend(argument));
        }
    }

    fn lend(&mut self, argument: &mut Expr) {
        let mut root = &*argument;
        while let Expr::Convert(_, inner) = root {
            root = inner;
        }
        match argument {
            _ if matches!(root, Expr::Service | Expr::Setting { .. }) => {}
            Expr::Convert(Conversion::Borrow | Conversion::BorrowMut, _) => {
                let variable = self.list.len();
                self.list.push(Step::Lend { variable, value: std::mem::replace(argument, Expr::Lent { variable }) });
            }
            Expr::Convert(Conversion::Some | Conversion::Cast(_) | Conversion::Call(_), inner) => self.lend(inner),
            Expr::Sequence(_, items) => items.iter_mut().for_each(|item| self.lend(item)),
            _ => {}
        }
    }

    fn mark_mutable(&mut self) {
        if let Some(Step::Let { is_mutable, .. }) = self.list.iter_mut().rfind(|step| matches!(step, Step::Let { .. }))
        {
            *is_mutable = true;
        }
    }
}

impl Planner<'_> {
    pub(super) fn construct(&mut self, stored_id: &Id, definition: &Definition) -> Planned<Recipe> {
        let blueprint = self.reflector.blueprint(stored_id)?;
        let mut steps = Steps::starting_with(blueprint.first.clone());
        let constructed = self.constructor_call(definition, &blueprint.constructor);
        let mut constructed = self.keep(constructed).unwrap_or(Expr::Service);
        if let Expr::Call(call) = &mut constructed {
            steps.lend_to(call, &blueprint.first.ty);
        }
        steps.assign(constructed, &blueprint.first);

        let properties =
            self.each(&definition.properties, |planner, (field, value)| planner.set_property(&mut steps, field, value));
        let calls = self.each(definition.calls.iter().zip(&blueprint.calls), |planner, (call, method)| {
            let FoundCall { method, replacement } = method.as_ref().map_err(Diagnostic::clone)?;
            let mut planned = planner
                .receiver(&mut steps, method, call.origin())
                .and_then(|receiver| planner.invoke(method, Some(receiver), &call.arguments, call.origin()));
            if let Ok(call) = &mut planned {
                steps.lend_to(call, replacement.as_ref().map_or(&Ty::UNIT, |next| &next.ty));
            }
            match (planned, replacement) {
                (Ok(call), Some(next)) => steps.assign(Expr::Call(Box::new(call)), next),
                // Only `Alias<()>` is likely enough to be a `Result` to make the service's accessors fallible.
                (Ok(call), None) if method.output.arguments() == [Ty::UNIT] => {
                    steps.list.push(Step::Call(unless_failed(call, method)));
                }
                (Ok(call), None) => steps.list.push(Step::Call(call)),
                (Err(fault), _) => return Err(fault),
            }
            Ok(())
        });
        let configured =
            self.each(&definition.configurator, |planner, configurator| planner.configure(&mut steps, configurator));
        properties.and(calls).and(configured)?;
        Ok(Recipe::Construct(Block::new(steps.list, self.finish(steps.interim.wrapper, &steps.interim.ty)?)))
    }

    fn constructor_call(&mut self, definition: &Definition, function: &Function) -> Planned<Expr> {
        if matches!(function.owner, Reach::Part) {
            return self.part(definition, function);
        }
        if definition.settings.is_some() || definition.placement.section.is_some() {
            return self.of_settings(definition, function);
        }
        let receiver =
            definition.factory.as_ref().map(|factory| self.factory_service(factory, function)).transpose()?.flatten();
        let call = self.invoke(function, receiver, &definition.arguments, &definition.origin)?;
        let mut value = match (&function.owner, call.callee) {
            (Reach::Unit(_), Callee::Path(path)) => Expr::Code(path),
            (_, callee) => Expr::Call(Box::new(Invocation { callee, ..call })),
        };
        if let Some(lent) = function.lent() {
            self.check_clone(lent, function, &definition.origin)?;
            value = value.then(Conversion::Clone);
        }
        // A file overrides a field's `default`.
        let (assigned, _) = self.reflector.assign(function, &definition.arguments);
        for (param, given) in function.params.iter().zip(assigned) {
            if let Some((setter, given)) = param.setter.as_ref().zip(given) {
                let arguments = vec![value, self.convert(given, &param.ty, param)?];
                let callee = Callee::Method(setter.clone());
                value = Expr::Call(Box::new(Invocation {
                    callee,
                    arguments,
                    is_async: false,
                    can_fail: false,
                    may_be_result: false,
                    returns_unit: false,
                    is_witnessed: false,
                }));
            }
        }
        Ok(value)
    }

    fn check_clone(&self, lent: &Ty, factory: &Function, origin: &Origin) -> Result<(), Diagnostic> {
        let is_sized = matches!(lent, Ty::Named { .. }) && !lent.is("str") && !lent.is("std::path::Path");
        if is_sized && self.index.implements(lent, &Ty::foreign("std::clone::Clone", Vec::new())) != Answer::No {
            return Ok(());
        }
        let (name, shown) = (self.reflector.describe(factory), self.index.show(lent));
        Err(Diagnostic::error(codes::OWNERSHIP, format!("{name} only lends a `{shown}`, which is not `Clone`"))
            .at(origin, "the container must own this service")
            .also(&factory.origin, "this returns a borrow")
            .help("return a value or an `Arc`, or make the type `Clone`"))
    }

    /// The receiver of a factory or a configurator that is a method of another service.
    fn factory_service(&mut self, callable: &Callable, method: &Function) -> Planned<Option<Expr>> {
        let Callable::Method { service, name } = callable else { return Ok(None) };
        let Some(id) = service.target() else { return Ok(None) };
        let owner = self.reflector.exposed(id)?;
        let pointer = |path| Ty::foreign(path, vec![owner.clone()]);
        let ty = match method.receiver {
            Some(Receiver::Value) => owner.clone(),
            Some(Receiver::Ref) => owner.clone().borrowed(),
            Some(Receiver::Mut) => owner.clone().borrowed_mut(),
            Some(Receiver::Arc) => pointer(Ty::ARC),
            Some(Receiver::ArcRef) => pointer(Ty::ARC).borrowed(),
            Some(Receiver::Box) => pointer(Ty::BOX),
            _ => return Err(self.wrong_receiver(method, &name.origin, "take `&self`").into()),
        };
        let param = Param { name: "self".to_owned(), ..Param::unnamed(ty, method.origin.clone()) };
        self.pass_service(id, service, &param.ty, &param, None).map(Some)
    }

    pub(super) fn receiver(&self, steps: &mut Steps, method: &Function, origin: &Origin) -> Planned<Expr> {
        let wrapper = steps.interim.wrapper;
        let inside = if wrapper == Wrapper::None { Expr::Service } else { Expr::Service.then(Conversion::Deref) };
        let receiver = match (method.receiver, wrapper) {
            (Some(Receiver::Ref), _) => inside.then(Conversion::Borrow),
            (Some(Receiver::Mut), Wrapper::None | Wrapper::Box) => {
                steps.mark_mutable();
                inside.then(Conversion::BorrowMut)
            }
            (Some(Receiver::Value), Wrapper::None) => Expr::Service,
            (Some(Receiver::Arc), Wrapper::Arc) => Expr::Service.then(Conversion::Borrow).then(Conversion::CloneArc),
            (Some(Receiver::ArcRef), Wrapper::Arc) => Expr::Service.then(Conversion::Borrow),
            (_, Wrapper::Arc) => {
                return Err(self
                    .wrong_receiver(
                        method,
                        origin,
                        "the service is in an `Arc` by then, so take `&self` or `self: Arc<Self>`",
                    )
                    .into());
            }
            _ => {
                return Err(self
                    .wrong_receiver(
                        method,
                        origin,
                        "take `&mut self`, `&self` or `self`; for `self: Arc<Self>`, use `start`",
                    )
                    .into());
            }
        };
        Ok(receiver)
    }

    pub(super) fn wrong_receiver(&self, method: &Function, origin: &Origin, advice: &str) -> Diagnostic {
        Diagnostic::error(
            codes::UNUSABLE_FUNCTION,
            format!("{} takes `self` in a way that can't be given here", self.reflector.describe(method)),
        )
        .at(origin, "called here")
        .also(&method.origin, "declared here")
        .help(advice)
    }

    fn set_property(&mut self, steps: &mut Steps, field: &Written, value: &Value) -> Planned<()> {
        let (ty, shown) = (&steps.interim.ty, self.index.show(&steps.interim.ty));
        let fault = |code, problem: &str| {
            Diagnostic::error(code, format!("the field `{}` of `{shown}` {problem}", field.text))
                .at(&field.origin, "set here")
        };
        let name = identifiers::ident(&field.text)
            .ok_or_else(|| fault(codes::UNKNOWN_MEMBER, "has no valid name").help("name a field as in Rust"))?;
        if steps.interim.wrapper == Wrapper::Arc {
            return Err(fault(codes::OWNERSHIP, "can't be set, since the service is built in an `Arc`")
                .help("have its constructor return the value itself")
                .into());
        }
        let is_rust = matches!(value.kind, Kind::Constant(_) | Kind::Expression { .. });
        let param = match self.index.fields(ty, self.site).filter(|_| !(is_rust && ty.is_in_library())) {
            None if is_rust => Param::unnamed(Ty::Opaque("_".to_owned()), Origin::default()),
            None => {
                return Err(fault(codes::UNSEEN, "has a type that the index can't see")
                    .help(BY_FACTORY)
                    .help("or give the value as Rust, with `@=` or `!const`")
                    .into());
            }
            Some(fields) => match fields.iter().find(|(param, _)| param.name == field.text) {
                Some((param, true)) => param.clone(),
                Some((param, false)) => {
                    let fault = fault(codes::NOT_VISIBLE, "is private").also(&param.origin, "declared here");
                    return Err(fault.help("make it `pub(crate)`, or use a method under `calls`").into());
                }
                None => {
                    return Err(fault(codes::UNKNOWN_MEMBER, "does not exist")
                        .suggest(&field.text, fields.iter().map(|(it, _)| &it.name), "add the field")
                        .into());
                }
            },
        };
        let value = self.convert(value, &param.ty, &param)?;
        steps.mark_mutable();
        steps.list.push(Step::Set { field: name, value });
        Ok(())
    }

    fn configure(&mut self, steps: &mut Steps, configurator: &Callable) -> Planned<()> {
        let (ty, origin) = (steps.interim.receiver(), &configurator.name().origin);
        let mut function = self.reflector.callable(configurator, Some(&ty), None)?;
        function = self.index.awaiting(&function).unwrap_or(function);
        if function.is_assumed {
            function.params.push(Param::unnamed(ty.clone().borrowed_mut(), Origin::default()));
        }
        let takes = match function.params.as_slice() {
            [Param { ty: Ty::Ref { inner: wanted, is_mutable, .. }, .. }]
                if self.index.fits(&ty, wanted) != Answer::No =>
            {
                Some(if *is_mutable { Receiver::Mut } else { Receiver::Ref })
            }
            _ => None,
        };
        let takes = takes.ok_or_else(|| {
            Diagnostic::error(
                codes::UNUSABLE_FUNCTION,
                format!("{} can't configure `{}`", self.reflector.describe(&function), self.current_id()),
            )
            .at(origin, "named here")
            .also(&function.origin, "declared here")
            .help(format!("a configurator has one parameter, of type `&mut {}`", self.index.show(&ty)))
        })?;
        let service = self.receiver(steps, &Function { receiver: Some(takes), ..function.clone() }, origin)?;
        let arguments = self.factory_service(configurator, &function)?.into_iter().chain([service]).collect_vec();
        steps.list.push(Step::Call(invocation(&function, self.callee(&function, origin)?, arguments)));
        Ok(())
    }
}
