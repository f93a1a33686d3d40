//! Passes a `%setting(…)%` that stands alone: the field itself, borrowed or cloned.

use di_index::{Answer, Param, Ty};
use di_source::Diagnostic;

use crate::compiler::code::code;
use crate::compiler::plan::parts::{Conversion, Edge, Expr, Reading};
use crate::compiler::plan::values::{concrete_for, owned_form};
use crate::compiler::plan::{Planned, Planner, literals};
use crate::compiler::reflect::Setting;
use crate::model::codes;
use crate::model::definition::Value;

/// What a parameter gets of a setting.
enum Taking {
    Borrow,
    /// A borrow of what it dereferences to, as `&str` of a `String`.
    View,
    Own,
    /// Its text, as this type.
    FromText(Ty),
    PathOfText,
    /// One of those in an `Arc`, a `Box` or a `Secret`.
    Wrapped(Ty, Box<Taking>),
}

impl Planner<'_> {
    pub(in crate::compiler::plan) fn pass_setting(
        &mut self,
        path: &str,
        value: &Value,
        ty: &Ty,
        param: &Param,
    ) -> Planned<Expr> {
        let layers = self.reflector.layers(&self.reflector.setting(path, &value.origin)?);
        let inner = ty.inside(Ty::OPTION);
        // What the index can't compare is left to rustc, after all that it can.
        for certainty in [Answer::Yes, Answer::Unknown] {
            for setting in &layers {
                let taking = |wanted: &Ty| self.taking(&setting.ty, wanted, value, certainty);
                if let Some(taking) = taking(ty).filter(|_| !setting.is_optional()) {
                    return self.take_setting(setting, &taking, value, param);
                }
                if let Some(taking) = inner.and_then(taking) {
                    let taken = self.take_setting(setting, &taking, value, param)?;
                    return Ok(if setting.is_optional() { taken } else { taken.then(Conversion::Some) });
                }
            }
            if certainty == Answer::Yes && self.is_converted(&layers[layers.len() - 1], ty) {
                return self.at_run_time_as_data(value, ty, param);
            }
        }
        Err(self.unfit_setting(&layers, value, ty, param).into())
    }

    fn taking(&self, actual: &Ty, wanted: &Ty, value: &Value, certainty: Answer) -> Option<Taking> {
        // The index takes any path into a crate that it doesn't read for a possible re-export.
        let is = |wanted: &Ty| {
            self.index.same(actual, wanted) >= certainty && actual.is(Ty::SECRET) == wanted.is(Ty::SECRET)
        };
        let is_text = actual.is(Ty::STRING);
        let pointee = [Ty::ARC, Ty::BOX, Ty::SECRET].into_iter().find_map(|wrapper| wanted.inside(wrapper));
        Some(match (wanted, pointee) {
            (Ty::Ref { is_mutable: true, .. }, _) => return None,
            _ if wanted.is_static_borrow() => return None,
            (Ty::Ref { inner, .. }, _) if is(inner) => Taking::Borrow,
            (Ty::Ref { inner, .. }, _) if owned_form(inner).is_some_and(|owned| is(&owned)) => Taking::View,
            (Ty::Ref { inner, .. }, _) if is_text && inner.is("std::path::Path") => Taking::PathOfText,
            (Ty::Ref { .. }, _) => return None,
            (Ty::Impl(_), _) => {
                match concrete_for(wanted, value).and_then(|it| self.taking(actual, &it, value, certainty)) {
                    Some(taking) => taking,
                    None => (self.index.fits(actual, wanted) >= certainty).then_some(Taking::Own)?,
                }
            }
            _ if is(wanted) => Taking::Own,
            _ if is_text && literals::is_text(wanted) => Taking::FromText(wanted.clone()),
            (_, Some(inner)) if owned_form(inner).is_some_and(|owned| is(&owned)) => Taking::FromText(wanted.clone()),
            (_, Some(inner)) => {
                Taking::Wrapped(wanted.clone(), Box::new(self.taking(actual, inner, value, certainty)?))
            }
            _ => return None,
        })
    }

    /// Whether `build()` makes the parameter's type of the setting's value. Text fills what has only `FromStr`, and an
    /// application has no say in the types of a bundle.
    fn is_converted(&self, core: &Setting, ty: &Ty) -> bool {
        let wanted = ty.inside(Ty::OPTION).unwrap_or(ty);
        if core.is_optional() && wanted == ty {
            return false;
        }
        let is_of_bundle = self.current_definition().is_some_and(|it| it.bundle.is_some());
        let is_number = |ty: &Ty| ty.foreign_path().is_some_and(literals::is_integer);
        let is_float = |ty: &Ty| ty.is("f32") || ty.is("f64");
        let suits = match (literals::is_checked(&core.ty), literals::is_checked(wanted)) {
            (true, true) if is_number(wanted) => is_number(&core.ty),
            (true, true) if is_float(wanted) => is_number(&core.ty) || is_float(&core.ty),
            (true, true) => literals::is_text(wanted),
            _ => true,
        };
        (is_of_bundle && suits) || (core.ty.is(Ty::STRING) && self.index.is_only_parsed(wanted))
    }

    fn at_run_time_as_data(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<Expr> {
        let Ty::Ref { inner, .. } = ty else {
            let is_borrow = ty.inside(Ty::OPTION).is_some_and(|it| matches!(it, Ty::Ref { is_mutable: false, .. }));
            return if is_borrow {
                self.at_run_time(value, ty, param)
            } else {
                self.input(value, ty, param).map(Expr::Input)
            };
        };
        let owned = owned_form(inner).unwrap_or_else(|| (**inner).clone());
        Ok(Expr::Input(self.input(value, &owned, param)?).then(Conversion::Borrow))
    }

    fn take_setting(&mut self, setting: &Setting, taking: &Taking, value: &Value, param: &Param) -> Planned<Expr> {
        self.check_readable(setting, value)?;
        let id = self.reflector.settings_services()[setting.service];
        let node = self.node(id, false)?;
        self.link(Edge { to: node, origin: value.origin.clone(), handle: None });
        let place = Expr::Setting { service: Box::new(Expr::Get(node)), steps: setting.steps.clone() };
        if !setting.is_optional() {
            return self.take(place.then(Conversion::Borrow), setting, taking, value, param);
        }
        let then = Box::new(self.take(Expr::Present, setting, taking, value, param)?);
        Ok(if matches!(*then, Expr::Present) { place } else { Expr::Map { optional: Box::new(place), then } })
    }

    /// `borrow` is a `&` of the setting.
    fn take(
        &mut self,
        borrow: Expr,
        setting: &Setting,
        taking: &Taking,
        value: &Value,
        param: &Param,
    ) -> Planned<Expr> {
        Ok(match taking {
            Taking::Borrow => borrow,
            Taking::View => borrow.then(Conversion::Call(code!(::std::ops::Deref::deref))),
            Taking::PathOfText => borrow.then(Conversion::Call(code!(::std::path::Path::new))),
            Taking::Own => self.own_setting(borrow, setting, value, param)?,
            Taking::FromText(ty) => {
                let owned = self.own_setting(borrow, setting, value, param)?;
                owned.then(Conversion::From(self.spell(ty, &value.origin)?))
            }
            Taking::Wrapped(wrapper, inner) => {
                let conversion = match wrapper.foreign_path() {
                    Some(Ty::ARC) => Conversion::NewArc,
                    Some(Ty::BOX) => Conversion::NewBox,
                    _ => Conversion::Call(self.of_di_config("Secret::new", &value.origin)?),
                };
                self.take(borrow, setting, inner, value, param)?.then(conversion)
            }
        })
    }

    /// A clone, or else a second instance that is made from the merged values.
    fn own_setting(&mut self, borrow: Expr, setting: &Setting, value: &Value, param: &Param) -> Planned<Expr> {
        let Some(culprit) = self.without_clone(&setting.ty) else { return Ok(borrow.then(Conversion::Clone)) };
        if !self.reflector.is_config(&setting.ty) {
            let (shown, message) = (
                self.index.show(culprit),
                format!("`{}` wants the setting `{}` for itself", self.current_id(), setting.path),
            );
            return Err(self
                .fault_at(codes::OWNERSHIP, message, value, format!("`{shown}` is not `Clone`"), param)
                .help(format!("derive `Clone` for `{shown}`, or take a borrow"))
                .into());
        }
        let function = self.of_di_config("__private::copy", &value.origin)?;
        let trial =
            self.input_of(self.read_setting(setting, Reading::Copy(function.clone()), value)?, value, &Ty::UNIT)?;
        self.add_input(trial);
        Ok(Expr::Copy { function, setting: Box::new(borrow), service: setting.service, path: setting.path.clone() })
    }

    /// The part of a type that keeps it from being `Clone`.
    fn without_clone<'t>(&self, ty: &'t Ty) -> Option<&'t Ty> {
        match ty.declaration() {
            Some(_) => (self.is_clone(ty) == Answer::No).then_some(ty),
            None if ty.is(Ty::ARC) => None,
            None => ty.parts().into_iter().find_map(|part| self.without_clone(part)),
        }
    }

    fn unfit_setting(&self, layers: &[Setting], value: &Value, ty: &Ty, param: &Param) -> Diagnostic {
        let (setting, wanted) = (&layers[0], self.index.show(ty));
        let shown = self.index.show(&setting.ty);
        let shown =
            if setting.is_optional() && !setting.ty.is(Ty::OPTION) { format!("Option<{shown}>") } else { shown };
        let target = if param.name.is_empty() { String::new() } else { format!("`${}` of ", param.name) };
        let message = format!(
            "{target}`{}` needs `{wanted}`, but the setting `{}` is `{shown}`",
            self.current_id(),
            setting.path
        );
        let would_fit = |it: &Setting| it.is_optional() && self.taking(&it.ty, ty, value, Answer::Yes).is_some();
        let advice = match ty {
            _ if layers.iter().any(would_fit) => "it may be absent; take an `Option`, or give the setting a default",
            _ if ty.is_static_borrow() => "a setting is lent only for the length of the call; take the value itself",
            _ if literals::is_text(ty) => "give both one type; inside longer text, a setting uses `Display`",
            _ => "give both one type, or convert it in a `#[di_core::factory]`",
        };
        self.fault_at(codes::WRONG_TYPE, message, value, format!("expected `{wanted}`, found `{shown}`"), param)
            .also(&setting.origin, "the setting is declared here")
            .help(advice)
    }
}
