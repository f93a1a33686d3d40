//! What names mean at one point of the source, or in a definition.

mod lower;

use di_source::PushAll;

use super::Index;
use super::impls::MatchedImpl;
use super::names::{Depth, Namespace, Resolved};
use crate::identifiers::unraw;
use crate::ids::ItemId;
use crate::parse::type_snippet;
use crate::std_names;
use crate::tree::Header;
use crate::ty::{Name, Ty};

/// What names mean at one point of the source.
#[derive(Clone)]
pub struct Scope<'a> {
    index: &'a Index,
    module: ItemId,
    /// What `Self` means.
    self_ty: Option<Ty>,
    /// What type and const parameters mean, by their names. Later ones shadow earlier ones.
    parameters: Vec<(String, Ty)>,
    /// What each `Self::Name` of the impl means, by that name.
    associated: Vec<(String, Ty)>,
    /// Whether the text comes from a definition, which has no imports of its own.
    is_definition: bool,
    depth: Depth,
    alias_depth: usize,
    /// Whether `T::Name` is looked up. Not while impl headers are read, since the lookup needs them.
    has_projections: bool,
}

impl Index {
    pub(super) fn scope(&self, module: ItemId) -> Scope<'_> {
        Scope {
            index: self,
            module,
            self_ty: None,
            parameters: Vec::new(),
            associated: Vec::new(),
            is_definition: false,
            depth: Depth::Libraries,
            alias_depth: 0,
            has_projections: true,
        }
    }

    /// The scope of text in a definition: the crate's root, its own name, and the common standard types.
    pub fn definition_scope(&self) -> Scope<'_> {
        Scope { is_definition: true, ..self.scope(self.root()) }
    }

    /// The type that this text names in a definition.
    pub fn written_type(&self, text: &str) -> syn::Result<Ty> {
        self.type_in_definition(text, Depth::Libraries)
    }

    /// Like [`written_type`](Self::written_type), without following a path into a library.
    pub fn local_type(&self, text: &str) -> syn::Result<Ty> {
        self.type_in_definition(text, Depth::Local)
    }

    fn type_in_definition(&self, text: &str, depth: Depth) -> syn::Result<Ty> {
        self.memo.written.get_or((text.to_owned(), depth), || {
            // Most types are local, and then they are read once.
            if depth != Depth::Local
                && let Some(local) = self.local_type(text).ok().filter(|ty| !ty.has_foreign_part())
            {
                return Ok(local);
            }
            Ok(self.definition_scope().with_depth(depth).ty(&type_snippet(text)?))
        })
    }

    /// The scope of an item's attributes and fields.
    pub fn scope_of(&self, item: ItemId) -> Scope<'_> {
        self.scope(self.item(item).parent)
    }

    /// The scope inside the declaration of `ty`, with its parameters bound to the arguments of `ty`.
    pub(super) fn scope_inside(&self, item: ItemId, ty: &Ty) -> Scope<'_> {
        let arguments = self.generic_parameters(item).into_iter().zip(ty.arguments().iter().cloned());
        self.scope_of(item).with(arguments).with_self(ty)
    }

    /// The scope inside an impl. A parameter without a binding stays a [`Ty::Parameter`].
    pub(super) fn impl_scope(&self, module: ItemId, header: &Header, bindings: &[(String, Ty)]) -> Scope<'_> {
        self.scope(module).with_open(&header.generics).with(bindings.iter().cloned())
    }

    pub(super) fn scope_of_impl(&self, found: &MatchedImpl<'_>) -> Scope<'_> {
        self.impl_scope(found.block.module, found.header, &found.bindings)
    }
}

impl Scope<'_> {
    pub fn with(mut self, names: impl IntoIterator<Item = (String, Ty)>) -> Self {
        self.parameters.push_all(names);
        self
    }

    pub fn with_self(self, ty: &Ty) -> Self {
        Self { self_ty: Some(ty.clone()), ..self }
    }

    pub(super) fn with_associated(self, types: &[(String, Ty)]) -> Self {
        Self { associated: types.to_vec(), ..self }
    }

    pub(super) fn without_projections(self) -> Self {
        Self { has_projections: false, ..self }
    }

    /// The same scope, in which a path ends where it enters a library.
    pub fn local(self) -> Self {
        self.with_depth(Depth::Local)
    }

    pub(super) fn with_depth(self, depth: Depth) -> Self {
        Self { depth, ..self }
    }

    /// What a path of one segment stands for, if that is a parameter.
    pub(super) fn parameter(&self, path: &syn::Path) -> Option<&Ty> {
        let name = path.get_ident()?;
        self.parameters.iter().rfind(|(known, _)| name == known).map(|(_, ty)| ty)
    }

    /// What a path means, also in a library.
    pub(super) fn resolve(&self, path: &syn::Path, namespace: Namespace) -> Resolved {
        let local = self.resolve_to(Depth::Local, path, namespace);
        // In upper case it may be a struct, which the index knows only as a type.
        let is_function =
            path.segments.last().is_some_and(|last| last.ident.to_string().starts_with(char::is_lowercase));
        let tells_more = |followed: &Resolved| match &followed.name {
            Name::Unseen(module, rest) => {
                is_function && !rest.contains("::") && !self.index.may_generate_items(*module)
            }
            name => matches!(name, Name::Item(_)),
        };
        self.follow(&local, path, namespace).filter(tells_more).unwrap_or(local)
    }

    /// What a path means that may lead into a library, unless that tells no more than `local` does.
    fn follow(&self, local: &Resolved, path: &syn::Path, namespace: Namespace) -> Option<Resolved> {
        let may_lead_out = match &local.name {
            Name::Foreign(path) => !std_names::is_std(path) && !path.starts_with("di_core::"),
            Name::Unseen(..) => true,
            Name::Item(_) => false,
        };
        if !may_lead_out || self.depth == Depth::Local || self.module.is_in_library() {
            return None;
        }
        Some(self.resolve_to(Depth::Libraries, path, namespace)).filter(|followed| followed.name != local.name)
    }

    pub(super) fn resolve_to(&self, depth: Depth, path: &syn::Path, namespace: Namespace) -> Resolved {
        self.resolve_segments(depth, segments(path), path.leading_colon.is_some(), namespace)
    }

    fn resolve_segments(
        &self,
        depth: Depth,
        segments: Vec<String>,
        is_absolute: bool,
        namespace: Namespace,
    ) -> Resolved {
        if self.is_definition {
            self.resolve_in_definition(depth, segments, is_absolute, namespace)
        } else {
            self.index.resolver(depth).path(self.module, &segments, is_absolute, namespace)
        }
    }

    /// A definition may also name a crate that only a dependency depends on, a common standard type, the application by
    /// its own name, and what the package's library has at its root.
    fn resolve_in_definition(
        &self,
        depth: Depth,
        mut segments: Vec<String>,
        is_absolute: bool,
        namespace: Namespace,
    ) -> Resolved {
        let index = self.index;
        let from = |module, segments: &[String]| index.resolver(depth).path(module, segments, is_absolute, namespace);
        // Ids name a renamed dependency by its package, which a glob must not seem to bring.
        if segments.len() > 1
            && let Some(renamed) = index.renaming_of(&segments[0])
            && index.resolver(Depth::Local).member(self.module, &segments[0], Namespace::Types).is_none()
        {
            segments[0] = renamed.to_owned();
        }
        let resolved = self.unless_misspelt(from(self.module, &segments), &segments);
        if segments.len() > 1
            && (is_absolute || !resolved.is_seen())
            && let Some((krate, called)) = index.way_to_indirect(&segments[0])
        {
            segments[0] = called;
            return index.resolver(depth).path(ItemId::root(krate), &segments, true, namespace);
        }
        if resolved.is_seen() {
            return resolved;
        }
        if let Some(common) = std_names::common(&segments[0]) {
            segments[0] = common;
            return Resolved::whole(Name::Foreign(segments.join("::")));
        }
        if segments[0] == index.application_name() {
            "crate".clone_into(&mut segments[0]);
        }
        let crates = [index.application].into_iter().chain(index.separate_library());
        let mut found = crates.map(|krate| self.unless_misspelt(from(ItemId::root(krate), &segments), &segments));
        found.find(Resolved::is_seen).unwrap_or(resolved)
    }

    /// Any name may seem to come from a glob of the standard library, whose modules the index can't list. One that is
    /// nearly that of an own type is taken for a slip.
    fn unless_misspelt(&self, resolved: Resolved, segments: &[String]) -> Resolved {
        let (index, name) = (self.index, &segments[segments.len() - 1]);
        let is_own_path = segments.len() == 1 || segments[0] == "crate";
        let is_guess = matches!(&resolved.name, Name::Foreign(path) if is_own_path && std_names::is_std(path))
            && std_names::prelude(name).or_else(|| std_names::common(name)).is_none();
        if !is_guess {
            return resolved;
        }
        let parent =
            index.resolver(Depth::Local).path(self.module, &segments[..segments.len() - 1], false, Namespace::Types);
        let module = if let Name::Item(module) = parent.name { module } else { self.module };
        let own = index.known_paths(false);
        let is_near = di_source::nearest(name, own.iter().filter_map(|path| path.rsplit("::").next())).is_some();
        if is_near && index.resolver(Depth::Local).member(module, name, Namespace::Types).is_none() {
            return Resolved::whole(Name::Unseen(module, name.clone()));
        }
        resolved
    }
}

pub(super) fn segments(path: &syn::Path) -> Vec<String> {
    let (mut names, count) = (Vec::new(), path.segments.len());
    // Unoptimized, the iterator of a `Punctuated` is slow.
    while names.len() < count {
        names.push(unraw(&path.segments[names.len()].ident));
    }
    names
}
