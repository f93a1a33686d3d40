//! Plans a `!const`.

use di_index::{Answer, Member, Name, Param, Ty, identifiers};
use di_source::Diagnostic;

use super::parts::{Conversion, Expr};
use super::values::owned_form;
use super::{Planned, Planner};
use crate::compiler::code::{Code, code};
use crate::compiler::reflect::{self};
use crate::model::codes;
use crate::model::definition::Value;
use crate::model::text::Written;

impl Planner<'_> {
    pub(super) fn constant(&mut self, written: &Written, value: &Value, ty: &Ty, param: &Param) -> Planned<Expr> {
        let path = di_index::snippet(&written.text)
            .map_err(|error| reflect::invalid_rust(written, "a constant's path", &error, "crate::path::NAME"))?;
        let spelt = |name: &Name| {
            self.paths.name(name).map(|path| code!(#path)).map_err(|hidden| self.hidden(&hidden, &written.origin))
        };
        let mut member = self.index.member(&path, false);
        if matches!(member, Member::Unseen(Name::Unseen(..))) {
            member = self.index.member(&path, true);
        }
        let (code, actual) = match member {
            Member::Constant(name, ty) => (spelt(&name)?, Some(ty)),
            Member::Function(function) => match &function.owner {
                di_index::Reach::Free(name) => (spelt(name)?, None),
                _ => return Err(self.misfit(value, ty, param).help("name a constant or a free function").into()),
            },
            Member::Unseen(name @ Name::Unseen(module, _)) if !self.index.may_hide_items(module) => {
                return Err(self.reflector.unknown_name(&name, &written.origin, true).into());
            }
            Member::Unseen(name) => (spelt(&name)?, None),
            // Such a variant is a function, so it suits other types than its own.
            Member::Of(owner, name) if self.index.is_variant_with_fields(&owner, &name) => {
                if ty.inside(Ty::OPTION).unwrap_or(ty).declaration() == owner.declaration() {
                    let advice = format!("`{name}` has fields, so write the whole value as an expression, after `@=`");
                    return Err(self.misfit(value, ty, param).help(reflect::BY_FACTORY).help(advice).into());
                }
                (self.associated_constant(&owner, &name, written)?.0, None)
            }
            Member::Of(owner, name) => self.associated_constant(&owner, &name, written)?,
        };
        let Some(actual) = actual else {
            // A foreign constant is taken to be what an `Option` holds, unless it is plainly the `Option`'s own.
            let is_inner = ty.is(Ty::OPTION) && !written.text.ends_with("None");
            return Ok(if is_inner { Expr::Code(code).then(Conversion::Some) } else { Expr::Code(code) });
        };
        let as_type = |ty: &Ty| match &actual {
            Ty::Ref { inner, .. } if owned_form(inner).as_ref() == Some(ty) => {
                Some(Expr::Code(code.clone()).then(Conversion::From(self.spell(ty, &written.origin).ok()?)))
            }
            _ if matches!(ty, Ty::Ref { inner, is_mutable: false, .. } if **inner == actual) => {
                Some(Expr::Code(code.clone()).then(Conversion::Borrow))
            }
            _ => (self.index.fits(&actual, ty) != Answer::No).then(|| Expr::Code(code.clone())),
        };
        as_type(ty).or_else(|| Some(as_type(ty.inside(Ty::OPTION)?)?.then(Conversion::Some))).ok_or_else(|| {
            let advice =
                format!("it is a `{}`; name another constant, or convert it with `@=`", self.index.show(&actual));
            self.misfit(value, ty, param).help(advice).into()
        })
    }

    fn associated_constant(&self, owner: &Ty, name: &str, written: &Written) -> Result<(Code, Option<Ty>), Diagnostic> {
        self.reflector.check_names(owner, &written.origin, true)?;
        let known = self.index.constants(owner, name);
        let found = known.iter().find(|(known, _)| known == name).map(|(_, ty)| ty.clone());
        let is_function = || !self.index.far_functions(owner, name, &[]).is_empty();
        let may_be_unseen = found.is_none() && owner.item().is_none() && self.index.may_have_unseen_functions(owner);
        let member = identifiers::ident(name)
            .filter(|_| found.is_some() || may_be_unseen || is_function())
            .ok_or_else(|| {
                Diagnostic::error(
                    codes::UNKNOWN_MEMBER,
                    format!("`{}` has no variant or constant `{name}`", self.index.show(owner)),
                )
                .at(&written.origin.narrow(name), "not found")
                .also(&owner.declaration().map(|item| self.index.origin(item)).unwrap_or_default(), "declared here")
                .suggest(
                    name,
                    known.iter().map(|(name, _)| name),
                    "if a macro or a trait declares it, write it as an expression with `@=`",
                )
            })?;
        let path = self.as_path(owner, &written.origin)?;
        // rustc knows more ways to coerce a borrow.
        Ok((code!(#path::#member), found.filter(|ty| !owner.is_in_library() || !matches!(ty, Ty::Ref { .. }))))
    }
}
