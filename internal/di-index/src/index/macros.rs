//! What a macro may have generated. Macros aren't expanded, so this goes by the words in their calls and rules.

use std::collections::HashSet;
use std::path::Path;

use di_source::{CollectVec, Origin};

use super::Index;
use crate::ids::ItemId;
use crate::tree::MacroCall;
use crate::ty::Ty;

/// A call of a macro, with what is known of the macro.
struct Call<'a> {
    written: &'a MacroCall,
    /// The words in the macro's rules, if an indexed crate defines it.
    rules: Option<&'a HashSet<String>>,
}

impl Call<'_> {
    fn mentions(&self, word: &str) -> bool {
        self.written.words.contains(word) || self.rules.is_some_and(|rules| rules.contains(word))
    }

    fn origin(&self) -> Origin {
        self.written.file.origin(self.written.span)
    }
}

impl Index {
    /// The calls in the crates of these types and in the application.
    fn macro_calls<'a>(&'a self, types: &[&Ty]) -> impl Iterator<Item = Call<'a>> + use<'a> {
        let crates = types.iter().filter_map(|ty| ty.item()).map(|item| item.krate).chain([self.graph.application]);
        let trees = crates.map(|krate| self.tree(krate)).collect_vec();
        let calls = trees.clone().into_iter().flat_map(|tree| &tree.macro_calls);
        calls.map(move |written| Call { written, rules: trees.iter().find_map(|it| it.macro_rules.get(&written.name)) })
    }

    /// Whether a call names both the type and the trait, or is of a foreign macro and names the type.
    pub fn macro_may_implement(&self, ty: &Ty, wanted: &Ty) -> bool {
        // The orphan rule holds for macros too.
        if ty.foreign_path().is_some() && wanted.foreign_path().is_some() {
            return false;
        }
        let (type_name, trait_name) = (self.short_name(ty), self.short_name(wanted));
        self.macro_calls(&[ty, wanted]).any(|call| {
            if !call.mentions(&type_name) {
                return false;
            }
            let declares_statics = call.mentions("static") && !call.mentions("impl");
            let are_both_foreign = call.rules.is_none() && wanted.item().is_none();
            !declares_statics && (call.mentions(&trait_name) || are_both_foreign)
        })
    }

    /// The macro call or the derive that seems to give this type a `new`.
    pub fn macro_with_new(&self, ty: &Ty) -> Option<Origin> {
        let (id, data) = ty.item().zip(self.data(ty))?;
        let words = [self.item(id).name.as_str(), "impl", "fn", "new"];
        if let Some(call) = self.macro_calls(&[ty]).find(|call| words.iter().all(|word| call.mentions(word))) {
            return Some(call.origin());
        }
        let is_derived = data.derives.iter().any(|derive| derive == "new" || derive == "Constructor");
        is_derived.then(|| self.origin(id))
    }

    /// The application's calls that seem to declare an `Injectable` type, with their files.
    pub fn macros_with_injectables(&self) -> impl Iterator<Item = (&Path, Origin)> {
        let calls = self.macro_calls(&[]).filter(|call| call.mentions("Injectable") && call.mentions("struct"));
        calls.map(|call| (call.written.file.path.as_path(), call.origin()))
    }

    /// Whether a call in this module has the name among its words.
    pub(super) fn macro_may_declare(&self, module: ItemId, name: &str) -> bool {
        let tree = self.tree(module.krate);
        let mut calls = tree.macro_calls.iter().filter(|call| call.module == module);
        calls.any(|written| Call { written, rules: tree.macro_rules.get(&written.name) }.mentions(name))
    }
}
