//! Passes a service to a parameter. The parameter's type decides how.

use di_index::{Answer, Param, Ty};
use di_source::{Diagnostic, Origin};

use super::parts::{Conversion, Edge, Expr, HandleType, Holding, NewHandle, NodeId};
use super::values::owned_form;
use super::{Planned, Planner};
use crate::compiler::reflect::Handle;
use crate::model::codes;
use crate::model::definition::Value;
use crate::model::text::Id;

/// The handle that a service is behind.
pub type Via = Option<HandleType>;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Arc,
    Borrow,
    BorrowMut,
    Box,
    Value,
}

impl Planner<'_> {
    pub(super) fn pass_service(
        &mut self,
        id: &Id,
        reference: &Value,
        ty: &Ty,
        param: &Param,
        via: Via,
    ) -> Planned<Expr> {
        // The service reports its own faults when its node is made.
        let actual = match self.reflector.exposed(id) {
            Ok(actual) => actual,
            Err(fault) => return self.node(id, false).and(Err(fault)),
        };
        let inner = ty.inside(Ty::OPTION).filter(|_| actual != *ty);
        if let Some((kind, is_async, wanted)) =
            Handle::of(inner.unwrap_or(ty)).filter(|(kind, ..)| *kind != Handle::Locator)
        {
            let mut handle = self.handle(id, reference, kind, is_async, wanted, param)?;
            if let (Expr::Handle(made), Handle::Assisted) = (&mut handle, kind) {
                made.arguments = Some(self.handle_arguments(made.target, inner.unwrap_or(ty), reference, param)?);
            }
            return Ok(if inner.is_some() { handle.then(Conversion::Some) } else { handle });
        }
        let (form, _) = self.form(&actual, inner.unwrap_or(ty));
        let takes_value = matches!(form, Form::Value | Form::Box | Form::BorrowMut);
        let is_copied = via.is_some_and(|handle| handle.kind.makes_new());
        let is_shared = self.registry.follow(id).is_some_and(|(_, service)| service.is_shared());
        let is_moved = !is_copied && is_shared && takes_value && self.is_movable(id, &actual, param);
        let node = self.node(id, is_copied || is_moved)?;
        if is_moved {
            self.note_move(node);
        }
        self.check_lazy(id, reference, param, via)?;
        self.pass_node(node, reference, ty, param, via)
    }

    pub(super) fn handle(
        &mut self,
        id: &Id,
        reference: &Value,
        kind: Handle,
        is_async: bool,
        wanted: &Ty,
        param: &Param,
    ) -> Planned<Expr> {
        let ty = if kind.makes_new() { wanted.clone() } else { Ty::foreign(Ty::ARC, vec![wanted.clone()]) };
        let value = self.pass_service(id, reference, &ty, param, Some(HandleType { kind, is_async }))?;
        let node = self.nodes[self.current].edges.last().ok_or_else(|| self.reflector.unbuildable(id))?.to;
        if kind == Handle::Scoped {
            self.details[self.current].scoped.push((wanted.clone(), node));
        }
        let (problem, advice) = match (kind, self.nodes[node].is_shared()) {
            (Handle::Lazy, false) => (
                "is not shared, so a `Lazy` has no one instance to give",
                "take a `Provider`, or remove `shared: false`",
            ),
            (Handle::Provider | Handle::Assisted, true) => {
                ("is passed in or chosen at run time, so the container can't make new ones", "take a `Lazy`")
            }
            _ if matches!(value, Expr::Handle(..)) => ("is behind two handles", "use only one"),
            _ => return Ok(Expr::Handle(NewHandle::new(kind, is_async, node, value))),
        };
        Err(self
            .fault_at(codes::WRONG_HANDLE, format!("`{id}` {problem}"), reference, String::new(), param)
            .help(advice)
            .into())
    }

    pub(super) fn pass_node(
        &mut self,
        node: NodeId,
        reference: &Value,
        ty: &Ty,
        param: &Param,
        via: Via,
    ) -> Planned<Expr> {
        let origin =
            reference.used_at.clone().filter(|_| self.is_explicit()).unwrap_or_else(|| reference.origin.clone());
        self.link(Edge { to: node, origin, handle: via });
        self.check_assisted(node, reference, param, via)?;
        if self.registry.definitions.get(self.details[node].stored_id).is_some_and(|it| it.is_split) {
            let message = format!("`{}` is split, so only its parts are services", self.nodes[node].id);
            return Err(self
                .fault_at(codes::WRONG_TYPE, message, reference, String::new(), param)
                .help("take one of the parts")
                .into());
        }
        let inner = ty.inside(Ty::OPTION).filter(|_| self.details[node].ty != *ty);
        match (self.nodes[node].holding, inner) {
            (Holding::Optional, Some(inner)) => {
                Ok(Expr::if_present(node, self.adapt(node, Expr::Present, reference, inner, param)?))
            }
            (Holding::Optional, None) => {
                let message = format!("`{}` may be absent, since one of its cases is `~`", self.nodes[node].id);
                let fault =
                    self.fault_at(codes::WRONG_TYPE, message, reference, "this may be absent".to_owned(), param);
                Err(fault.help("take it as an `Option<Arc<…>>`").into())
            }
            (_, Some(inner)) => Ok(self.adapt(node, Expr::Get(node), reference, inner, param)?.then(Conversion::Some)),
            (_, None) => self.adapt(node, Expr::Get(node), reference, ty, param),
        }
    }

    fn is_explicit(&self) -> bool {
        self.current_definition().is_some_and(|definition| !definition.provenance.is_found())
    }

    /// How a parameter takes a service of this type, and the type that it asks of the service.
    fn form<'t>(&self, actual: &Ty, ty: &'t Ty) -> (Form, &'t Ty) {
        match (ty, ty.inside(Ty::ARC), ty.inside(Ty::BOX)) {
            _ if actual == ty => (Form::Value, ty),
            (Ty::Ref { inner, is_mutable: false, .. }, ..) => (Form::Borrow, inner),
            (Ty::Ref { inner, is_mutable: true, .. }, ..) => (Form::BorrowMut, inner),
            (_, Some(inner), _) => (Form::Arc, inner),
            (_, _, Some(inner)) => (Form::Box, inner),
            (Ty::Impl(_), ..) if self.index.fits(&Ty::foreign(Ty::ARC, vec![actual.clone()]), ty) == Answer::Yes => {
                (Form::Arc, ty)
            }
            _ => (Form::Value, ty),
        }
    }

    /// Converts what a node's function gives to `ty`.
    fn adapt(&mut self, node: NodeId, source: Expr, reference: &Value, ty: &Ty, param: &Param) -> Planned<Expr> {
        use Conversion::{Borrow, BorrowMut, BoxToArc, Clone, CloneArc, Deref, NewArc, NewBox};

        let (actual, holding) = (self.details[node].ty.clone(), self.nodes[node].holding);
        let is_shared = self.nodes[node].is_shared();
        let (form, wanted) = self.form(&actual, ty);
        if let Some(pointee) = wanted.inside(Ty::ARC).filter(|_| form == Form::Borrow && actual != *wanted) {
            let is_at_hand = is_shared && *pointee == actual && pointee.markers() == actual.markers();
            return if is_at_hand {
                Ok(source)
            } else {
                Ok(self.adapt(node, source, reference, wanted, param)?.then(Borrow))
            };
        }
        let is_arc_itself = form == Form::Arc && wanted == ty;
        let is_unsized_form = form == Form::Borrow && owned_form(wanted).as_ref() == Some(&actual);
        if !is_arc_itself && !is_unsized_form && self.index.fits(&actual, wanted) == Answer::No {
            return Err(self.wrong_type(node, reference, wanted, param).into());
        }
        if ty.is_static_borrow() {
            return Err(self.not_owned(node, reference, param, "is only lent for the length of the call").into());
        }

        let can_clone = || match self.is_clone(&actual) {
            Answer::Unknown => !self.index.certainly_lacks_clone(&actual),
            answer => answer == Answer::Yes,
        };
        let inside = |source: Expr| match holding {
            Holding::Value => source,
            Holding::Arc | Holding::Box => source.then(Deref),
            Holding::Shared | Holding::Optional => source.then(Deref).then(Deref),
        };
        let value = match (form, holding) {
            (Form::Borrow, _) => inside(source).then(Borrow),
            (Form::Arc, Holding::Shared | Holding::Optional) => source.then(CloneArc),
            (Form::Arc, Holding::Value) => source.then(NewArc),
            (Form::Arc, Holding::Box) => source.then(BoxToArc),
            (Form::Arc, Holding::Arc) | (Form::Box, Holding::Box) | (Form::Value, Holding::Value) => source,
            (Form::Box, Holding::Value) => source.then(NewBox),
            (Form::BorrowMut, Holding::Value | Holding::Box) => inside(source).then(BorrowMut),
            (Form::Value, _) if can_clone() => inside(source).then(Borrow).then(Clone),
            (Form::Box, _) if can_clone() && wanted.as_object().is_none() => {
                inside(source).then(Borrow).then(Clone).then(NewBox)
            }
            (_, Holding::Arc) => return Err(self.not_owned(node, reference, param, "is built in an `Arc`").into()),
            (_, Holding::Box) => return Err(self.not_owned(node, reference, param, "is a trait object").into()),
            (Form::Value, _) => return Err(self.not_owned(node, reference, param, "is shared and not `Clone`").into()),
            _ => return Err(self.not_owned(node, reference, param, "is shared").into()),
        };
        Ok(self.coerce(value, &actual, wanted, ty, &reference.origin)?)
    }

    /// Casts a pointer to `actual` to `pointer`, which points to `wanted`, if that makes a trait object of it.
    pub(super) fn coerce(
        &self,
        value: Expr,
        actual: &Ty,
        wanted: &Ty,
        pointer: &Ty,
        origin: &Origin,
    ) -> Result<Expr, Diagnostic> {
        if wanted.as_object().is_none() || (actual == wanted && actual.markers() == wanted.markers()) {
            return Ok(value);
        }
        Ok(value.then(Conversion::Cast(self.spell(pointer, origin)?)))
    }

    fn check_lazy(&self, id: &Id, reference: &Value, param: &Param, via: Via) -> Result<(), Diagnostic> {
        let Some((_, service)) =
            self.registry.follow(id).filter(|(_, it)| it.flags().lazy == Some(true) && via.is_none())
        else {
            return Ok(());
        };
        Err(self
            .fault_at(
                codes::WRONG_HANDLE,
                format!("`{id}` is lazy, but `{}` would build it at once", self.current_id()),
                reference,
                String::new(),
                param,
            )
            .also(&service.origin, "this has `lazy: true`")
            .help("take a `Lazy<…>`, or remove `lazy: true`"))
    }
}
