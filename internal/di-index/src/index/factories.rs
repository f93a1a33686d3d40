//! Finds the functions that are marked `#[factory]`.

use di_attrs::FactoryAttribute;
use di_source::CollectVec;
use syn::Meta;

use super::names::{Depth, Namespace};
use super::scope::segments;
use super::{Function, Index, Param};
use crate::identifiers::path_segment;
use crate::ids::ItemId;
use crate::tree::{Child, ItemKind, Marker};
use crate::ty::{Name, Ty};

const NAME: &str = "factory";

impl Index {
    /// Whether an [`Injectable`](super::Injectable) is a function, and not a struct.
    pub fn is_factory(&self, id: ItemId) -> bool {
        self.marker(id).is_some()
    }

    /// Whether it is a field of an `Injectable`, and not a function's parameter.
    pub fn is_field(&self, param: &Param) -> bool {
        param.attribute.as_ref().is_some_and(|(_, item)| !self.is_factory(*item))
    }

    pub(super) fn marker(&self, id: ItemId) -> Option<&Marker> {
        if let ItemKind::Marker(marker) = &self.item(id).kind { Some(marker) } else { None }
    }

    /// What the attributes of a function say, if it is a factory. A faulty one is reported.
    pub(super) fn factory_attribute(&self, id: ItemId) -> Option<&FactoryAttribute> {
        let (marker, module) = (self.marker(id)?, self.item(id).parent);
        let path = marker.paths.iter().find(|path| self.is_factory_macro(module, path))?;
        let read = || {
            let parsed = self.read_factory(id, marker, path).inspect_err(|error| self.report(id, &marker.text, error));
            (parsed.ok().flatten(), marker.text.mentions("cfg") || marker.text.mentions("cfg_attr"))
        };
        marker.parsed.get(&self.world, &read).as_ref()
    }

    fn read_factory(&self, id: ItemId, marker: &Marker, path: &[String]) -> syn::Result<Option<FactoryAttribute>> {
        let mut function: syn::ItemFn = syn::parse_str(&format!("{}{{}}", marker.text.text()))?;
        // Its own `cfg`s are in its gate already.
        function.attrs.retain(|attribute| !attribute.path().is_ident("cfg"));
        self.configure(id, &marker.text, &mut function.attrs);
        // A `cfg_attr` may have left it out.
        let Some(ours) = function.attrs.iter().find(|it| segments(it.path()) == path) else { return Ok(None) };
        let list = if let Meta::List(list) = &ours.meta { list.tokens.clone() } else { Default::default() };
        FactoryAttribute::parse(list, &function.attrs, &self.configured(id, &marker.text, &function.sig)).map(Some)
    }

    fn is_factory_macro(&self, module: ItemId, path: &[String]) -> bool {
        let resolve = |depth| self.resolver(depth).path(module, path, false, Namespace::Macros).name;
        let is_ours = |name: &Name| matches!(name, Name::Foreign(path) if path == "di_core::factory");
        match resolve(Depth::Local) {
            name if is_ours(&name) => true,
            // A library may export it again.
            Name::Foreign(found) => found.ends_with("::factory") && is_ours(&resolve(Depth::Libraries)),
            // A glob or `#[macro_use]` has brought it.
            Name::Unseen(..) => path.last().is_some_and(|last| last == NAME),
            Name::Item(_) => false,
        }
    }

    /// Reads the impls of a module that may have a factory, which adds those to the module's items.
    pub(super) fn find_associated_factories(&self, module: ItemId) {
        let Some(content) = self.content(module) else { return };
        let renamed = content.imports.iter().filter(|(_, it)| it[0].path.last().is_some_and(|last| last == NAME));
        let names = renamed.map(|(name, _)| name.clone()).chain([NAME.to_owned()]).collect_vec();
        drop(content);
        let tree = self.tree(module.krate);
        for child in self.children(module) {
            let Child::Impl(position) = child else { continue };
            let body = &tree.impls[position].body;
            if tree.has_factory_macro.get() || names.iter().any(|name| body.contains(name)) {
                self.members(module, body);
            }
        }
    }

    /// A function with what its marker says of its parameters.
    pub(super) fn marked(&self, mut function: Function, marker: Option<ItemId>) -> Function {
        if let Some((id, attribute)) = marker.and_then(|id| Some((id, self.factory_attribute(id)?))) {
            for (param, attribute) in function.params.iter_mut().zip(&attribute.parameters) {
                param.attribute = Some((attribute.clone(), id));
            }
            function.marker = marker;
        }
        function
    }

    /// The path by which a definition names a factory.
    pub fn path_of_factory(&self, id: ItemId) -> String {
        let (item, name) = (self.item(id), path_segment(&self.item(id).name));
        let block = self.marker(id).and_then(|it| it.within).map(|position| &self.tree(id.krate).impls[position]);
        let Some(header) = block.and_then(|block| self.parsed(item.parent, &block.heading)) else {
            return self.path_of(id);
        };
        let scope = self.impl_scope(item.parent, header, &[]);
        let owner = scope.ty(&header.self_ty);
        let shown = match owner.declaration().filter(|_| owner.is_open()) {
            Some(generic) => self.path_of(generic),
            None => self.show(&owner),
        };
        match header.trait_path.as_ref().filter(|_| !owner.is_open()) {
            Some(of_trait) => format!("<{shown} as {}>::{name}", self.show(&scope.with_self(&owner).path(of_trait))),
            None => format!("{}::{name}", shown.replacen('<', "::<", 1)),
        }
    }

    /// The factory of this name in an impl for the type, whatever arguments that leaves out.
    pub fn associated_factory(&self, owner: &Ty, name: &str) -> Option<ItemId> {
        let (_, method) = self.method_in(owner.declaration()?.krate, self.impl_with(owner, name)?, name)?;
        method.marker.filter(|&marker| self.factory_attribute(marker).is_some())
    }
}
