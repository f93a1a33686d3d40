//! Converts an argument to a parameter's type. The kind of value and the type decide how.

use di_index::{Answer, Param, Ty};

use super::parts::{Conversion, Expr};
use super::{Planned, Planner};
use crate::compiler::code::code;
use crate::compiler::reflect::Handle;
use crate::model::definition::{Kind, Value};
use crate::model::text::{Template, Written};

impl Planner<'_> {
    pub(super) fn convert(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<Expr> {
        match &value.kind {
            Kind::Invalid(fault) => return Err(fault.clone()),
            Kind::Abstract(_) | Kind::Tagged(_) => return Err(self.unfinished(value)),
            Kind::Assisted => return self.assisted_value(value, ty, param),
            Kind::Deferred(fault) => return Err(fault.clone().into()),
            Kind::Expression { code, holes: Some(holes) }
                if holes.len() == 1 && self.reflector.program.snippets.get(code, &value.origin)?.is_one_hole() =>
            {
                return self.convert(&holes[0], ty, param);
            }
            Kind::Expression { code, holes } => {
                return self.expression(code, holes.as_deref().unwrap_or_default(), value, param);
            }
            _ => {}
        }
        if let Some(path) = value.template().and_then(Template::as_setting) {
            return self.pass_setting(path, value, ty, param);
        }
        if let Some(concrete) = self.concrete(ty, value) {
            return self.convert(value, &concrete, param);
        }
        match (&value.kind, ty.inside(Ty::OPTION)) {
            (Kind::Reference(id, _), _) => self.pass_service(id, value, ty, param, None),
            (Kind::Constant(path), _) => self.constant(&Written::new(path, &value.origin), value, ty, param),
            (Kind::Null, Some(inner @ Ty::Impl(_))) => {
                let concrete =
                    self.spell(&concrete_for(inner, value).unwrap_or_else(|| inner.clone()), &value.origin)?;
                Ok(Expr::Code(code!(None::<#concrete>)))
            }
            (Kind::Null, Some(_)) => Ok(Expr::Code(code!(None))),
            (Kind::Closure(inner), option) if Handle::of(option.unwrap_or(ty)).is_some() => {
                self.convert(inner, ty, param)
            }
            (Kind::Closure(_), _) => {
                Err(self.misfit(value, ty, param).help("take a `Lazy<…>` or a `Provider<…>`").into())
            }
            (Kind::Text(text), _) if text.literal().is_none() => self.at_run_time(value, ty, param),
            (_, Some(inner)) => Ok(self.convert(value, inner, param)?.then(Conversion::Some)),
            (Kind::List(_) | Kind::Map(_) | Kind::Collection(_), _) => self.collection(value, ty, param),
            _ => self.scalar(value, ty, param),
        }
    }

    /// For a pointer to a sized type, makes the value and then the pointer. Anything else goes through serde.
    pub(super) fn indirectly(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<Expr> {
        let (pointee, conversion) = match (ty, ty.inside(Ty::ARC), ty.inside(Ty::BOX)) {
            (Ty::Ref { inner, is_mutable, .. }, ..) if !ty.is_static_borrow() => {
                (&**inner, if *is_mutable { Conversion::BorrowMut } else { Conversion::Borrow })
            }
            (_, Some(inner), _) => (inner, Conversion::NewArc),
            (_, _, Some(inner)) => (inner, Conversion::NewBox),
            _ => return self.input(value, ty, param).map(Expr::Input),
        };
        let Some(owned) = owned_form(pointee) else { return Ok(self.convert(value, pointee, param)?.then(conversion)) };
        let made = self.convert(value, &owned, param)?;
        Ok(match ty {
            Ty::Ref { .. } => made.then(Conversion::Deref).then(conversion),
            _ => made.then(Conversion::From(self.spell(ty, &value.origin)?)),
        })
    }

    /// The type to make for a generic parameter.
    fn concrete(&self, ty: &Ty, value: &Value) -> Option<Ty> {
        let Ty::Impl(bounds) = ty else { return None };
        let by_bound = concrete_for(ty, value);
        let is_scalar = value.template().is_some() || value.scalar_text().is_some();
        if !is_scalar || by_bound.as_ref().is_some_and(|it| !it.is_in_library()) {
            return by_bound;
        }
        let texts = [Ty::foreign(Ty::STRING, Vec::new()), Ty::foreign("str", Vec::new()).borrowed()];
        let text =
            texts.into_iter().find(|text| bounds.iter().all(|it| self.index.implements(text, it) == Answer::Yes));
        // For `impl Into<T>`, serde comes first if it can make a `T`.
        match (text, by_bound) {
            (Some(_), Some(target)) if self.index.is_seen_to_deserialize(&target) => Some(target),
            (text, by_bound) => text.or(by_bound),
        }
    }

    /// Text with a variable or a setting in it.
    pub(super) fn at_run_time(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<Expr> {
        match ty.inside(Ty::OPTION) {
            Some(borrow @ Ty::Ref { inner, is_mutable: false, .. }) if !borrow.is_static_borrow() => {
                let owned = owned_form(inner);
                let view = if owned.is_some() { code!(Option::as_deref) } else { code!(Option::as_ref) };
                let option = Ty::foreign(Ty::OPTION, vec![owned.unwrap_or_else(|| (**inner).clone())]);
                Ok(Expr::Input(self.input(value, &option, param)?)
                    .then(Conversion::Borrow)
                    .then(Conversion::Call(view)))
            }
            Some(inner @ Ty::Ref { .. }) => Ok(self.indirectly(value, inner, param)?.then(Conversion::Some)),
            _ => self.indirectly(value, ty, param),
        }
    }
}

/// The type to make for a generic parameter such as `impl Into<String>`.
pub(super) fn concrete_for(ty: &Ty, value: &Value) -> Option<Ty> {
    let Ty::Impl(bounds) = ty else { return None };
    let is_service = matches!(value.kind, Kind::Reference(..) | Kind::Constant(_));
    let text = || Ty::foreign(Ty::STRING, Vec::new());
    bounds.iter().find_map(|bound| match bound.foreign_path()? {
        "std::convert::Into" => bound.arguments().first().cloned(),
        "std::iter::IntoIterator" => Some(Ty::foreign(Ty::VEC, vec![bound.associated("Item")?.clone()])),
        _ if is_service => None,
        "std::convert::AsRef" if value.as_str().is_some() && matches!(bound.arguments(), [Ty::Slice(_)]) => {
            Some(text())
        }
        "std::convert::AsRef" | "std::borrow::Borrow" => {
            bound.arguments().first().map(|target| owned_form(target).unwrap_or_else(|| target.clone()))
        }
        "std::string::ToString" | "std::fmt::Display" | "std::net::ToSocketAddrs" => Some(text()),
        _ => None,
    })
}

/// `String` for `str`, and so on.
pub(super) fn owned_form(ty: &Ty) -> Option<Ty> {
    match (ty, ty.foreign_path()) {
        (Ty::Slice(item), _) => Some(Ty::foreign(Ty::VEC, vec![(**item).clone()])),
        (_, Some("str")) => Some(Ty::foreign(Ty::STRING, Vec::new())),
        (_, Some("std::path::Path")) => Some(Ty::foreign("std::path::PathBuf", Vec::new())),
        (_, Some("std::ffi::OsStr")) => Some(Ty::foreign("std::ffi::OsString", Vec::new())),
        _ => None,
    }
}
