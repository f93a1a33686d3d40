//! What names mean at one point of the source, or in a definition.

mod lower;

use di_source::{CollectVec, PushAll};
use syn::ext::IdentExt;

use super::Index;
use super::names::{Namespace, Resolved};
use crate::ids::ItemId;
use crate::parse::snippet;
use crate::std_names;
use crate::tree::{Impl, parameter_names};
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
        self.memo.written.get_or(text.to_owned(), || Ok(self.definition_scope().ty(&snippet(text)?)))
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
    pub(super) fn impl_scope(&self, block: &Impl, bindings: &[(String, Ty)]) -> Scope<'_> {
        let open = parameter_names(&block.generics).into_iter().map(|name| (name.clone(), Ty::Parameter(name)));
        self.scope(block.module).with(open).with(bindings.iter().cloned())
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

    pub(super) fn resolve(&self, path: &syn::Path, namespace: Namespace) -> Resolved {
        let is_absolute = path.leading_colon.is_some();
        if self.is_definition {
            self.resolve_in_definition(segments(path), is_absolute, namespace)
        } else {
            self.index.resolver().path(self.module, &segments(path), is_absolute, namespace)
        }
    }

    /// A definition may also name a crate behind a bundle, a common standard type, the application by its own name,
    /// and what the package's library has at its root.
    fn resolve_in_definition(&self, mut segments: Vec<String>, is_absolute: bool, namespace: Namespace) -> Resolved {
        let index = self.index;
        let from = |module, segments: &[String]| index.resolver().path(module, segments, is_absolute, namespace);
        let foreign = |segments: &[String]| Resolved { name: Name::Foreign(segments.join("::")), rest: 0 };
        let resolved = from(self.module, &segments);
        if segments.len() > 1 && (is_absolute || !resolved.is_seen()) {
            match index.crate_behind_bundle(&segments[0]) {
                Some(Name::Item(root)) => {
                    "crate".clone_into(&mut segments[0]);
                    return from(root, &segments);
                }
                Some(Name::Foreign(package)) => {
                    segments[0] = package;
                    return foreign(&segments);
                }
                _ => {}
            }
        }
        if resolved.is_seen() {
            return resolved;
        }
        if let Some(common) = std_names::common(&segments[0]) {
            segments[0] = common;
            return foreign(&segments);
        }
        if segments[0] == index.application_name() {
            "crate".clone_into(&mut segments[0]);
        }
        let library = index.graph.library.filter(|&library| library != index.graph.application);
        let crates = [index.graph.application].into_iter().chain(library);
        crates.map(|krate| from(ItemId::root(krate), &segments)).find(Resolved::is_seen).unwrap_or(resolved)
    }
}

fn segments(path: &syn::Path) -> Vec<String> {
    path.segments.iter().map(|segment| segment.ident.unraw().to_string()).collect_vec()
}
