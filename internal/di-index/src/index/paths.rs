//! Finds the path by which generated code can name an item: one that is visible where the code is included.

use std::cell::OnceCell;
use std::collections::VecDeque;

use di_source::{CollectVec, KeyMap};

use super::Index;
use super::names::{Depth, Namespace};
use super::show::{Audience, Hidden, Speller};
use crate::graph::ExternTarget;
use crate::ids::ItemId;
use crate::syntax::plain;
use crate::ty::{Name, Ty};
use crate::{identifiers, std_names};

/// The paths that one module can use.
pub struct Paths<'a> {
    index: &'a Index,
    site: ItemId,
    through_exports: OnceCell<KeyMap<Name, String>>,
}

impl Index {
    pub fn paths(&self, site: ItemId) -> Paths<'_> {
        Paths { index: self, site, through_exports: OnceCell::new() }
    }
}

impl Paths<'_> {
    /// A type as Rust.
    pub fn ty(&self, ty: &Ty) -> Result<String, Hidden> {
        self.spell(ty, Audience::Compiler)
    }

    /// The type with its lifetimes left to rustc, so that a builder may borrow.
    pub fn ty_in_call(&self, ty: &Ty) -> Result<String, Hidden> {
        self.spell(ty, Audience::Inference)
    }

    fn spell(&self, ty: &Ty, audience: Audience) -> Result<String, Hidden> {
        let code = Speller { audience, name: &|name| self.text(name) }.ty(ty)?;
        // Anything else may hold text that was only copied.
        let is_one_item = ty.item().is_some() && ty.arguments().is_empty();
        let is_type = is_one_item || plain::ty(&code).is_some() || syn::parse_str::<syn::Type>(&code).is_ok();
        if is_type { Ok(code) } else { Err(Hidden::Unnameable(ty.clone())) }
    }

    pub fn name(&self, name: &Name) -> Result<syn::Path, Hidden> {
        syn::parse_str(&self.text(name)?).map_err(|_| Hidden::Name(name.clone()))
    }

    fn text(&self, name: &Name) -> Result<String, Hidden> {
        let path = match name {
            Name::Foreign(path) if path == Ty::FN_POINTER => return Ok(path.clone()),
            Name::Foreign(path) if std_names::PRIMITIVES.contains(&path.as_str()) => return Ok(path.clone()),
            Name::Item(id) if id.is_in_library() => self.index.library_path(*id).and_then(|path| self.foreign(&path)),
            Name::Item(id) => self.declared(*id).or_else(|| self.exports().get(name).cloned()),
            Name::Unseen(module, _) if self.index.has_it_by_glob(*module, self.site) => None,
            Name::Unseen(module, path) => return Ok(format!("{}::{path}", self.text(&Name::Item(*module))?)),
            Name::Foreign(path) => self.foreign(path),
        };
        let path = path.ok_or_else(|| Hidden::Name(name.clone()))?;
        let segments: Vec<String> = path.split("::").map(identifiers::path_segment).collect_vec();
        Ok(format!("{}{}", if segments[0] == "crate" { "" } else { "::" }, segments.join("::")))
    }

    fn declared(&self, id: ItemId) -> Option<String> {
        if id.is_root() {
            return self.index.crate_path(id.krate);
        }
        let item = self.index.item(id);
        if !self.index.is_visible(item.visibility, self.site) || self.index.is_in_block(id) {
            return None;
        }
        Some(format!("{}::{}", self.declared(item.parent)?, item.name))
    }

    /// The item itself or the module above it that the site can't see.
    pub fn blocker(&self, id: ItemId) -> ItemId {
        let upward = std::iter::successors(Some(id), |&id| (!id.is_root()).then(|| self.index.item(id).parent));
        upward.filter(|&id| !self.index.is_visible(self.index.item(id).visibility, self.site)).last().unwrap_or(id)
    }

    fn foreign(&self, path: &str) -> Option<String> {
        let (package, rest) = path.split_at(path.find("::").unwrap_or(path.len()));
        if package == "std" {
            return Some(path.to_owned());
        }
        if let Some(dependency) = self.index.name_in_application(&ExternTarget::Foreign(package.to_owned())) {
            return Some(format!("{dependency}{rest}"));
        }
        // An indexed crate may export the item, or a module above it.
        let mut ends = path.match_indices("::").map(|(at, _)| at).chain([path.len()]);
        let exported = ends.find_map(|end| {
            let (prefix, rest) = path.split_at(end);
            let exported = self.exports().get(&Name::Foreign(prefix.to_owned()))?;
            Some(format!("{exported}{rest}"))
        });
        // A library's name may differ from its package's.
        exported.or_else(|| self.index.library_root(self.index.application, package).map(|_| path.to_owned()))
    }

    /// The shortest visible path to everything, found by walking the modules that the site can enter.
    fn exports(&self) -> &KeyMap<Name, String> {
        self.through_exports.get_or_init(|| {
            let index = self.index;
            let roots =
                index.local_crates().iter().filter_map(|&krate| Some((ItemId::root(krate), index.crate_path(krate)?)));
            let mut pending: VecDeque<(ItemId, String)> = roots.collect();
            let mut paths = KeyMap::new();
            while let Some((module, prefix)) = pending.pop_front() {
                for name in index.names_in(module, self.site) {
                    for namespace in [Namespace::Types, Namespace::Values] {
                        let Some(found) = index.resolver(Depth::Local).member(module, &name, namespace) else {
                            continue;
                        };
                        if !index.is_visible(found.visibility, self.site) || paths.contains_key(&found.name) {
                            continue;
                        }
                        // Many crates have a `__private`, so where a glob brings one, `di_core::*` may bring another.
                        if name == "__private"
                            && let Name::Item(id) = found.name
                            && id.krate != module.krate
                            && index.crate_path(id.krate).is_some()
                        {
                            continue;
                        }
                        let path = format!("{prefix}::{name}");
                        if let Name::Item(id) = found.name
                            && index.module(id).is_some()
                        {
                            pending.push_back((id, path.clone()));
                        }
                        paths.insert(found.name, path);
                    }
                }
            }
            paths
        })
    }
}
