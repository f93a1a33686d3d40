//! Plans the arguments that a service gets from its caller.

use di_index::{Answer, Function, Param, Ty};
use di_source::{CollectVec, Diagnostic, PushAll};

use super::parts::{CallerArgument, Expr, HandleType, NodeId};
use super::values::{concrete_for, owned_form};
use super::{Planned, Planner};
use crate::compiler::code::Code;
use crate::compiler::reflect::Handle;
use crate::model::codes;
use crate::model::definition::{Arguments, Definition, Kind, Value};
use crate::model::text::Id;

impl Planner<'_> {
    /// The parameters of a service that its caller fills, in the order in which they are planned.
    pub(super) fn assisted_params(&self, id: &Id, definition: &Definition) -> Planned<Vec<Param>> {
        let mut found = Vec::new();
        if !definition.is_assisted() {
            return Ok(found);
        }
        let mut add = |function: &Function, arguments: &Arguments| {
            let (values, _) = self.reflector.assign(function, arguments);
            let is_assisted = |value: &Option<&Value>| value.is_some_and(|it| matches!(it.kind, Kind::Assisted));
            found.push_all(
                function.params.iter().zip(values).filter(|(_, it)| is_assisted(it)).map(|(it, _)| it.clone()),
            );
        };
        let blueprint = self.reflector.blueprint(id)?;
        add(&blueprint.constructor, &definition.arguments);
        for (call, method) in definition.calls.iter().zip(&blueprint.calls) {
            add(&method.as_ref().map_err(Diagnostic::clone)?.method, &call.arguments);
        }
        Ok(found)
    }

    pub(super) fn caller_argument(&self, param: &Param) -> Result<CallerArgument, Diagnostic> {
        let lent = param.ty.lent().filter(|_| !param.ty.is_static_borrow());
        if matches!(param.ty, Ty::Ref { is_mutable: true, .. }) {
            return Err(Diagnostic::error(
                codes::OWNERSHIP,
                format!("`${}` can't be a `&mut` from the caller", param.name),
            )
            .at(&param.origin, "this is `assisted`")
            .help("take the value itself"));
        }
        let ty = lent.cloned().unwrap_or_else(|| given_type(param));
        Ok(CallerArgument { ty: self.spell(&ty, &param.origin)?, is_borrowed: lent.is_some() })
    }

    /// The next argument of the current node's function.
    pub(super) fn assisted_value(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<Expr> {
        let details = &mut self.details[self.current];
        let position = details.assisted_so_far;
        if details.assisted.get(position).is_none_or(|it| it.name != param.name || it.ty != *ty) {
            let advice = "only a whole parameter of the constructor or of a call can come from the caller";
            return Err(self.misfit(value, ty, param).help(advice).into());
        }
        details.assisted_so_far += 1;
        Ok(Expr::Argument(position))
    }

    /// Checks the `A` of an `Assisted<T, A>`, and spells it.
    pub(super) fn handle_arguments(
        &self,
        node: NodeId,
        handle: &Ty,
        reference: &Value,
        param: &Param,
    ) -> Result<Code, Diagnostic> {
        let (id, params) = (&self.nodes[node].id, &self.details[node].assisted);
        let given = handle.arguments().get(1).unwrap_or(handle);
        let parts = if params.len() != 1 && matches!(given, Ty::Tuple(_)) { given.parts() } else { vec![given] };
        let suits = |(part, param): (&&Ty, &Param)| {
            [given_type(param), param.ty.clone()]
                .iter()
                .any(|it| !it.is_open() && !matches!(it, Ty::Impl(_)) && self.index.same(part, it) != Answer::No)
                || (param.ty.lent().is_some() && part.is_unseen())
        };
        if parts.len() == params.len() && parts.iter().zip(params).all(suits) {
            return self.spell(given, &param.origin);
        }
        let expected = self.index.show(&given_together(params));
        let message = format!("`{id}` takes `{expected}` from its caller, not `{}`", self.index.show(given));
        let fault = self.fault_at(codes::WRONG_HANDLE, message, reference, String::new(), param);
        let fault = params.iter().fold(fault, |fault, it| fault.also(&it.origin, "this is `assisted`"));
        Err(match params.is_empty() {
            true => {
                fault.help("mark what the caller gives with `#[di(assisted)]` or `!assisted`, or take a `Provider`")
            }
            false => fault.help(format!("make `{expected}` the handle's second type argument")),
        })
    }

    /// Refuses a use that has no arguments to give. A bound trait passes its own on.
    pub(super) fn check_assisted(
        &self,
        node: NodeId,
        reference: &Value,
        param: &Param,
        via: Option<HandleType>,
    ) -> Result<(), Diagnostic> {
        let params = &self.details[node].assisted;
        if params.is_empty() || via.is_some_and(|it| it.kind == Handle::Assisted) || self.current_definition().is_none()
        {
            return Ok(());
        }
        let arguments = self.index.show(&given_together(params));
        let (id, shown) = (&self.nodes[node].id, self.index.show(&self.details[node].ty));
        let message = format!("`{id}` takes arguments from its caller, so `{}` can't be given one", self.current_id());
        Err(self
            .fault_at(codes::WRONG_HANDLE, message, reference, String::new(), param)
            .also(&params[0].origin, "this is `assisted`")
            .help(format!("take an `Assisted<{shown}, {arguments}>`")))
    }
}

/// The `A` of an `Assisted<T, A>` for these parameters.
fn given_together(params: &[Param]) -> Ty {
    match params {
        [only] => given_type(only),
        _ => Ty::Tuple(params.iter().map(given_type).collect_vec()),
    }
}

/// The type that a handle's caller gives for a parameter: `String` for a `&str` or an `impl Into<String>`.
fn given_type(param: &Param) -> Ty {
    match param.ty.lent().filter(|_| !param.ty.is_static_borrow()) {
        Some(inner) => owned_form(inner).unwrap_or_else(|| inner.clone()),
        None => concrete_for(&param.ty, &Value::assisted()).unwrap_or_else(|| param.ty.clone()),
    }
}
