//! Plans one call: its callee and its arguments.

use di_index::{Function, Param, Reach, Ty, identifiers};
use di_source::{CollectVec, Diagnostic, DiagnosticExt, Given, KeySet, Origin, Remedy};

use super::parts::{Callee, Expr, Invocation};
use super::{Planned, Planner};
use crate::compiler::code::{Code, code, commas};
use crate::compiler::reflect::{self, Wanted};
use crate::model::codes;
use crate::model::definition::{Arguments, Definition, Kind, Value};
use crate::model::text::Id;

impl Planner<'_> {
    pub(super) fn invoke(
        &mut self,
        function: &Function,
        receiver: Option<Expr>,
        given: &Arguments,
        origin: &Origin,
    ) -> Planned<Invocation> {
        let (assigned, faults) = self.reflector.assign(function, given);
        let misnamed = self.each(faults, |_, fault| Err::<(), _>(fault.into())).err();
        let required = function.params.iter().zip(assigned).filter(|(param, _)| param.setter.is_none());
        self.diagnostics
            .add_all(function.params.iter().filter_map(|param| self.expression_in_attribute(param)).collect_vec());
        let arguments = self.each(required, |planner, (param, value)| match (value, &misnamed) {
            // A misspelt name leaves a parameter open, which is the same fault.
            (None | Some(Value { kind: Kind::Deferred(_), .. }), Some(fault)) => Err(fault.clone()),
            (None, _) if param.ty.is(Ty::PHANTOM) => Ok(Expr::Code(code!(::std::marker::PhantomData))),
            (None, None) => Err(planner.missing_argument(function, param, origin).into()),
            (Some(value), _) => planner.convert(value, &param.ty, param),
        });
        let callee = self.callee(function, origin)?;
        if let Some(fault) = misnamed {
            return Err(fault);
        }
        Ok(invocation(function, callee, receiver.into_iter().chain(arguments?).collect_vec()))
    }

    /// In a file, such text would be Rust.
    fn expression_in_attribute(&self, param: &Param) -> Option<Diagnostic> {
        let value = self
            .reflector
            .attribute_value(param)
            .filter(|it| it.as_str().is_some_and(|text| text.starts_with("@=")))?;
        let warning = Diagnostic::warning(codes::NO_EFFECT, "`@=` has no meaning in an attribute")
            .at(&value.origin, format!("`${}` gets this very text", param.name));
        Some(match self.index.is_field(param) {
            true => warning
                .help(reflect::BY_FACTORY)
                .help("or, for an expression without services, write `#[di(default = …)]`"),
            false => warning.help("write the expression in the function's body, and take what it needs as parameters"),
        })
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
        let position = function.params.iter().position(|it| it.name == *name).unwrap_or_default();
        let remedy = |fault: Diagnostic, value| fault.remedy(Remedy::Argument { name: name.clone(), position, value });
        let fault = self.likely_values(param, holds_services).into_iter().fold(fault, remedy);
        let fault = fault.help(format!("pass one: `arguments: {{ ${name}: {argument} }}`"));
        match (&param.attribute, is_service) {
            (_, true) => fault.help("or set `autowire: true` to have it found by its type"),
            (Some((_, item)), _) if self.index.is_factory(*item) => {
                fault.help(format!("or mark the parameter with `#[di({attribute})]`"))
            }
            (Some(_), _) => fault.help(format!("or mark the field with `#[di({attribute})]` or `#[di(default)]`")),
            _ => fault,
        }
    }

    /// None of them is a made-up value, which would build and be wrong: a variable that nobody sets stops `build()`.
    fn likely_values(&self, param: &Param, holds_services: bool) -> Vec<Given> {
        const MOST_OFFERED: usize = 10;
        let name = &param.name;
        let fitting = |wanted: &Ty| {
            let is_other = |id: &&Id| !id.is_hidden() && self.current_id() != *id;
            self.reflector.fitting(wanted).into_iter().filter(is_other).take(MOST_OFFERED).collect_vec()
        };
        if let Some(wanted) = Wanted::of(&param.ty) {
            let ids = fitting(&wanted.ty).into_iter().map(|id| Given::Service(id.to_string())).collect_vec();
            let is_data = wanted.ty.is(Ty::SECRET) || self.index.derives_deserialize(&wanted.ty);
            if !ids.is_empty() || !is_data {
                return ids;
            }
        } else if holds_services {
            let members = param.ty.find(&|part| part.as_object().is_some()).map(fitting).unwrap_or_default();
            let tags = members.into_iter().filter_map(|id| self.registry.definitions.get(id)).flat_map(|it| &it.tags);
            let names: KeySet<&str> = tags.map(|tag| tag.name()).collect();
            return names.into_iter().map(|tag| Given::Tagged(tag.to_owned())).collect_vec();
        }
        let parameters = self.reflector.registry.parameters.keys();
        let namesakes = parameters.filter(|it| it.rsplit('.').next() == Some(name)).take(MOST_OFFERED);
        let mut values = namesakes.map(|it| Given::Text(format!("%{it}%"))).collect_vec();
        values.push(Given::Text(format!("%env({})%", name.trim_start_matches('_').to_uppercase())));
        values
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
        let arguments = function.turbofish.iter().map(|ty| self.generic_argument(ty, origin)).try_collect_vec()?;
        let turbofish = (!arguments.is_empty()).then(|| code!(::<#{commas(arguments)}>));
        Ok(Callee::Path(match &function.owner {
            Reach::Receiver | Reach::Part => return Ok(Callee::Method(name)),
            Reach::Fields(ty) => {
                let member = |(position, param): (usize, &Param)| match identifiers::ident(&param.name) {
                    Some(name) => syn::Member::Named(name),
                    None => syn::Member::Unnamed(position.into()),
                };
                return Ok(Callee::Fields(
                    self.as_path(ty, origin)?,
                    function.params.iter().enumerate().map(member).collect_vec(),
                ));
            }
            // A builder's type may have no public name.
            Reach::Type(ty) if ty.is_in_library() && function.receiver.is_some() && turbofish.is_none() => {
                return Ok(Callee::Method(name));
            }
            Reach::Unit(ty) => self.as_path(ty, origin)?,
            Reach::Free(function) => {
                let path = self.paths.name(function).map_err(|hidden| self.hidden(&hidden, origin))?;
                code!(#path #turbofish)
            }
            Reach::Type(ty) => {
                let ty = self.as_path(ty, origin)?;
                code!(#ty::#name #turbofish)
            }
            // The receiver says which type is meant, also where that is an `impl Trait`.
            Reach::Trait(_, implemented) if function.receiver.is_some() => {
                let implemented = self.spell_in_call(&implemented.without_associated(), origin)?;
                code!(<_ as #implemented>::#name #turbofish)
            }
            Reach::Trait(ty, implemented) => {
                let (ty, implemented) =
                    (self.spell_in_call(ty, origin)?, self.spell_in_call(&implemented.without_associated(), origin)?);
                code!(<#ty as #implemented>::#name #turbofish)
            }
        }))
    }

    /// A type, or the value of a const parameter.
    fn generic_argument(&self, ty: &Ty, origin: &Origin) -> Result<Code, Diagnostic> {
        if let Ty::Literal(text) = ty { Ok(Code::verbatim(text.clone())) } else { self.spell_in_call(ty, origin) }
    }

    /// A type as it is written in an expression.
    pub(super) fn as_path(&self, ty: &Ty, origin: &Origin) -> Result<Code, Diagnostic> {
        let spelt = self.spell_in_call(ty, origin)?;
        let text = spelt.as_str();
        if !text.starts_with("::") && !text.starts_with("crate::") && !text.bytes().all(|it| it.is_ascii_alphanumeric())
        {
            return Ok(code!(<#spelt>));
        }
        Ok(match text.split_once('<') {
            Some((path, arguments)) => Code::verbatim(format!("{path}::<{arguments}")),
            None => spelt,
        })
    }
}

/// A result that nothing uses may be a foreign alias of `Result`, whose error must not be lost.
pub(super) fn unless_failed(call: Invocation, method: &Function) -> Invocation {
    let may_be_result = !call.can_fail && method.output.is_foreign();
    Invocation {
        can_fail: call.can_fail || may_be_result,
        returns_unit: call.returns_unit || may_be_result,
        may_be_result,
        ..call
    }
}

pub(super) fn invocation(function: &Function, callee: Callee, arguments: Vec<Expr>) -> Invocation {
    let returns_unit = function.output == Ty::UNIT || function.output.is_never();
    Invocation {
        callee,
        arguments,
        is_async: function.is_async,
        can_fail: function.can_fail,
        may_be_result: false,
        returns_unit,
        is_witnessed: function.is_described || function.is_assumed || !(returns_unit || function.lent().is_some()),
    }
}
