//! Narrows down which glob imports may bring a name. Trying each takes quadratic time in a crate with many.

use std::collections::HashMap;
use std::rc::Rc;

use di_source::{CollectVec, OrderBy};

use super::Index;
use super::names::Namespace;
use crate::ids::ItemId;
use crate::tree::Module;
use crate::ty::Name;

/// A module with at most this many globs needs no table.
const FEW: usize = 4;

/// Positions among one module's globs.
#[derive(Default)]
pub struct GlobTable {
    by_name: HashMap<String, Vec<usize>>,
    /// The globs that may bring any name, since they pass on other globs.
    open: Vec<usize>,
}

impl Index {
    /// The positions of the globs that are worth trying, in order.
    pub(super) fn globs_for(&self, module: ItemId, content: &Module, name: &str) -> Vec<usize> {
        let Some(table) = self.glob_table(module, content) else { return (0..content.globs.len()).collect_vec() };
        let mut positions = [table.by_name.get(name).map_or(&[][..], Vec::as_slice), &table.open].concat();
        positions.order_by(|&position| position);
        positions
    }

    fn glob_table(&self, module: ItemId, content: &Module) -> Option<Rc<GlobTable>> {
        if content.globs.len() <= FEW {
            return None;
        }
        if let Some(known) = self.memo.globs.borrow().get(&module) {
            return known.clone();
        }
        self.memo.globs.borrow_mut().insert(module, None);
        let mut table = GlobTable::default();
        for (position, glob) in content.globs.iter().enumerate() {
            let Some(Name::Item(source)) = self.resolver().import(module, glob, Namespace::Types) else { continue };
            let Some(source) = self.module(source) else { continue };
            if source.globs.iter().any(|further| self.is_visible(further.visibility, module)) {
                table.open.push(position);
            } else {
                for name in source.items.keys().chain(source.imports.keys()) {
                    table.by_name.entry(name.clone()).or_default().push(position);
                }
            }
        }
        let table = Some(Rc::new(table));
        self.memo.globs.borrow_mut().insert(module, table.clone());
        table
    }
}
