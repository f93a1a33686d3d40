//! Finds the macro of a call, and tells what a call that couldn't be expanded may have made. That goes by its words.

use std::rc::Rc;

use di_source::{CollectVec, Origin};

use super::Index;
use super::names::{Depth, Namespace};
use crate::answer::Answer;
use crate::expand::Macro;
use crate::ids::{CrateId, ItemId};
use crate::tree::{ItemKind, MacroCall};
use crate::ty::{Name, Ty};

impl Index {
    /// For a call whose macro isn't in scope by its place in the text.
    pub(super) fn find_macro(&self, module: ItemId, path: &[String]) -> Option<Rc<Macro>> {
        // Most exported macros are in modules that have been read, if only in those of another crate.
        self.macro_at(module, path, false).or_else(|| self.macro_at(module, path, true))
    }

    fn macro_at(&self, module: ItemId, path: &[String], reads_crates: bool) -> Option<Rc<Macro>> {
        let resolve = |path: &[String], is_absolute: bool| {
            let mut resolver = self.resolver(Depth::Reading);
            resolver.reads_crates_for_macros = reads_crates;
            resolver.path(module, path, is_absolute, Namespace::Macros).name
        };
        let mut found = resolve(path, false);
        if let ([name], Name::Unseen(..)) = (path, &found) {
            let tree = self.tree(module.krate);
            if let Some(late) = tree.late_macros.borrow().get(name) {
                return Some(Rc::clone(late));
            }
            let crates = tree.macro_crates.borrow().clone();
            found = crates.iter().find_map(|krate| {
                let found = resolve(&[krate.clone(), name.clone()], true);
                matches!(found, Name::Item(_)).then_some(found)
            })?;
        }
        let Name::Item(id) = found else { return None };
        if let ItemKind::Macro(rules) = &self.item(id).kind { Some(Rc::clone(rules)) } else { None }
    }

    /// Those of a local crate that this world may have.
    pub(super) fn unexpanded_calls(&self, krate: CrateId) -> Vec<Rc<MacroCall>> {
        self.contents(krate);
        let all = self.tree(krate).unexpanded.borrow();
        all.iter().filter(|call| call.gate.presence(&self.world) != Answer::No).cloned().collect_vec()
    }

    /// Those of them that have this word.
    pub(super) fn calls_with(&self, krate: CrateId, word: &str) -> Vec<Rc<MacroCall>> {
        self.contents(krate);
        let tree = self.tree(krate);
        let mut calls = tree.unexpanded_by_word.find(&tree.unexpanded.borrow(), word);
        calls.retain(|call| call.gate.presence(&self.world) != Answer::No);
        calls
    }

    /// The calls that name the first of these types, in their crates and in the application.
    fn calls_near(&self, types: &[&Ty]) -> Vec<Rc<MacroCall>> {
        let crates = types.iter().filter_map(|ty| ty.item()).map(|item| item.krate).chain([self.application]);
        let name = self.short_name(types[0]);
        crates.flat_map(|krate| self.calls_with(krate, &name)).collect_vec()
    }

    /// Whether a call names both the type and the trait, or is of a foreign macro and names the type.
    pub fn macro_may_implement(&self, ty: &Ty, wanted: &Ty) -> bool {
        // The orphan rule holds for macros too.
        let is_of_others = |ty: &Ty| ty.foreign_path().is_some() || ty.is_in_library();
        if is_of_others(ty) && is_of_others(wanted) {
            return false;
        }
        self.calls_near(&[ty, wanted]).iter().filter(|call| call.within.is_none()).any(|call| {
            let are_both_foreign = call.rules.is_none() && wanted.item().is_none();
            let declares_statics = || call.mentions("static") && !call.mentions("impl");
            (are_both_foreign || call.mentions(&self.short_name(wanted))) && !declares_statics()
        })
    }

    /// The macro call or the derive that seems to give this type a `new`.
    pub fn macro_with_new(&self, ty: &Ty) -> Option<Origin> {
        let (id, data) = ty.item().zip(self.data(ty))?;
        let has_words = |call: &&Rc<MacroCall>| call.mentions("impl") && call.mentions("new");
        if let Some(call) =
            self.calls_near(&[ty]).iter().filter(has_words).find(|it| it.within.is_some() || it.mentions("fn"))
        {
            return Some(call.path.origin());
        }
        let is_derived = data.derive_names().any(|derive| derive == "new" || derive == "Constructor");
        is_derived.then(|| self.origin(id))
    }

    /// Whether a macro that the index can't expand seems to give a library's type a `new`.
    pub fn may_have_unseen_new(&self, ty: &Ty) -> bool {
        let Some((id, data)) = ty.declaration().zip(self.data(ty)) else { return true };
        let is_derived =
            data.derive_names().any(|name| ["new", "constructor"].iter().any(|it| name.to_lowercase().contains(it)));
        let calls = self.tree(id.krate).unexpanded.borrow();
        is_derived || calls.iter().any(|call| call.mentions(&self.item(id).name) && call.mentions("new"))
    }

    /// Whether a library's type may have functions that the index doesn't see, also after it has looked everywhere.
    pub fn may_have_unseen_functions(&self, ty: &Ty) -> bool {
        let Some((id, data)) = ty.declaration().zip(self.data(ty)) else { return true };
        let calls = self.tree(id.krate).unexpanded.borrow();
        data.has_macros || calls.iter().any(|call| call.mentions(&self.item(id).name))
    }

    /// Whether a call in this module has the name among its words.
    pub(super) fn macro_may_declare(&self, module: ItemId, name: &str) -> bool {
        let calls = self.tree(module.krate).unexpanded.borrow();
        calls.iter().any(|call| call.module == module && call.within.is_none() && call.mentions(name))
    }
}
