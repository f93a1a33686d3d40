//! Resolves paths through modules, imports and globs, in rustc's order.

use std::collections::HashSet;

use di_source::{OrderBy, Origin};

use super::Index;
use crate::graph::Extern;
use crate::ids::{CrateId, ItemId};
use crate::std_names;
use crate::tree::{Import, ItemKind, Module, Visibility};
use crate::ty::Name;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    Types,
    Values,
}

/// The question of what a name means in a module.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Lookup {
    module: ItemId,
    name: String,
    namespace: Namespace,
}

#[derive(Clone)]
pub struct Found {
    pub name: Name,
    pub visibility: Visibility,
}

/// What a path leads to, and how many segments at its end belong to that item: `Type::new` leaves one.
pub struct Resolved {
    pub name: Name,
    pub rest: usize,
}

impl Resolved {
    pub fn is_seen(&self) -> bool {
        !matches!(self.name, Name::Unseen(..))
    }
}

/// One resolution. It remembers what it has tried, since imports may form cycles.
pub struct Resolver<'a> {
    index: &'a Index,
    tried: HashSet<Attempt>,
}

#[derive(PartialEq, Eq, Hash)]
enum Attempt {
    Member(Lookup),
    ForeignGlob { module: ItemId, name: String },
}

impl Index {
    pub(super) fn resolver(&self) -> Resolver<'_> {
        Resolver { index: self, tried: HashSet::new() }
    }

    pub(super) fn module(&self, id: ItemId) -> Option<&Module> {
        if let ItemKind::Module(module) = &self.item(id).kind { Some(module) } else { None }
    }

    pub(super) fn is_visible(&self, visibility: Visibility, mut from: ItemId) -> bool {
        let Visibility::Within(module) = visibility else { return true };
        while from != module && !from.is_root() {
            from = self.item(from).parent;
        }
        from == module
    }

    pub(super) fn extern_crate(&self, krate: CrateId, name: &str) -> Option<Name> {
        match self.graph[krate].externs.get(name) {
            Some(Extern::Indexed(other)) => Some(Name::Item(ItemId::root(*other))),
            Some(Extern::Foreign(package)) => Some(Name::Foreign(package.clone())),
            None => matches!(name, "std" | "core" | "alloc").then(|| Name::Foreign("std".to_owned())),
        }
    }

    /// Whether a macro may declare a name that the index didn't find in this module.
    pub fn may_hide_items(&self, module: ItemId) -> bool {
        self.module(module).is_some_and(|module| module.has_macros)
    }

    /// Whether an unseen name can only have come into this module by a private glob, which `site` can't look through.
    pub(super) fn has_it_by_glob(&self, module: ItemId, site: ItemId) -> bool {
        self.module(module).is_some_and(|it| {
            !it.has_macros && !it.globs.is_empty() && it.globs.iter().all(|it| !self.is_visible(it.visibility, site))
        })
    }

    /// The `cfg` that turns off the first segment of an unseen path.
    pub fn disabling_cfg(&self, module: ItemId, path: &str) -> Option<&Origin> {
        self.module(module)?.absent.get(path.split("::").next()?)
    }
}

impl Resolver<'_> {
    pub fn path(&mut self, module: ItemId, path: &[String], is_absolute: bool, namespace: Namespace) -> Resolved {
        let namespace_at = |position: usize| if position + 1 == path.len() { namespace } else { Namespace::Types };
        let Some(mut name) = self.first(module, path, is_absolute, namespace_at(0)) else {
            return Resolved { name: Name::Unseen(module, path.join("::")), rest: 0 };
        };
        for (position, segment) in path.iter().enumerate().skip(1) {
            name = match name {
                Name::Foreign(prefix) => Name::Foreign(std_names::normalize(format!("{prefix}::{segment}"))),
                Name::Unseen(module, prefix) => Name::Unseen(module, format!("{prefix}::{segment}")),
                Name::Item(id) if self.index.module(id).is_none() => {
                    return Resolved { name, rest: path.len() - position };
                }
                Name::Item(id) if segment == "super" => Name::Item(self.index.item(id).parent),
                Name::Item(id) => match self.member(id, segment, namespace_at(position)) {
                    Some(found) => found.name,
                    None => self.through_foreign_glob(id, segment).unwrap_or_else(|| Name::Unseen(id, segment.clone())),
                },
            };
        }
        Resolved { name, rest: 0 }
    }

    fn first(&mut self, module: ItemId, path: &[String], is_absolute: bool, namespace: Namespace) -> Option<Name> {
        let name = path.first()?.as_str();
        let external = if namespace == Namespace::Types { self.index.extern_crate(module.krate, name) } else { None };
        let local = match name {
            _ if is_absolute && external.is_some() => return external,
            "crate" => return Some(Name::Item(ItemId::root(module.krate))),
            "self" => return Some(Name::Item(module)),
            "super" => return Some(Name::Item(self.index.item(module).parent)),
            _ => self.member(module, name, namespace).map(|found| found.name),
        };
        let is_primitive = path.len() == 1 && std_names::PRIMITIVES.contains(&name);
        let local = local.filter(|local| match local {
            // A foreign import may be only a macro or a module: `use anyhow::anyhow`, `use std::str`.
            Name::Foreign(_) | Name::Unseen(..) => !is_primitive && (external.is_none() || path.len() == 1),
            Name::Item(id) => !is_primitive || self.index.module(*id).is_none(),
        });
        local
            .or(external)
            .or_else(|| std_names::prelude(name).map(Name::Foreign))
            .or_else(|| self.renamed_crate(module.krate, name))
            .or_else(|| self.through_foreign_glob(module, name))
    }

    /// `extern crate a as b;` at the root names the crate in every module.
    fn renamed_crate(&mut self, krate: CrateId, name: &str) -> Option<Name> {
        let root = ItemId::root(krate);
        let mut imports = self.index.module(root)?.imports.get(name)?.iter();
        let import = imports.find(|import| matches!(import.path.as_slice(), [only] if only != name))?;
        let original = &import.path[0];
        if original == "crate" { Some(Name::Item(root)) } else { self.index.extern_crate(krate, original) }
    }

    /// What `name` means in a module: its own item, else a named import, else a glob import.
    pub fn member(&mut self, module: ItemId, name: &str, namespace: Namespace) -> Option<Found> {
        let lookup = Lookup { module, name: name.to_owned(), namespace };
        if let Some(found) = self.index.memo.members.borrow().get(&lookup) {
            return Some(found.clone());
        }
        if !self.tried.insert(Attempt::Member(lookup.clone())) {
            return None;
        }
        let content = self.index.module(module)?;
        let declared =
            self.declared(content, name, namespace).or_else(|| self.imported(module, content, name, namespace));
        let found = match declared {
            Some(Found { name: Name::Unseen(..), .. }) | None => {
                self.globbed(module, content, name, namespace).or(declared)
            }
            declared => declared,
        }?;
        self.index.memo.members.borrow_mut().insert(lookup, found.clone());
        Some(found)
    }

    fn declared(&self, module: &Module, name: &str, namespace: Namespace) -> Option<Found> {
        let fitting = module.items.get(name)?.iter().filter(|&&id| {
            let is_value = matches!(self.index.item(id).kind, ItemKind::Function(_) | ItemKind::Constant(_));
            is_value == (namespace == Namespace::Values)
        });
        let id = *fitting.min_by_key(|&&id| self.index.unknown_cfg(id).is_some())?;
        Some(Found { name: Name::Item(id), visibility: self.index.item(id).visibility })
    }

    fn imported(&mut self, module: ItemId, content: &Module, name: &str, namespace: Namespace) -> Option<Found> {
        let candidates = content.imports.get(name)?.iter().filter_map(|import| {
            Some(Found { name: self.import(module, import, namespace)?, visibility: import.visibility })
        });
        // Of several imports under one name, all but one are macros. An import from std is the least likely to be one.
        candidates.min_by_key(|found| match &found.name {
            Name::Item(_) => 0,
            Name::Foreign(path) if std_names::is_std(path) => 1,
            Name::Foreign(_) => 2,
            Name::Unseen(..) => 3,
        })
    }

    fn globbed(&mut self, module: ItemId, content: &Module, name: &str, namespace: Namespace) -> Option<Found> {
        self.index.globs_for(module, content, name).into_iter().find_map(|position| {
            let glob = &content.globs[position];
            let Name::Item(source) = self.import(module, glob, Namespace::Types)? else { return None };
            let found =
                self.member(source, name, namespace).filter(|found| self.index.is_visible(found.visibility, module))?;
            let visibility = match glob.visibility {
                Visibility::Within(within) if self.index.is_visible(found.visibility, within) => glob.visibility,
                _ => found.visibility,
            };
            Some(Found { visibility, ..found })
        })
    }

    pub fn import(&mut self, module: ItemId, import: &Import, namespace: Namespace) -> Option<Name> {
        let resolved = self.path(module, &import.path, import.is_absolute, namespace);
        (resolved.rest == 0).then_some(resolved.name)
    }

    /// A name that nothing declares comes through a glob import: from a macro that mentions it, or from a foreign
    /// module, if it is known to or there is only one.
    fn through_foreign_glob(&mut self, module: ItemId, name: &str) -> Option<Name> {
        if !self.tried.insert(Attempt::ForeignGlob { module, name: name.to_owned() }) {
            return None;
        }
        let (mut modules, mut paths, mut has_macros) = (vec![module], Vec::new(), false);
        let mut next = 0;
        while let Some(&module) = modules.get(next) {
            next += 1;
            let Some(content) = self.index.module(module) else { continue };
            if next > 1 && self.index.macro_may_declare(module, name) {
                return Some(Name::Unseen(module, name.to_owned()));
            }
            has_macros |= content.has_macros;
            for glob in &content.globs {
                match self.import(module, glob, Namespace::Types) {
                    Some(Name::Item(source)) if !modules.contains(&source) => modules.push(source),
                    Some(Name::Foreign(source)) => paths.push(std_names::normalize(format!("{source}::{name}"))),
                    _ => {}
                }
            }
        }
        paths.order_by(Clone::clone);
        paths.dedup();
        if let Some(known) = std_names::common(name).filter(|path| paths.contains(path)) {
            return Some(Name::Foreign(known));
        }
        if paths.len() == 1 && !has_macros { paths.pop().map(Name::Foreign) } else { None }
    }
}
