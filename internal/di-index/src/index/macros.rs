//! What a macro may have generated. Macros aren't expanded, so this goes by the words in their calls and rules.

use std::path::Path;

use di_source::Origin;

use super::Index;
use crate::ids::ItemId;
use crate::tree::MacroCall;
use crate::ty::Ty;

impl Index {
    /// The calls in the crates of these types and in the application, each with whether it has a word, and whether its
    /// rules are known.
    fn macro_calls<'a>(
        &'a self,
        types: &[&Ty],
    ) -> impl Iterator<Item = (&'a MacroCall, impl Fn(&str) -> bool + use<'a>, bool)> + use<'a> {
        let crates = types.iter().filter_map(|ty| ty.item()).map(|item| item.krate).chain([self.graph.application]);
        let trees: Vec<_> = crates.map(|krate| self.tree(krate)).collect();
        trees.clone().into_iter().flat_map(|tree| &tree.macro_calls).map(move |call| {
            let rules = trees.iter().find_map(|tree| tree.macro_rules.get(&call.name));
            let mentions = move |word: &str| call.words.contains(word) || rules.is_some_and(|it| it.contains(word));
            (call, mentions, rules.is_some())
        })
    }

    /// Whether a call names both the type and the trait, or is of a foreign macro and names the type.
    pub fn macro_may_implement(&self, ty: &Ty, wanted: &Ty) -> bool {
        // The orphan rule holds for macros too.
        if ty.foreign_path().is_some() && wanted.foreign_path().is_some() {
            return false;
        }
        let (type_name, trait_name) = (self.short_name(ty), self.short_name(wanted));
        self.macro_calls(&[ty, wanted]).any(|(_, mentions, is_local)| {
            let declares_statics = mentions("static") && !mentions("impl");
            mentions(&type_name)
                && !declares_statics
                && (mentions(&trait_name) || (!is_local && wanted.item().is_none()))
        })
    }

    /// The macro call or the derive that seems to give this type a `new`.
    pub fn macro_with_new(&self, ty: &Ty) -> Option<Origin> {
        let name = self.short_name(ty);
        let is_derived = self.data(ty)?.derives.iter().any(|derive| derive == "new" || derive == "Constructor");
        let call =
            self.macro_calls(&[ty]).find(|(_, mentions, _)| [&name, "impl", "fn", "new"].into_iter().all(mentions));
        call.map(|(call, ..)| call.file.origin(call.span))
            .or_else(|| Some(self.origin(ty.item().filter(|_| is_derived)?)))
    }

    /// The application's calls that seem to declare an `Injectable` type, with their files.
    pub fn macros_with_injectables(&self) -> impl Iterator<Item = (&Path, Origin)> {
        let calls = self.macro_calls(&[]).filter(|(_, mentions, _)| mentions("Injectable") && mentions("struct"));
        calls.map(|(call, ..)| (call.file.path.as_path(), call.file.origin(call.span)))
    }

    /// Whether a call in this module has the name among its words.
    pub(super) fn macro_may_declare(&self, module: ItemId, name: &str) -> bool {
        let tree = self.tree(module.krate);
        let mut calls = tree.macro_calls.iter().filter(|call| call.module == module);
        calls.any(|call| {
            call.words.contains(name) || tree.macro_rules.get(&call.name).is_some_and(|it| it.contains(name))
        })
    }
}
