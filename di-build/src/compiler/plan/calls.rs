//! Plans the calls that build, configure, start and shut down a service.

use di_index::{Answer, Function, Param, Reach, Receiver, Ty, identifiers};
use di_source::{Diagnostic, Origin};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::parts::{Block, Callee, Conversion, Expr, Invocation, Recipe, Step};
use super::{Planned, Planner};
use crate::compiler::reflect::{self, FoundCall, Interim, Wanted, Wrapper};
use crate::model::codes;
use crate::model::definition::{Arguments, Call, Callable, Definition, Kind, Value};
use crate::model::text::{Id, Written};

/// The steps of one construction so far, and what the variable holds after them.
struct Steps {
    list: Vec<Step>,
    interim: Interim,
}

impl Steps {
    fn assign(&mut self, value: Expr, interim: &Interim) {
        // A box around a sized service serves nothing here.
        let unbox = interim.wrapper == Wrapper::Box && interim.ty.as_object().is_none();
        self.list
            .push(Step::Let { value: if unbox { value.then(Conversion::Deref) } else { value }, is_mutable: false });
        self.interim = Interim { ty: interim.ty.clone(), wrapper: if unbox { Wrapper::None } else { interim.wrapper } };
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
        let mut steps = Steps { list: Vec::new(), interim: blueprint.first.clone() };
        let constructed = self.constructor_call(definition, &blueprint.constructor);
        steps.assign(self.keep(constructed).unwrap_or(Expr::Service), &blueprint.first);

        let properties =
            self.each(&definition.properties, |planner, (field, value)| planner.set_property(&mut steps, field, value));
        let calls = self.each(definition.calls.iter().zip(&blueprint.calls), |planner, (call, method)| {
            let FoundCall { method, replacement } = method.as_ref().map_err(Diagnostic::clone)?;
            let planned = planner
                .receiver(&mut steps, method, call.origin())
                .and_then(|receiver| planner.invoke(method, Some(receiver), &call.arguments, call.origin()));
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

    fn invoke(
        &mut self,
        function: &Function,
        receiver: Option<Expr>,
        given: &Arguments,
        origin: &Origin,
    ) -> Planned<Invocation> {
        let (assigned, faults) = self.reflector.assign(function, given);
        let misnamed = self.each(faults, |_, fault| Err::<(), _>(fault.into())).err();
        let required = function.params.iter().zip(assigned).filter(|(param, _)| param.setter.is_none());
        let arguments = self.each(required, |planner, (param, value)| match (value, &misnamed) {
            // A misspelt name leaves a parameter open, which is the same fault.
            (None | Some(Value { kind: Kind::Deferred(_), .. }), Some(fault)) => Err(fault.clone()),
            (None, None) => Err(planner.missing_argument(function, param, origin).into()),
            (Some(value), _) => planner.convert(value, &param.ty, param),
        });
        let callee = self.callee(function, origin)?;
        if let Some(fault) = misnamed {
            return Err(fault);
        }
        Ok(invocation(function, callee, receiver.into_iter().chain(arguments?).collect()))
    }

    fn missing_argument(&self, function: &Function, param: &Param, origin: &Origin) -> Diagnostic {
        let name = &param.name;
        let fault = Diagnostic::error(
            codes::MISSING_ARGUMENT,
            format!("{} gets no value for `${name}`", self.reflector.describe(function)),
        );
        let fault =
            reflect::at_parameter(fault, self.current_definition().unwrap_or(&Definition::default()), origin, param);
        let is_service = Wanted::of(&param.ty).is_some();
        let holds_services = param.ty.find(&|part| part.is(Ty::ARC) || reflect::Handle::of(part).is_some()).is_some();
        let (attribute, argument) = match (is_service, holds_services) {
            (true, _) => ("service = \"id\"", "'@id'"),
            (_, true) => ("tagged = \"name\"", "!tagged_iterator name"),
            _ => ("value = \"%parameter%\"", "…"),
        };
        let fault = fault.help(format!("pass one: `arguments: {{ ${name}: {argument} }}`"));
        match (&param.attribute, is_service) {
            (_, true) => fault.help("or set `autowire: true` to have it found by its type"),
            (Some(_), _) => fault.help(format!("or mark the field with `#[di({attribute})]` or `#[di(default)]`")),
            _ => fault,
        }
    }

    pub(super) fn callee(&self, function: &Function, origin: &Origin) -> Result<Callee, Diagnostic> {
        if !self.index.can_call(function, self.site) {
            return Err(Diagnostic::error(
                codes::NOT_VISIBLE,
                format!("{} is not visible where the container is included", self.reflector.describe(function)),
            )
            .at(origin, "called for this")
            .also(&function.origin, "this is private")
            .help("make it `pub(crate)` or `pub`"));
        }
        let name = identifiers::ident(&function.name).unwrap_or_else(|| identifiers::internal("unnamed"));
        let arguments = function.turbofish.iter().map(|ty| self.spell(ty, origin)).collect::<Result<Vec<_>, _>>()?;
        let turbofish = (!arguments.is_empty()).then(|| quote!(::<#(#arguments),*>));
        Ok(Callee::Path(match &function.owner {
            Reach::Receiver => return Ok(Callee::Method(name)),
            Reach::Unit(ty) => self.as_path(ty, origin)?,
            Reach::Free(function) => {
                let path = self.paths.name(function).map_err(|hidden| self.hidden(&hidden, origin))?;
                quote!(#path #turbofish)
            }
            Reach::Type(ty) => {
                let ty = self.as_path(ty, origin)?;
                quote!(#ty::#name #turbofish)
            }
            // The receiver says which type is meant, also where that is an `impl Trait`.
            Reach::Trait(_, implemented) if function.receiver.is_some() => {
                let implemented = self.spell(&implemented.without_associated(), origin)?;
                quote!(<_ as #implemented>::#name #turbofish)
            }
            Reach::Trait(ty, implemented) => {
                let (ty, implemented) =
                    (self.spell(ty, origin)?, self.spell(&implemented.without_associated(), origin)?);
                quote!(<#ty as #implemented>::#name #turbofish)
            }
        }))
    }

    /// A type as it is written in an expression.
    pub(super) fn as_path(&self, ty: &Ty, origin: &Origin) -> Result<TokenStream, Diagnostic> {
        let syn::Type::Path(mut spelt) = self.spell(ty, origin)? else {
            return self.spell(ty, origin).map(|ty| quote!(<#ty>));
        };
        if let Some(syn::PathArguments::AngleBracketed(arguments)) =
            spelt.path.segments.last_mut().map(|last| &mut last.arguments)
        {
            arguments.colon2_token = Some(syn::token::PathSep::default());
        }
        Ok(spelt.into_token_stream())
    }

    fn receiver(&self, steps: &mut Steps, method: &Function, origin: &Origin) -> Planned<Expr> {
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

    fn wrong_receiver(&self, method: &Function, origin: &Origin, advice: &str) -> Diagnostic {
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
        let param = match self.index.fields(ty, self.site) {
            None if matches!(value.kind, Kind::Constant(_) | Kind::Expression { .. }) => {
                Param::unnamed(Ty::Opaque("_".to_owned()), Origin::default())
            }
            None => {
                return Err(fault(codes::UNSEEN, "has a type that the index can't see")
                    .help("give the value as Rust, with `@=` or `!const`")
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
        let arguments = self.factory_service(configurator, &function)?.into_iter().chain([service]).collect();
        steps.list.push(Step::Call(invocation(&function, self.callee(&function, origin)?, arguments)));
        Ok(())
    }

    pub(super) fn plan_hooks(&mut self, definition: &Definition) -> Planned<()> {
        if !self.nodes[self.current].is_shared() || definition.is_synthetic || definition.select.is_some() {
            return Ok(());
        }
        let hooks = self.each([&definition.start, &definition.shutdown], |planner, hook| {
            hook.as_ref().map(|hook| planner.hook(hook)).transpose()
        });
        let mut hooks = hooks?.into_iter();
        let node = &mut self.nodes[self.current];
        (node.start, node.shutdown) = (hooks.next().flatten(), hooks.next().flatten());
        Ok(())
    }

    fn hook(&mut self, call: &Call) -> Planned<Invocation> {
        let ty = self.details[self.current].ty.clone();
        let method = self.reflector.method(&ty, call)?;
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
        let mut shared = Steps { list: Vec::new(), interim: Interim { ty, wrapper: Wrapper::Arc } };
        let receiver = self.receiver(&mut shared, &method, call.origin())?;
        Ok(unless_failed(invocation(&method, self.callee(&method, call.origin())?, vec![receiver]), &method))
    }
}

/// A result that nothing uses may be a foreign alias of `Result`, whose error must not be lost.
fn unless_failed(call: Invocation, method: &Function) -> Invocation {
    let may_be_result = !call.can_fail && method.output.is_unseen();
    Invocation {
        can_fail: call.can_fail || may_be_result,
        returns_unit: call.returns_unit || may_be_result,
        may_be_result,
        ..call
    }
}

fn invocation(function: &Function, callee: Callee, arguments: Vec<Expr>) -> Invocation {
    Invocation {
        callee,
        arguments,
        is_async: function.is_async,
        can_fail: function.can_fail,
        may_be_result: false,
        returns_unit: function.output == Ty::UNIT,
    }
}
