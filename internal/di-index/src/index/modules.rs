//! What is known of a module besides what its names mean.

use di_source::{CollectVec, KeySet, Origin, PushAll};

use super::Index;
use super::names::{Depth, Namespace};
use crate::answer::Answer;
use crate::cfg::Gate;
use crate::ids::ItemId;
use crate::tree::Visibility;
use crate::ty::Name;

impl Index {
    pub(super) fn is_visible(&self, visibility: Visibility, mut from: ItemId) -> bool {
        let Visibility::Within(module) = visibility else { return true };
        while from != module && !from.is_root() {
            from = self.item(from).parent;
        }
        from == module
    }

    /// Whether a call that couldn't be expanded may declare a name that the index didn't find in this module.
    pub fn may_hide_items(&self, module: ItemId) -> bool {
        self.content(module).is_some_and(|it| it.unexpanded.iter().any(|gate| gate.presence(&self.world) != Answer::No))
    }

    /// Like [`may_hide_items`](Self::may_hide_items), also by a derive or an attribute such as `derive_builder`'s.
    pub fn may_generate_items(&self, module: ItemId) -> bool {
        self.may_hide_items(module) || self.content(module).is_some_and(|it| it.has_generators)
    }

    /// Whether an unseen name can only have come into this module by a private glob, which `site` can't look through.
    pub(super) fn has_it_by_glob(&self, module: ItemId, site: ItemId) -> bool {
        let globs = self.content(module).map(|it| it.globs.clone()).unwrap_or_default();
        !self.may_generate_items(module)
            && !globs.is_empty()
            && globs.iter().all(|it| !self.is_visible(it.visibility, site))
    }

    /// The `cfg` that turns off the first segment of an unseen path.
    pub fn disabling_cfg(&self, module: ItemId, path: &str) -> Option<Origin> {
        let name = path.split("::").next()?;
        let closed = self.gates_of_name(module, name).into_iter().find(|gate| !gate.holds_in(&self.world));
        closed.map(|gate| gate.origin()).or_else(|| Some(self.content(module)?.absent.get(name)?.origin()))
    }

    /// The gates of all that a module declares or imports under a name.
    pub(super) fn gates_of_name(&self, module: ItemId, name: &str) -> Vec<Gate> {
        let Some(content) = self.content(module) else { return Vec::new() };
        let mut gates =
            content.items.get(name).into_iter().flatten().map(|&id| self.item(id).gate.clone()).collect_vec();
        gates.push_all(content.imports.get(name).into_iter().flatten().map(|import| import.gate.clone()));
        gates
    }

    /// Whether a library's module declares or imports this name with no `cfg` that is left open.
    pub(super) fn always_has(&self, module: ItemId, name: &str) -> bool {
        module.is_in_library()
            && self.gates_of_name(module, name).iter().any(|gate| gate.is_same(&self.item(module).gate))
    }

    /// The names that `site` may find in a module, also through its globs.
    pub(super) fn names_in(&self, module: ItemId, site: ItemId) -> Vec<String> {
        let is_there = |gate: &Gate| gate.presence(&self.world) != Answer::No;
        let (mut pending, mut seen, mut names) = (vec![module], KeySet::new(), Vec::new());
        while let Some(module) = pending.pop() {
            let Some(content) = self.content(module).filter(|_| seen.insert(module)) else { continue };
            let declared = content.items.iter().filter(|(_, ids)| ids.iter().any(|&id| is_there(&self.item(id).gate)));
            let imported = content.imports.iter().filter(|(_, imports)| imports.iter().any(|it| is_there(&it.gate)));
            names.push_all(declared.map(|(name, _)| name).chain(imported.map(|(name, _)| name)).cloned());
            let globs = content.globs.clone();
            drop(content);
            for glob in globs.iter().filter(|glob| is_there(&glob.gate) && self.is_visible(glob.visibility, site)) {
                if let Some(Name::Item(source)) = self.resolver(Depth::Local).import(module, glob, Namespace::Types) {
                    pending.push(source);
                }
            }
        }
        names
    }

    /// The nearest module that is no block.
    pub(super) fn named_module(&self, mut module: ItemId) -> ItemId {
        while self.module(module).is_some_and(|it| it.is_block) {
            module = self.item(module).parent;
        }
        module
    }
}
