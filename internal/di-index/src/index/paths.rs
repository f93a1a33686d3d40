//! Spells types: for messages by where they are declared, and for generated code by a path that is visible there.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet, VecDeque};

use super::Index;
use super::names::Namespace;
use crate::graph::Extern;
use crate::ids::{CrateId, ItemId};
use crate::ty::{Ignored, Name, Ty};
use crate::{identifiers, std_names};

/// A part of a type that generated code can't name.
pub enum Hidden {
    Name(Name),
    Unnameable(Ty),
}

/// The paths that one module can use.
pub struct Paths<'a> {
    index: &'a Index,
    site: ItemId,
    through_exports: OnceCell<HashMap<Name, String>>,
}

impl Index {
    /// The path of an item's declaration, as the application would write it.
    pub fn path_of(&self, id: ItemId) -> String {
        self.memo.paths.get_or(id, || match id.position {
            0 => self.crate_name(id.krate),
            _ => format!("{}::{}", self.path_of(self.item(id).parent), identifiers::path_segment(&self.item(id).name)),
        })
    }

    pub(super) fn crate_path(&self, krate: CrateId) -> Option<String> {
        if krate == self.graph.application {
            return Some("crate".to_owned());
        }
        self.graph.name_in_application(&Extern::Indexed(krate)).map(str::to_owned)
    }

    pub fn show_name(&self, name: &Name) -> String {
        match name {
            Name::Item(id) => self.path_of(*id),
            Name::Unseen(module, path) => format!("{}::{path}", self.path_of(*module)),
            Name::Foreign(path) => {
                let last = path.rsplit("::").next().unwrap_or_default();
                let is_familiar = std_names::prelude(last).or_else(|| std_names::common(last)).as_ref() == Some(path);
                if is_familiar { last.to_owned() } else { path.clone() }
            }
        }
    }

    /// A type for a message. Equal types show the same, so it also serves as a key.
    pub fn show(&self, ty: &Ty) -> String {
        spell(ty, false, &|name| Ok(self.show_name(name))).unwrap_or_default()
    }

    pub fn paths(&self, site: ItemId) -> Paths<'_> {
        Paths { index: self, site, through_exports: OnceCell::new() }
    }
}

impl Paths<'_> {
    pub fn ty(&self, ty: &Ty) -> Result<syn::Type, Hidden> {
        syn::parse_str(&spell(ty, true, &|name| self.text(name))?).map_err(|_| Hidden::Unnameable(ty.clone()))
    }

    pub fn name(&self, name: &Name) -> Result<syn::Path, Hidden> {
        syn::parse_str(&self.text(name)?).map_err(|_| Hidden::Name(name.clone()))
    }

    fn text(&self, name: &Name) -> Result<String, Hidden> {
        let path = match name {
            Name::Foreign(path) if path == "fn" => return Ok(path.clone()),
            Name::Foreign(path) if std_names::PRIMITIVES.contains(&path.as_str()) => return Ok(path.clone()),
            Name::Item(id) => self.declared(*id).or_else(|| self.exports().get(name).cloned()),
            Name::Unseen(module, _) if self.index.has_it_by_glob(*module, self.site) => None,
            Name::Unseen(module, path) => return Ok(format!("{}::{path}", self.text(&Name::Item(*module))?)),
            Name::Foreign(path) => self.foreign(path),
        };
        let path = path.ok_or_else(|| Hidden::Name(name.clone()))?;
        let segments: Vec<String> = path.split("::").map(identifiers::path_segment).collect();
        Ok(format!("{}{}", if segments[0] == "crate" { "" } else { "::" }, segments.join("::")))
    }

    fn declared(&self, id: ItemId) -> Option<String> {
        if id.is_root() {
            return self.index.crate_path(id.krate);
        }
        let item = self.index.item(id);
        let parent = self.declared(item.parent).filter(|_| self.index.is_visible(item.visibility, self.site))?;
        Some(format!("{parent}::{}", item.name))
    }

    /// The item itself or the module above it that the site can't see.
    pub fn blocker(&self, id: ItemId) -> ItemId {
        let upward = std::iter::successors(Some(id), |&id| (!id.is_root()).then(|| self.index.item(id).parent));
        upward.filter(|&id| !self.index.is_visible(self.index.item(id).visibility, self.site)).last().unwrap_or(id)
    }

    fn foreign(&self, path: &str) -> Option<String> {
        let (package, rest) = path.split_at(path.find("::").unwrap_or(path.len()));
        let direct = if package == "std" {
            Some("std".to_owned())
        } else {
            self.index.graph.name_in_application(&Extern::Foreign(package.to_owned())).map(str::to_owned)
        };
        direct.map(|name| name + rest).or_else(|| {
            let ends = path.match_indices("::").map(|(at, _)| at).chain([path.len()]);
            ends.into_iter().find_map(|end| {
                Some(self.exports().get(&Name::Foreign(path[..end].to_owned()))?.clone() + &path[end..])
            })
        })
    }

    /// The shortest visible path to everything, found by walking the modules that the site can enter.
    fn exports(&self) -> &HashMap<Name, String> {
        self.through_exports.get_or_init(|| {
            let index = self.index;
            let roots = index.graph.ids().filter_map(|krate| Some((ItemId::root(krate), index.crate_path(krate)?)));
            let mut pending: VecDeque<(ItemId, String)> = roots.collect();
            let mut paths = HashMap::new();
            while let Some((module, prefix)) = pending.pop_front() {
                for name in self.names_in(module) {
                    let members = [Namespace::Types, Namespace::Values]
                        .map(|space| index.resolver().member(module, &name, space));
                    for found in
                        members.into_iter().flatten().filter(|found| index.is_visible(found.visibility, self.site))
                    {
                        paths.entry(found.name).or_insert_with_key(|target| {
                            let path = format!("{prefix}::{name}");
                            if let Name::Item(id) = target
                                && index.module(*id).is_some()
                            {
                                pending.push_back((*id, path.clone()));
                            }
                            path
                        });
                    }
                }
            }
            paths
        })
    }

    fn names_in(&self, module: ItemId) -> Vec<String> {
        let (mut pending, mut seen, mut names) = (vec![module], HashSet::new(), Vec::new());
        while let Some(module) = pending.pop() {
            let Some(content) = self.index.module(module).filter(|_| seen.insert(module)) else { continue };
            names.extend(content.items.keys().chain(content.imports.keys()).cloned());
            for glob in content.globs.iter().filter(|glob| self.index.is_visible(glob.visibility, self.site)) {
                if let Some(Name::Item(source)) = self.index.resolver().import(module, glob, Namespace::Types) {
                    pending.push(source);
                }
            }
        }
        names
    }
}

/// With `is_code`, the result is a `'static` type that rustc accepts.
fn spell(ty: &Ty, is_code: bool, name: &dyn Fn(&Name) -> Result<String, Hidden>) -> Result<String, Hidden> {
    let one = |ty: &Ty| spell(ty, is_code, name);
    let each = |types: &[Ty]| types.iter().map(one).collect::<Result<Vec<_>, _>>();
    Ok(match ty {
        Ty::Named { name: path, arguments, lifetimes: Ignored(lifetimes) } => match arguments.as_slice() {
            [Ty::Tuple(inputs), Ty::Associated { ty: output, .. }]
                if ty.is("fn") || ty.foreign_path().is_some_and(|it| it.starts_with("std::ops::Fn")) =>
            {
                format!("{}({}) -> {}", name(path)?, each(inputs)?.join(", "), one(output)?)
            }
            _ => {
                let lifetimes = std::iter::repeat_n("'static".to_owned(), if is_code { *lifetimes } else { 0 });
                let arguments: Vec<String> = lifetimes.chain(each(arguments)?).collect();
                if arguments.is_empty() { name(path)? } else { format!("{}<{}>", name(path)?, arguments.join(", ")) }
            }
        },
        Ty::Dyn { principal, markers: Ignored(markers) } => {
            let marker = |says: bool, text: &'static str| if says && is_code { text } else { "" };
            format!("dyn {}{}{}", one(principal)?, marker(markers.send, " + Send"), marker(markers.sync, " + Sync"))
        }
        Ty::Ref { inner, is_mutable, .. } => {
            let prefix = format!(
                "&{}{}",
                if is_code && ty.is_static_borrow() { "'static " } else { "" },
                if *is_mutable { "mut " } else { "" }
            );
            let inner = one(inner)?;
            if inner.contains(" + ") { format!("{prefix}({inner})") } else { prefix + &inner }
        }
        Ty::Slice(item) => format!("[{}]", one(item)?),
        Ty::Array { item, length } => format!("[{}; {}]", one(item)?, one(length)?),
        Ty::Tuple(items) => format!("({}{})", each(items)?.join(", "), if items.len() == 1 { "," } else { "" }),
        Ty::Associated { name, ty } => format!("{name} = {}", one(ty)?),
        Ty::Literal(text) => text.clone(),
        Ty::Impl(_) | Ty::Parameter(_) | Ty::Opaque(_) if is_code => return Err(Hidden::Unnameable(ty.clone())),
        Ty::Impl(bounds) => format!("impl {}", each(bounds)?.join(" + ")),
        Ty::Parameter(text) | Ty::Opaque(text) => text.clone(),
    })
}
