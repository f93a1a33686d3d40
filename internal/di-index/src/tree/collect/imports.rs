//! Collects `use` and `extern crate`.

use proc_macro2::Ident;
use syn::ext::IdentExt;

use super::{Collector, Cursor};
use crate::tree::{Import, Module};

impl Collector<'_> {
    pub(super) fn add_use(&mut self, cursor: &Cursor, item: &syn::ItemUse) {
        let visibility = self.tree.visibility(cursor.module, &item.vis);
        let prefix = Import { path: Vec::new(), is_absolute: item.leading_colon.is_some(), visibility };
        add_imports(self.module(cursor), &prefix, &item.tree);
    }

    pub(super) fn add_extern_crate(&mut self, cursor: &Cursor, item: &syn::ItemExternCrate) {
        let is_own = item.ident == "self";
        let import = Import {
            path: vec![if is_own { "crate".to_owned() } else { item.ident.to_string() }],
            is_absolute: !is_own,
            visibility: self.tree.visibility(cursor.module, &item.vis),
        };
        let name = item.rename.as_ref().map_or(&item.ident, |(_, name)| name);
        self.module(cursor).imports.entry(name.to_string()).or_default().push(import);
    }
}

fn add_imports(module: &mut Module, prefix: &Import, tree: &syn::UseTree) {
    match tree {
        syn::UseTree::Path(it) => add_imports(module, &extended(prefix, &it.ident), &it.tree),
        syn::UseTree::Group(it) => it.items.iter().for_each(|tree| add_imports(module, prefix, tree)),
        syn::UseTree::Glob(_) => module.globs.push(prefix.clone()),
        syn::UseTree::Name(it) => {
            let import = extended(prefix, &it.ident);
            if let Some(name) = import.path.last().cloned() {
                module.imports.entry(name).or_default().push(import);
            }
        }
        syn::UseTree::Rename(it) => {
            let name = it.rename.unraw().to_string();
            if name != "_" {
                module.imports.entry(name).or_default().push(extended(prefix, &it.ident));
            }
        }
    }
}

/// The `self` of `use mail::{self}` adds no segment.
fn extended(prefix: &Import, segment: &Ident) -> Import {
    let mut import = prefix.clone();
    if segment != "self" || prefix.path.is_empty() {
        import.path.push(segment.unraw().to_string());
    }
    import
}
