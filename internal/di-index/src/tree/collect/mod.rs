//! Walks a crate's modules and files into a [`Tree`].

mod data;
mod imports;
mod macros;
mod modules;
mod traits;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use di_source::{Host, Origin, Source};
use proc_macro2::{Ident, Span};
use syn::Attribute;
use syn::ext::IdentExt;

use super::{Alias, Item, ItemKind, Module, SourceFile, Tree, Visibility, unreadable};
use crate::cfg::{Cfg, Presence};
use crate::graph::Crate;
use crate::ids::{CrateId, ItemId};
use crate::std_names;

pub fn read_crate(id: CrateId, krate: &Crate, host: &Host) -> Tree {
    let mut collector = Collector { cfg: &krate.cfg, host, tree: Tree::default(), open_files: Vec::new() };
    let root = ItemId::root(id);
    collector.tree.items.push(Item {
        name: "crate".to_owned(),
        span: Span::call_site(),
        file: Rc::new(SourceFile::new(krate.root.clone(), Source::new(host.name(&krate.root), ""))),
        parent: root,
        visibility: Visibility::Public,
        unknown_cfg: None,
        kind: ItemKind::Module(Box::default()),
    });
    collector.read_file(root, &krate.root, modules::Children::Beside, &Origin::default());
    collector.tree
}

struct Collector<'a> {
    cfg: &'a Cfg,
    host: &'a Host,
    tree: Tree,
    /// The files that lead to the present one. A `#[path]` may lead back to one of them.
    open_files: Vec<PathBuf>,
}

/// Where the walk is.
#[derive(Clone)]
struct Cursor {
    module: ItemId,
    file: Rc<SourceFile>,
    /// The folder in which `mod name;` looks.
    children: Rc<Path>,
    /// The folder that `#[path]` is relative to.
    base: Rc<Path>,
    /// The innermost `cfg` around this point that can't be evaluated.
    unknown_cfg: Option<Origin>,
}

impl Collector<'_> {
    fn add_items(&mut self, cursor: &Cursor, items: Vec<syn::Item>) {
        for mut item in items {
            if let Some((attributes, name)) = attributes_and_name(&mut item)
                && let Some(inside) = self.enter(cursor, attributes, name)
            {
                self.add_item(&inside, item);
            }
        }
    }

    /// The cursor inside an item's attributes, or `None` if a `cfg` turns the item off.
    fn enter(&mut self, cursor: &Cursor, attributes: &mut Vec<Attribute>, name: Option<&Ident>) -> Option<Cursor> {
        match self.cfg.apply(attributes) {
            Presence::Present => Some(cursor.clone()),
            Presence::Unknown(span) => Some(Cursor { unknown_cfg: Some(cursor.file.origin(span)), ..cursor.clone() }),
            Presence::Absent(span) => {
                if let Some(name) = name {
                    self.module(cursor).absent.insert(name.unraw().to_string(), cursor.file.origin(span));
                }
                None
            }
        }
    }

    fn add_item(&mut self, cursor: &Cursor, item: syn::Item) {
        match item {
            syn::Item::Const(it) => _ = self.declare(cursor, &it.ident, &it.vis, ItemKind::Constant(it.ty)),
            syn::Item::Static(it) => _ = self.declare(cursor, &it.ident, &it.vis, ItemKind::Constant(it.ty)),
            syn::Item::Fn(it) => {
                let name = it.sig.ident.clone();
                self.declare(cursor, &name, &it.vis, ItemKind::Function(Box::new(it.sig)));
            }
            syn::Item::Type(it) => {
                let alias = Alias { generics: it.generics, ty: *it.ty };
                self.declare(cursor, &it.ident, &it.vis, ItemKind::Alias(Box::new(alias)));
            }
            syn::Item::Struct(it) => self.add_struct(cursor, it),
            syn::Item::Enum(it) => self.add_enum(cursor, it),
            syn::Item::Union(it) => self.add_union(cursor, it),
            syn::Item::Trait(it) => self.add_trait(cursor, it),
            syn::Item::Impl(it) => self.add_impl(cursor, it),
            syn::Item::Mod(it) => self.add_module(cursor, it),
            syn::Item::Macro(it) => self.add_macro(cursor, it),
            syn::Item::Use(it) => self.add_use(cursor, &it),
            syn::Item::ExternCrate(it) => self.add_extern_crate(cursor, &it),
            _ => {}
        }
    }

    fn declare(&mut self, cursor: &Cursor, ident: &Ident, visibility: &syn::Visibility, kind: ItemKind) -> ItemId {
        let id = ItemId { krate: cursor.module.krate, position: self.tree.items.len() };
        let name = ident.unraw().to_string();
        self.module(cursor).items.entry(name.clone()).or_default().push(id);
        self.tree.items.push(Item {
            name,
            span: ident.span(),
            file: Rc::clone(&cursor.file),
            parent: cursor.module,
            visibility: self.tree.visibility(cursor.module, visibility),
            unknown_cfg: cursor.unknown_cfg.clone(),
            kind,
        });
        id
    }

    fn module(&mut self, cursor: &Cursor) -> &mut Module {
        match &mut self.tree.items[cursor.module.position].kind {
            ItemKind::Module(module) => module,
            _ => unreachable!("a cursor is in a module"),
        }
    }

    fn report(&mut self, file: &SourceFile, error: &syn::Error) {
        self.tree.faults.push(unreadable(&error.to_string(), &file.origin(error.span())));
    }
}

/// `None` for a kind of item that the index leaves out.
fn attributes_and_name(item: &mut syn::Item) -> Option<(&mut Vec<Attribute>, Option<&Ident>)> {
    Some(match item {
        syn::Item::Const(it) => (&mut it.attrs, Some(&it.ident)),
        syn::Item::Enum(it) => (&mut it.attrs, Some(&it.ident)),
        syn::Item::Fn(it) => (&mut it.attrs, Some(&it.sig.ident)),
        syn::Item::Mod(it) => (&mut it.attrs, Some(&it.ident)),
        syn::Item::Static(it) => (&mut it.attrs, Some(&it.ident)),
        syn::Item::Struct(it) => (&mut it.attrs, Some(&it.ident)),
        syn::Item::Trait(it) => (&mut it.attrs, Some(&it.ident)),
        syn::Item::Type(it) => (&mut it.attrs, Some(&it.ident)),
        syn::Item::Union(it) => (&mut it.attrs, Some(&it.ident)),
        syn::Item::ExternCrate(it) => (&mut it.attrs, None),
        syn::Item::Impl(it) => (&mut it.attrs, None),
        syn::Item::Macro(it) => (&mut it.attrs, None),
        syn::Item::Use(it) => (&mut it.attrs, None),
        _ => return None,
    })
}

fn last_segment(path: &syn::Path) -> String {
    path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default()
}

fn has_attribute(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident(name))
}

/// Whether one of these may be a macro that rewrites its item.
fn has_macro_attribute(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| !std_names::is_inert_attribute(&last_segment(attribute.path())))
}
