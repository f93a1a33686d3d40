//! What a parameter's type asks for.

use di_index::Ty;

/// The service behind a parameter's `Option`, handle and pointer.
pub struct Wanted {
    pub ty: Ty,
    pub is_optional: bool,
    /// Whether it takes a value of its own, and not a share of one.
    pub is_owned: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Handle {
    Lazy,
    Provider,
    Locator,
    Scoped,
    Assisted,
}

impl Handle {
    /// Whether each use gives a new instance.
    pub fn makes_new(self) -> bool {
        matches!(self, Self::Provider | Self::Assisted)
    }

    /// The kind of handle, whether it is the async twin, and its type argument.
    pub fn of(ty: &Ty) -> Option<(Self, bool, &Ty)> {
        let name = ty.foreign_path()?.strip_prefix("di_core::")?;
        let kind = match name.trim_start_matches("Async") {
            "Lazy" => Self::Lazy,
            "Provider" => Self::Provider,
            "Locator" => Self::Locator,
            "Scoped" => Self::Scoped,
            "Assisted" => Self::Assisted,
            _ => return None,
        };
        Some((kind, name.starts_with("Async"), ty.arguments().first()?))
    }
}

impl Wanted {
    /// `None` if it asks for a plain value or a collection.
    pub fn of(ty: &Ty) -> Option<Self> {
        if let Some(inner) = ty.inside(Ty::OPTION) {
            return Some(Self { is_optional: true, ..Self::of(inner)? });
        }
        let (inner, is_owned) = match (ty, Handle::of(ty)) {
            (_, Some((Handle::Locator, ..))) => return None,
            (_, Some((kind, _, inner))) => (inner, kind.makes_new()),
            (Ty::Ref { inner, .. }, _) => (&**inner, false),
            _ if ty.is(Ty::ARC) || ty.is(Ty::BOX) => (ty.arguments().first()?, ty.is(Ty::BOX)),
            _ => return (!is_plain_value(ty)).then(|| Self { ty: ty.clone(), is_optional: false, is_owned: true }),
        };
        Some(Self { is_owned, ..Self::of(inner)? })
    }
}

/// Whether a type is data that a file would spell out, and so no subject for autowiring.
pub fn is_plain_value(ty: &Ty) -> bool {
    let is_plain_path = |path: &str| {
        let modules = [
            "std::collections::",
            "std::string::",
            "std::vec::",
            "std::path::",
            "std::time::",
            "std::borrow::",
            "std::num::",
            "std::convert::",
            "std::marker::Phantom",
        ];
        !path.contains("::")
            || path.starts_with("std::net::") && path.contains("Addr")
            || modules.iter().any(|module| path.starts_with(module))
    };
    match ty {
        Ty::Slice(_) | Ty::Array { .. } | Ty::Tuple(_) => true,
        Ty::Impl(bounds) => bounds.iter().any(|bound| is_plain_value(bound) || bound.is("std::iter::IntoIterator")),
        _ => ty.foreign_path().is_some_and(is_plain_path),
    }
}
