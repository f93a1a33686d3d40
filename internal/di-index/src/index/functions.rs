//! A signature, with its names resolved.

use di_attrs::FieldAttribute;
use di_source::{CollectVec, Origin};
use proc_macro2::{Ident, Span};
use syn::spanned::Spanned;

use super::{Index, Scope};
use crate::identifiers::unraw;
use crate::ids::ItemId;
use crate::syntax::plain::{self, Placed};
use crate::tree::{Lazy, Visibility, parameter_names};
use crate::ty::{Name, Ty};

#[derive(Clone)]
pub struct Function {
    pub name: String,
    pub origin: Origin,
    pub owner: Reach,
    /// Type arguments that the definition gave: `make::<u8>`.
    pub turbofish: Vec<Ty>,
    pub receiver: Option<Receiver>,
    pub params: Vec<Param>,
    /// What it gives in the end: after awaiting, and on success.
    pub output: Ty,
    pub is_async: bool,
    pub can_fail: bool,
    /// What it gives after awaiting, with any `Result` still around it.
    pub returned: Ty,
    /// Its result as the signature has it, unless it is `async`.
    pub written: Option<Ty>,
    pub obstacle: Option<Obstacle>,
    /// A `signature` describes it, so the real one may differ.
    pub is_described: bool,
    /// Nothing describes it, so it is taken to be `fn() -> Self`.
    pub is_assumed: bool,
    pub visibility: Visibility,
    /// If it is a `#[factory]`, the item that has its attributes.
    pub marker: Option<ItemId>,
}

/// How a function is reached.
#[derive(Clone)]
pub enum Reach {
    Free(Name),
    Type(Ty),
    /// A type, and the trait that has the function.
    Trait(Ty, Ty),
    /// No function at all: the value of a unit struct.
    Unit(Ty),
    /// No function either: a struct, with each parameter as a field.
    Fields(Ty),
    /// The element of a split tuple, with its position as the name.
    Part,
    /// A method that only a `signature` describes. It is called with a dot, so that `Deref` applies.
    Receiver,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Receiver {
    Value,
    Ref,
    Mut,
    Arc,
    ArcRef,
    Box,
    Other,
}

/// Why generated code can't call a function.
#[derive(Clone)]
pub enum Obstacle {
    Unsafe,
    UnknownCfg(Origin),
}

#[derive(Clone)]
pub struct Param {
    /// Its position, if it is a pattern or a tuple struct's field.
    pub name: String,
    pub ty: Ty,
    pub origin: Origin,
    /// Its `#[di(…)]`, and the struct or the factory that has that.
    pub attribute: Option<(FieldAttribute, ItemId)>,
    /// For a field with a `default`, the method that overrides it.
    pub setter: Option<Ident>,
}

impl Param {
    pub fn unnamed(ty: Ty, origin: Origin) -> Self {
        Self { name: String::new(), ty, origin, attribute: None, setter: None }
    }
}

impl Function {
    /// A function without parameters that returns `output`.
    pub fn plain(name: &str, owner: Reach, output: Ty, origin: Origin) -> Self {
        Self {
            name: name.to_owned(),
            origin,
            owner,
            turbofish: Vec::new(),
            receiver: None,
            params: Vec::new(),
            returned: output.clone(),
            output,
            is_async: false,
            can_fail: false,
            written: None,
            obstacle: None,
            is_described: false,
            is_assumed: false,
            visibility: Visibility::Public,
            marker: None,
        }
    }

    /// Reads a signature. `origin_of` finds the origin of a span within it.
    pub fn read(
        signature: &syn::Signature,
        scope: Scope<'_>,
        owner: Reach,
        turbofish: Vec<Ty>,
        origin_of: &dyn Fn(Span) -> Origin,
    ) -> Self {
        let of_parameter =
            |typed: &syn::PatType, _| origin_of(typed.pat.span().join(typed.ty.span()).unwrap_or_else(|| typed.span()));
        Self::read_at(signature, scope, owner, turbofish, origin_of(signature.ident.span()), &of_parameter)
    }

    fn read_at(
        signature: &syn::Signature,
        mut scope: Scope<'_>,
        owner: Reach,
        turbofish: Vec<Ty>,
        origin: Origin,
        origin_of_parameter: &dyn Fn(&syn::PatType, usize) -> Origin,
    ) -> Self {
        if !signature.generics.params.is_empty() {
            scope = with_own_parameters(scope, &signature.generics, &turbofish);
        }
        let mut function = Self::plain(&unraw(&signature.ident), owner, Ty::UNIT, origin);
        for input in &signature.inputs {
            match input {
                syn::FnArg::Receiver(receiver) => function.receiver = Some(Receiver::read(receiver, &scope)),
                syn::FnArg::Typed(typed) => function.params.push(Param {
                    name: match &*typed.pat {
                        syn::Pat::Ident(pattern) => unraw(&pattern.ident),
                        _ => function.params.len().to_string(),
                    },
                    ty: scope.ty(&typed.ty),
                    origin: origin_of_parameter(typed, function.params.len()),
                    attribute: None,
                    setter: None,
                }),
            }
        }
        let written = scope.result(&signature.output);
        let awaited = if signature.asyncness.is_some() { Some(&written) } else { written.awaited() };
        let (is_async, returned) = (awaited.is_some(), awaited.unwrap_or(&written).clone());
        Self {
            turbofish,
            is_async,
            written: signature.asyncness.is_none().then_some(written),
            obstacle: matches!(signature.safety, syn::Safety::Unsafe(_)).then_some(Obstacle::Unsafe),
            ..function.returning(returned)
        }
    }

    pub(super) fn returning(self, returned: Ty) -> Self {
        let success = returned.success();
        Self { can_fail: success.is_some(), output: success.unwrap_or_else(|| returned.clone()), returned, ..self }
    }

    /// A foreign type's name only suggests whether it is a `Result`. The class that it must give settles that.
    pub fn giving(self, class: &Ty) -> Self {
        if self.written.as_ref() == Some(class) {
            return Self { is_async: false, can_fail: false, output: class.clone(), returned: class.clone(), ..self };
        }
        if self.returned == *class {
            return Self { can_fail: false, output: class.clone(), ..self };
        }
        if self.returned.is_unseen()
            && let Some(first) = self.returned.arguments().first()
            && first.inside(Ty::ARC).unwrap_or(first) == class
        {
            return Self { can_fail: true, output: first.clone(), ..self };
        }
        self
    }

    /// What it gives, without an `Arc` or a `Box` around that.
    pub fn product(&self) -> &Ty {
        let output = self.lent().unwrap_or(&self.output);
        output.inside(Ty::ARC).or(output.inside(Ty::BOX)).unwrap_or(output)
    }

    /// What it returns a borrow of, if that doesn't last.
    pub fn lent(&self) -> Option<&Ty> {
        match &self.output {
            Ty::Ref { inner, .. } if !self.output.is_static_borrow() => Some(inner),
            _ => None,
        }
    }

    pub(super) fn restricted(self, visibility: Visibility, unknown_cfg: Option<Origin>) -> Self {
        Self { visibility, obstacle: self.obstacle.or(unknown_cfg.map(Obstacle::UnknownCfg)), ..self }
    }
}

impl Index {
    /// Reads a signature of the source, which is in or near the item `near`.
    pub(super) fn read_signature(
        &self,
        near: ItemId,
        written: &Lazy<syn::Signature>,
        scope: Scope<'_>,
        owner: Reach,
        turbofish: Vec<Ty>,
    ) -> Option<Function> {
        let text = &written.text;
        if let Some(Placed { tree, name, parts }) = plain::signature(text.text()) {
            let of_parameter = |_: &_, position: usize| text.part(parts[position].whole.clone()).origin();
            return Some(Function::read_at(&tree, scope, owner, turbofish, text.part(name).origin(), &of_parameter));
        }
        let signature = self.configured(near, text, self.parsed(near, written)?);
        Some(Function::read(&signature, scope, owner, turbofish, &|span| text.origin_of(span)))
    }
}

/// Each of a function's type parameters means what was given for it, or else anything that meets its bounds.
fn with_own_parameters<'a>(scope: Scope<'a>, generics: &syn::Generics, turbofish: &[Ty]) -> Scope<'a> {
    let names = parameter_names(generics);
    let given = || names.iter().cloned().zip(turbofish.iter().cloned()).filter(|(_, ty)| !ty.is_left_to_rustc());
    let open = scope.with_open(generics).with(given());
    let bounded = |open: Scope<'_>| -> Vec<(String, Ty)> {
        names.iter().map(|name| (name.clone(), Ty::Impl(open.bounds_of(generics, name)))).collect_vec()
    };
    // Twice, because one parameter's bounds may name another: `I: IntoIterator<Item = S>, S: Into<String>`.
    let once = open.clone().with(bounded(open)).with(given());
    once.clone().with(bounded(once)).with(given())
}

impl Receiver {
    fn read(receiver: &syn::Receiver, scope: &Scope<'_>) -> Self {
        match &receiver.kind {
            syn::ReceiverKind::Value => Self::Value,
            syn::ReceiverKind::Reference(_, _, None) => Self::Ref,
            syn::ReceiverKind::Reference(..) => Self::Mut,
            syn::ReceiverKind::Typed(_, ty) => match scope.clone().with_self(&Ty::UNIT).ty(ty) {
                Ty::Ref { inner, is_mutable: false, .. } if inner.is(Ty::ARC) => Self::ArcRef,
                Ty::Ref { is_mutable: false, .. } => Self::Ref,
                Ty::Ref { .. } => Self::Mut,
                Ty::Tuple(_) => Self::Value,
                ty if ty.is(Ty::ARC) => Self::Arc,
                ty if ty.is(Ty::BOX) => Self::Box,
                _ => Self::Other,
            },
            _ => Self::Other,
        }
    }
}
