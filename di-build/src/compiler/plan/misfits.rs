//! Says why a value or a service doesn't suit its parameter, and what to do.

use di_index::{Answer, Param, Ty};
use di_source::{CollectVec, Diagnostic};

use super::Planner;
use super::moves::SHARE_A_PART;
use super::parts::NodeId;
use crate::compiler::reflect::{BY_FACTORY, Handle, Wanted, is_plain_value};
use crate::model::codes;
use crate::model::definition::{Definition, Kind, Value};
use crate::model::fault::Fault;
use crate::model::text::{Id, Written};

impl Planner<'_> {
    /// For a value that a pass should have replaced, as the check has said.
    pub(super) fn unfinished(&self, value: &Value) -> Fault {
        Fault::Unbuildable(Written::new(self.current_id(), &value.origin))
    }

    pub(super) fn misfit(&self, value: &Value, ty: &Ty, param: &Param) -> Diagnostic {
        let (what, shown) = (value.describe(), self.index.show(ty));
        let target = if param.name.is_empty() { String::new() } else { format!(" for `${}`", param.name) };
        self.fault_at(
            codes::MISFIT,
            format!("`{}` gets {what}{target}, which does not fit `{shown}`", self.current_id()),
            value,
            format!("expected `{shown}`"),
            param,
        )
    }

    /// The way out when plain data is given for a type that can't be made from any.
    pub(super) fn not_data(&self, value: &Value, ty: &Ty, param: &Param) -> Diagnostic {
        let fault = self.misfit(value, &param.ty, param);
        let id = value.as_str().filter(|&id| self.registry.has_or_had(&id.into()));
        let is_xml = di_source::is_from_xml(&value.origin);
        let id_in_xml = id.or(value.as_str().and_then(|text| text.strip_prefix('@'))).filter(|_| is_xml);
        if let Some(id) = id_in_xml {
            return fault.help(format!("in XML, a service is passed as `<argument type=\"service\" id=\"{id}\"/>`"));
        }
        let is_for_rust = id.is_none()
            && !matches!(value.kind, Kind::Null | Kind::Collection(_))
            && ty.as_object().is_none()
            && Wanted::of(ty).is_some_and(|wanted| wanted.is_owned);
        let fault = if is_for_rust { fault.help(BY_FACTORY) } else { fault };
        fault.help(match (&value.kind, id) {
            (_, Some(id)) => format!("to pass the service, write '@{id}'"),
            (Kind::Null, _) => null_advice(value),
            (Kind::Collection(_), _) => "take a `Vec`, a map or a `Locator`".to_owned(),
            _ if matches!(ty, Ty::Ref { .. }) => {
                "take the value itself: a `'static` borrow can only be given a literal or a `!const`".to_owned()
            }
            _ if ty.as_object().is_some() || Wanted::of(ty).is_some_and(|wanted| !wanted.is_owned) => {
                "pass a service: '@id'".to_owned()
            }
            _ => format!(
                "pass a service ('@id'), a `!const` or an `@=` expression, or give `{}` `FromStr` or `Deserialize`",
                self.index.show(ty)
            ),
        })
    }

    pub(super) fn wrong_type(&self, node: NodeId, reference: &Value, wanted: &Ty, param: &Param) -> Diagnostic {
        let (id, actual) = (reference.target().unwrap_or(&self.nodes[node].id), &self.details[node].ty);
        let (shown, expected) = (self.index.show(actual), self.index.show(wanted));
        let given = if **id == shown { format!("`{id}`") } else { format!("`{id}`, of type `{shown}`") };
        let message = format!("`${}` of `{}` needs `{expected}`, but gets {given}", param.name, self.current_id());
        let fault = self.fault_at(
            codes::WRONG_TYPE,
            message,
            reference,
            format!("expected `{expected}`, found `{shown}`"),
            param,
        );
        let is_decorated =
            |it: &&Definition| it.placement.decorates.as_ref().is_some_and(|it| Some(it) == self.registry.find_id(id));
        let fault = match self.registry.follow(id).map(|(_, service)| service).filter(is_decorated) {
            Some(decorator) => fault.also(&decorator.origin, format!("this decorates `{id}`")),
            None => fault,
        };

        let is_fitting =
            |id: &&Id| self.reflector.exposed(id).is_ok_and(|ty| self.index.fits(&ty, wanted) == Answer::Yes);
        let named =
            self.registry.definitions.keys().filter(|id| !id.is_hidden() && !id.is_inner() && *id != self.current_id());
        let fitting: Vec<&str> = named.filter(is_fitting).take(5).map(Id::as_str).collect_vec();
        let doubled =
            wanted.inside(Ty::ARC).or(Handle::of(wanted).filter(|(kind, ..)| *kind != Handle::Locator).map(|it| it.2));
        fault.help(match wanted.as_object() {
            _ if doubled.is_some() => "a handle needs no `Arc`, inside or outside: write `Lazy<T>`".to_owned(),
            _ if is_plain_value(wanted) && wanted.arguments().is_empty() => {
                "for text that starts with `@`, write `@@`".to_owned()
            }
            _ if is_plain_value(wanted) || Handle::of(wanted).is_some() => {
                format!("pass a list or a map of services: ['@{id}']")
            }
            _ if !fitting.is_empty() => format!("these services fit: `{}`", fitting.join("`, `")),
            Some(principal) => {
                format!("add `impl {} for {shown}`, or pass another service", self.index.show(principal))
            }
            None => format!("pass a service of type `{expected}`, or change the parameter's type"),
        })
    }

    pub(super) fn not_owned(&self, node: NodeId, reference: &Value, param: &Param, reason: &str) -> Diagnostic {
        let wanted = Wanted::of(&param.ty).map_or_else(|| self.details[node].ty.clone(), |wanted| wanted.ty);
        let (id, shown) = (&self.nodes[node].id, self.index.show(&wanted));
        let message = format!("`${}` of `{}` wants `{id}` for itself, but it {reason}", param.name, self.current_id());
        let is_part = self.registry.tuple_of(id).is_some();
        let advice = if is_part { SHARE_A_PART.to_owned() } else { format!("take an `Arc<{shown}>`") };
        let mut fault =
            self.fault_at(codes::OWNERSHIP, message, reference, format!("this {reason}"), param).help(advice);
        if !self.nodes[node].is_shared() {
            return fault;
        }
        let inner = self.current_definition().and_then(|it| it.placement.inner.as_ref()?.as_reference());
        if inner == reference.as_reference() {
            return fault.note(
                "a decorator owns its inner service only if that is private, has no other user, \
                 and is neither eager nor shut down",
            );
        }
        if let Some(obstacle) = self.registry.follow(id).and_then(|(id, service)| self.why_not_moved(id, service)) {
            fault = fault.note(format!("a private service is moved into its one user, but {obstacle}"));
        }
        if is_part {
            fault
        } else {
            fault.help(format!("or give `{id}` `shared: false`, so that each user gets its own"))
        }
    }
}

pub(super) fn null_advice(null: &Value) -> String {
    let first = if null.is_absent_service { "this optional service is absent; define it" } else { "pass a value" };
    format!("{first}, or make the parameter an `Option`")
}
