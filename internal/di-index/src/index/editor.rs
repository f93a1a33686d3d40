//! The questions that only an editor asks.

use di_source::{CollectVec, OriginExt, Source};

use super::names::{Depth, Namespace};
use super::{Index, Scope};
use crate::ids::ItemId;
use crate::syntax::Excerpt;
use crate::tree::{self, ItemKind};
use crate::ty::Name;

impl Index {
    /// The scope of the code around a byte of the file that has this name. It is that of the nearest item.
    pub fn scope_at(&self, file: &str, offset: usize) -> Option<Scope<'_>> {
        let items = self.local_crates().iter().flat_map(|&krate| self.contents(krate).items.clone());
        let distances = items.filter_map(|id| {
            let origin = self.origin(id);
            let (_, range) = origin.span().filter(|(source, _)| source.name() == file)?;
            Some((range.start.abs_diff(offset), id))
        });
        let (_, nearest) = distances.min_by_key(|(distance, _)| *distance)?;
        Some(self.scope_of(nearest))
    }

    /// The names that a definition can write after the path of a module, each with its item if that is seen.
    pub fn names_below(&self, path: &[String]) -> Vec<(String, Option<ItemId>)> {
        let item = |start, path: &[String], space| {
            let found = self.resolver(Depth::Libraries).path(start, path, false, space);
            if let (Name::Item(id), 0) = (found.name, found.rest) { Some(id) } else { None }
        };
        let Some(module) = item(self.root(), path, Namespace::Types).filter(|&id| self.is_module(id)) else {
            return Vec::new();
        };
        let mut below = Vec::new();
        for name in self.names_in(module, self.root()) {
            if self.is_in_application(module) || self.exports_name(module, &name) {
                let path = [name.clone()];
                below.push((
                    name,
                    item(module, &path, Namespace::Types).or_else(|| item(module, &path, Namespace::Values)),
                ));
            }
        }
        below
    }

    /// What a definition's path can start with.
    pub fn crate_names(&self) -> Vec<String> {
        let mut names = self.graph.externs(self.application).keys().cloned().collect_vec();
        names.insert(0, "crate".to_owned());
        names
    }

    pub fn is_module(&self, id: ItemId) -> bool {
        matches!(self.item(id).kind, ItemKind::Module(_))
    }

    pub fn is_function(&self, id: ItemId) -> bool {
        matches!(self.item(id).kind, ItemKind::Function(_))
    }

    pub fn is_constant(&self, id: ItemId) -> bool {
        matches!(self.item(id).kind, ItemKind::Constant(_))
    }
}

/// Whether a file's text is no Rust, outside its functions' bodies.
pub fn has_syntax_fault(text: &str) -> bool {
    tree::syntax_fault(&Excerpt::of_file(Source::new("", text))).is_some()
}
