//! Finds a public path to an item of a library, which is mostly declared in a private module.

use std::collections::VecDeque;

use di_source::{CollectVec, KeySet, OrderBy};

use super::Index;
use super::names::{Depth, Namespace};
use crate::graph::ExternTarget;
use crate::ids::{CrateId, ItemId};
use crate::tree::{ItemKind, Visibility};
use crate::ty::Name;

/// Of an item that is nested deeper, only the innermost modules are tried in a guess.
const MAX_GUESSED_MODULES: usize = 5;

impl Index {
    /// A foreign path that leads to the item. It starts at a library that a local crate depends on, the application first.
    pub(super) fn library_path(&self, id: ItemId) -> Option<String> {
        self.memo.library_paths.get_or(id, || {
            for &user in self.local_crates() {
                let mut libraries = self.graph.libraries_of(user);
                libraries.retain(|&(.., library)| self.graph.leads_to(library, id.krate));
                libraries.order_by(|&(.., library)| (library != id.krate, !self.is_read(library)));
                // A guess reads only the modules that it names, and nearly always holds.
                for search in [Self::guess, Self::search] {
                    for &(key, name, library) in &libraries {
                        if let Some(path) = search(self, ItemId::root(library), id) {
                            return Some(
                                [self.foreign_name(user, key, name)].into_iter().chain(path).collect_vec().join("::"),
                            );
                        }
                    }
                }
            }
            None
        })
    }

    /// What a foreign path into this dependency starts with.
    fn foreign_name(&self, user: CrateId, key: &str, name: &str) -> String {
        match self.graph.externs(user).get(key).map(|known| &known.target) {
            Some(ExternTarget::Foreign(package)) if key == name => package.clone(),
            _ => name.to_owned(),
        }
    }

    /// Tries the path of the declaration, with any of its modules left out.
    fn guess(&self, root: ItemId, id: ItemId) -> Option<Vec<String>> {
        if id.is_root() {
            return (root == id).then(Vec::new);
        }
        let above = std::iter::successors(Some(self.item(id).parent), |&it| Some(self.item(it).parent));
        let mut modules = above.take_while(|it| !it.is_root()).take(MAX_GUESSED_MODULES).collect_vec();
        modules.reverse();
        let mut choices = (0..1_usize << modules.len()).collect_vec();
        choices.order_by(|bits| bits.count_ones());
        choices.into_iter().find_map(|bits| {
            let kept = (0..modules.len()).filter(|at| bits >> at & 1 == 1).map(|at| modules[at]);
            let path = kept.chain([id]).map(|it| self.item(it).name.clone()).collect_vec();
            let (last, modules) = path.split_last()?;
            let module = modules.iter().try_fold(root, |module, name| self.exported(module, name, Namespace::Types))?;
            (self.exported(module, last, self.namespace_of(id))? == id).then_some(path)
        })
    }

    /// Walks all public modules, the nearest first.
    fn search(&self, root: ItemId, id: ItemId) -> Option<Vec<String>> {
        let (mut pending, mut seen) = (VecDeque::from([(root, Vec::new())]), KeySet::from_iter([root]));
        while let Some((module, path)) = pending.pop_front() {
            let to = |name: &str| path.iter().cloned().chain([name.to_owned()]).collect_vec();
            if self.exported(module, &self.item(id).name, self.namespace_of(id)) == Some(id) {
                return Some(to(&self.item(id).name));
            }
            for name in self.names_in(module, self.root()) {
                let is_renamed =
                    self.content(module)?.imports.get(&name).is_some_and(|it| it[0].path.last() != Some(&name));
                if !is_renamed && !name.starts_with(char::is_lowercase) {
                    continue;
                }
                match self.exported(module, &name, Namespace::Types) {
                    Some(found) if found == id => return Some(to(&name)),
                    Some(found)
                        if self.module(found).is_some()
                            && self.graph.leads_to(found.krate, id.krate)
                            && seen.insert(found) =>
                    {
                        pending.push_back((found, to(&name)));
                    }
                    _ => {}
                }
            }
        }
        None
    }

    fn namespace_of(&self, id: ItemId) -> Namespace {
        match self.item(id).kind {
            ItemKind::Function(_) | ItemKind::Constant(_) => Namespace::Values,
            _ => Namespace::Types,
        }
    }

    fn exported(&self, module: ItemId, name: &str, namespace: Namespace) -> Option<ItemId> {
        let found = self.resolver(Depth::Libraries).member(module, name, namespace)?;
        if let (Name::Item(id), Visibility::Public) = (found.name, found.visibility) { Some(id) } else { None }
    }

    /// Whether a module has a public item or import of this name. It doesn't follow the import.
    pub(super) fn exports_name(&self, module: ItemId, name: &str) -> bool {
        let Some(content) = self.content(module) else { return false };
        let mut all = content.items.get(name).into_iter().flatten().map(|&id| self.item(id).visibility).collect_vec();
        all.extend(content.imports.get(name).into_iter().flatten().map(|import| import.visibility));
        all.is_empty() || all.contains(&Visibility::Public)
    }
}
