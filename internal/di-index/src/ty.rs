//! Types with every name resolved, so that equality means the same type.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use di_source::CollectVec;

use crate::ids::ItemId;
use crate::std_names;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    Item(ItemId),
    /// A primitive, or a path into the standard library or into a crate that hasn't been followed.
    Foreign(String),
    /// A path from a module, whose first segment the index didn't find there.
    Unseen(ItemId, String),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    /// A type or a trait, with its arguments.
    Named {
        name: Name,
        arguments: Vec<Ty>,
        lifetimes: Ignored<usize>,
        /// The path by which it was reached, if that led into a library or through an import that rustc may not have.
        written: Ignored<Option<Rc<Ty>>>,
    },
    /// A trait object.
    Dyn {
        principal: Box<Ty>,
        markers: Ignored<Markers>,
    },
    Ref {
        inner: Box<Ty>,
        is_mutable: bool,
        is_static: Ignored<bool>,
    },
    Slice(Box<Ty>),
    Array {
        item: Box<Ty>,
        length: Box<Ty>,
    },
    Tuple(Vec<Ty>),
    /// `impl Trait`, or a function's own type parameter.
    Impl(Vec<Ty>),
    /// `Name = Type` among a trait's arguments.
    Associated {
        name: String,
        ty: Box<Ty>,
    },
    /// A type parameter that is yet to be matched.
    Parameter(String),
    /// A literal const argument.
    Literal(String),
    /// Anything else, as written. It can't be named in generated code.
    Opaque(String),
}

/// What a trait object says after its trait, as in `dyn Mailer + Send`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Markers {
    pub send: bool,
    pub sync: bool,
}

impl Markers {
    pub const THREAD_SAFE: Self = Self { send: true, sync: true };
}

/// A detail that generated code needs but comparisons don't, such as the number of lifetime arguments.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ignored<T>(pub T);

impl<T> PartialEq for Ignored<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Ignored<T> {}

impl<T> Hash for Ignored<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Ty {
    pub const ARC: &str = "std::sync::Arc";
    pub const BOX: &str = "std::boxed::Box";
    /// The path that stands for a function pointer. Its arguments are like those of `Fn`.
    pub(crate) const FN_POINTER: &str = "fn";
    pub const OPTION: &str = "std::option::Option";
    pub const PHANTOM: &str = "std::marker::PhantomData";
    pub const SECRET: &str = "di_config::Secret";
    pub const STOP: &str = "di_core::Stop";
    pub const STRING: &str = "std::string::String";
    pub const VEC: &str = "std::vec::Vec";
    pub const UNIT: Self = Self::Tuple(Vec::new());

    pub fn named(name: Name, arguments: Vec<Self>) -> Self {
        Self::Named { name, arguments, lifetimes: Ignored(0), written: Ignored(None) }
    }

    pub fn foreign(path: &str, arguments: Vec<Self>) -> Self {
        Self::named(Name::Foreign(path.to_owned()), arguments)
    }

    pub fn borrowed(self) -> Self {
        Self::Ref { inner: Box::new(self), is_mutable: false, is_static: Ignored(false) }
    }

    pub fn borrowed_mut(self) -> Self {
        Self::Ref { inner: Box::new(self), is_mutable: true, is_static: Ignored(false) }
    }

    /// A trait as it is written after `as`.
    pub fn without_associated(&self) -> Self {
        let Self::Named { name, arguments, lifetimes, written: Ignored(written) } = self else { return self.clone() };
        Self::Named {
            name: name.clone(),
            arguments: arguments.iter().filter(|it| !matches!(it, Self::Associated { .. })).cloned().collect_vec(),
            lifetimes: *lifetimes,
            written: Ignored(written.as_ref().map(|written| Rc::new(written.without_associated()))),
        }
    }

    pub(crate) fn reached_by(mut self, path: Self) -> Self {
        if let Self::Named { written, .. } = &mut self {
            *written = Ignored(Some(Rc::new(path)));
        }
        self
    }

    /// The same type with each part from a library as the path by which it was written, and not followed.
    pub fn as_written(&self) -> Self {
        let each = |parts: &[Self]| parts.iter().map(Self::as_written).collect_vec();
        let boxed = |part: &Self| Box::new(part.as_written());
        match self {
            Self::Named { written: Ignored(Some(path)), .. } if path.foreign_path().is_some() => path.as_written(),
            Self::Named { name, arguments, lifetimes, written } => Self::Named {
                name: name.clone(),
                arguments: each(arguments),
                lifetimes: *lifetimes,
                written: written.clone(),
            },
            Self::Dyn { principal, markers } => Self::Dyn { principal: boxed(principal), markers: *markers },
            Self::Ref { inner, is_mutable, is_static } => {
                Self::Ref { inner: boxed(inner), is_mutable: *is_mutable, is_static: *is_static }
            }
            Self::Slice(item) => Self::Slice(boxed(item)),
            Self::Array { item, length } => Self::Array { item: boxed(item), length: boxed(length) },
            Self::Tuple(items) => Self::Tuple(each(items)),
            Self::Impl(bounds) => Self::Impl(each(bounds)),
            Self::Associated { name, ty } => Self::Associated { name: name.clone(), ty: boxed(ty) },
            Self::Parameter(_) | Self::Literal(_) | Self::Opaque(_) => self.clone(),
        }
    }

    /// Whether any part of it is from outside the application, its path dependencies and the standard library.
    pub fn has_foreign_part(&self) -> bool {
        let is_followed = |part: &Self| matches!(part, Self::Named { written: Ignored(Some(_)), .. });
        self.find(&|part| part.is_foreign() || is_followed(part)).is_some()
    }

    /// `dyn` of this trait, saying `Send + Sync` or not.
    pub fn object(self, thread_safe: bool) -> Self {
        Self::Dyn { principal: Box::new(self), markers: Ignored(Markers { send: thread_safe, sync: thread_safe }) }
    }

    pub fn as_object(&self) -> Option<&Self> {
        if let Self::Dyn { principal, .. } = self { Some(principal) } else { None }
    }

    /// The markers of a trait object. Any other type has none.
    pub fn markers(&self) -> Markers {
        if let Self::Dyn { markers: Ignored(markers), .. } = self { *markers } else { Markers::default() }
    }

    /// What this is a shared reference to.
    pub fn lent(&self) -> Option<&Self> {
        if let Self::Ref { inner, is_mutable: false, .. } = self { Some(inner) } else { None }
    }

    /// Whether this is a `&'static` reference.
    pub fn is_static_borrow(&self) -> bool {
        matches!(self, Self::Ref { is_static: Ignored(true), .. })
    }

    /// The name of this type, or of this trait object's trait.
    pub(crate) fn name(&self) -> Option<&Name> {
        if let Self::Named { name, .. } = self.as_object().unwrap_or(self) { Some(name) } else { None }
    }

    /// The item that this type or trait object is made of, unless that is in a library. The index sees all impls of
    /// such an item, so one that it doesn't find isn't there.
    pub fn item(&self) -> Option<ItemId> {
        self.declaration().filter(|id| !id.is_in_library())
    }

    pub fn is_in_library(&self) -> bool {
        self.declaration().is_some_and(ItemId::is_in_library)
    }

    /// Like [`item`](Self::item), also in a library.
    pub fn declaration(&self) -> Option<ItemId> {
        match self.as_object().unwrap_or(self) {
            Self::Named { name: Name::Item(id), .. } => Some(*id),
            _ => None,
        }
    }

    pub fn foreign_path(&self) -> Option<&str> {
        if let Self::Named { name: Name::Foreign(path), .. } = self { Some(path) } else { None }
    }

    pub fn is(&self, path: &str) -> bool {
        self.foreign_path() == Some(path)
    }

    /// Whether nothing is known of it but its name.
    pub fn is_unseen(&self) -> bool {
        matches!(self, Self::Named { name: Name::Foreign(_) | Name::Unseen(..), .. }) && !self.is_std()
    }

    /// Whether it is unseen, or in a library.
    pub fn is_foreign(&self) -> bool {
        self.is_unseen() || (self.as_object().is_none() && self.is_in_library())
    }

    pub fn is_std(&self) -> bool {
        self.foreign_path().is_some_and(std_names::is_std)
    }

    /// Whether it is a path into a crate that has not been followed.
    pub(crate) fn is_third_party(&self) -> bool {
        self.foreign_path().is_some() && !self.is_std()
    }

    pub fn arguments(&self) -> &[Self] {
        if let Self::Named { arguments, .. } = self { arguments } else { &[] }
    }

    /// `T`, if this is `path<T>`.
    pub fn inside(&self, path: &str) -> Option<&Self> {
        self.arguments().first().filter(|_| self.is(path))
    }

    pub fn associated(&self, name: &str) -> Option<&Self> {
        self.arguments().iter().find_map(|argument| match argument {
            Self::Associated { name: found, ty } if found == name => Some(&**ty),
            _ => None,
        })
    }

    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Named { arguments: parts, .. } | Self::Tuple(parts) | Self::Impl(parts) => parts.iter().collect_vec(),
            Self::Dyn { principal: part, .. }
            | Self::Ref { inner: part, .. }
            | Self::Slice(part)
            | Self::Associated { ty: part, .. } => vec![part],
            Self::Array { item, length } => vec![item, length],
            Self::Parameter(_) | Self::Literal(_) | Self::Opaque(_) => Vec::new(),
        }
    }

    /// The outermost part, this one included, that passes the test.
    pub fn find(&self, test: &impl Fn(&Self) -> bool) -> Option<&Self> {
        if test(self) { Some(self) } else { self.parts().into_iter().find_map(|part| part.find(test)) }
    }

    /// The `_` of a type argument that generated code leaves to rustc.
    pub fn left_to_rustc() -> Self {
        Self::Literal("_".to_owned())
    }

    pub fn is_left_to_rustc(&self) -> bool {
        matches!(self, Self::Literal(text) if text == "_")
    }

    pub fn is_never(&self) -> bool {
        matches!(self, Self::Opaque(text) if text == "!")
    }

    /// Whether it is a `_` that somebody wrote.
    pub fn is_hole(&self) -> bool {
        matches!(self, Self::Opaque(text) if text == "_")
    }

    /// Whether some part is a parameter that is yet to be matched, or may depend on one, as `R::Item` does.
    pub fn is_open(&self) -> bool {
        self.find(&|part| matches!(part, Self::Parameter(_) | Self::Opaque(_))).is_some()
    }

    pub fn mentions(&self, parameter: &str) -> bool {
        self.find(&|part| matches!(part, Self::Parameter(name) if name == parameter)).is_some()
    }

    /// Whether a value of it may hold a borrow.
    pub fn has_lifetime(&self) -> bool {
        let has_one = |part: &Self| matches!(part, Self::Named { lifetimes: Ignored(1..), .. } | Self::Ref { .. });
        self.find(&has_one).is_some()
    }

    /// The same type or trait with other arguments.
    pub fn with_arguments(&self, arguments: Vec<Self>) -> Self {
        let Self::Named { name, lifetimes, .. } = self else { return self.clone() };
        Self::Named { name: name.clone(), arguments, lifetimes: *lifetimes, written: Ignored(None) }
    }

    /// Like [`unify`](Self::unify). What either side leaves open matches anything, and a failure notes nothing.
    pub fn bind(&self, actual: &Self, found: &mut Vec<(String, Self)>) -> bool {
        let is_free = |ty: &Self| matches!(ty, Self::Opaque(_) | Self::Impl(_));
        if is_free(self) || is_free(actual) {
            return true;
        }
        if matches!(self, Self::Parameter(_)) {
            return self.unify(actual, found);
        }
        let before = found.len();
        let fits = self.has_shape_of(actual) && self.parts().iter().zip(actual.parts()).all(|(a, b)| a.bind(b, found));
        let fits = fits && (matches!(self, Self::Named { .. }) || self.parts().len() == actual.parts().len());
        if !fits {
            found.truncate(before);
        }
        fits
    }

    /// Whether both are built the same way at the top, whatever their parts.
    pub fn has_shape_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Named { name: ours, .. }, Self::Named { name: theirs, .. }) => ours == theirs,
            (Self::Ref { is_mutable: ours, .. }, Self::Ref { is_mutable: theirs, .. }) => ours == theirs,
            (Self::Associated { name: ours, .. }, Self::Associated { name: theirs, .. }) => ours == theirs,
            (Self::Parameter(_) | Self::Literal(_) | Self::Opaque(_), _) => self == other,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }

    /// Matches this pattern against a type, and notes what each parameter stands for.
    pub fn unify(&self, actual: &Self, found: &mut Vec<(String, Self)>) -> bool {
        if let Self::Parameter(name) = self {
            if let Some((_, earlier)) = found.iter().find(|(known, _)| known == name) {
                return earlier == actual;
            }
            found.push((name.clone(), actual.clone()));
            return true;
        }
        let (ours, theirs) = (self.parts(), actual.parts());
        self.has_shape_of(actual)
            && ours.len() == theirs.len()
            && ours.iter().zip(theirs).all(|(a, b)| a.unify(b, found))
    }

    /// What awaiting this gives, if its spelling says that it is a future.
    pub fn awaited(&self) -> Option<&Self> {
        let pinned = || self.inside("std::pin::Pin")?.inside(Self::BOX)?.as_object();
        let future = |bound: &&Self| {
            bound.is("std::future::Future") || bound.foreign_path().is_some_and(|path| path.ends_with("::Future"))
        };
        match self {
            Self::Impl(bounds) => bounds.iter().find(future)?.associated("Output"),
            _ if self.foreign_path()?.ends_with("::BoxFuture") => self.arguments().first(),
            _ => pinned().filter(future)?.associated("Output"),
        }
    }

    /// The success type, if this is a `Result` or a foreign alias of one. Local aliases are expanded already.
    pub fn success(&self) -> Option<Self> {
        let Self::Named { name: Name::Foreign(path) | Name::Unseen(_, path), arguments, .. } = self else {
            return None;
        };
        let is_result = path.ends_with("Result") && (!arguments.is_empty() || path.ends_with("::Result"));
        is_result.then(|| arguments.first().cloned().unwrap_or(Self::UNIT))
    }
}
