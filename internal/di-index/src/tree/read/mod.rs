//! Reads a crate's modules into its [`Tree`].

mod attributes;
mod conditional;
mod imports;
mod items;
mod macros;
mod members;
mod modules;

use std::cell::RefMut;
use std::path::Path;
use std::rc::Rc;

use di_source::{Diagnostic, Host, Origin};
pub use macros::{Deferred, FindMacro, MacroScope};
pub use modules::Unread;

use super::{Child, Content, Item, ItemKind, Module, Tree, Visibility};
use crate::cfg::Gate;
use crate::codes;
use crate::expand::Budget;
use crate::graph::Crate;
use crate::ids::ItemId;
use crate::skeleton::Skeleton;
use crate::syntax::{Excerpt, RawItem};

pub struct Reader<'a> {
    pub tree: &'a Tree,
    pub krate: &'a Crate,
    pub host: &'a Host,
}

/// Where the reading is.
#[derive(Clone)]
pub struct Place {
    module: ItemId,
    files: Rc<Files>,
    gate: Gate,
    /// The number of the written item in its module.
    order: usize,
    /// Inside a macro's expansion, how deep, and what is left for the outermost call.
    expansion: Option<(usize, Rc<Budget>)>,
}

struct Files {
    own: Rc<Path>,
    /// The folder in which `mod name;` looks.
    children: Rc<Path>,
    /// The folder that `#[path]` is relative to.
    base: Rc<Path>,
    /// How many modules and files lead here. A `#[path]` or an `include!` may lead back to one of them.
    depth: usize,
}

impl Reader<'_> {
    fn module(&self, id: ItemId) -> &Module {
        match &self.tree.items[id.position].kind {
            ItemKind::Module(module) => module,
            _ => unreachable!("a place is in a module"),
        }
    }

    fn content(&self, place: &Place) -> RefMut<'_, Content> {
        self.module(place.module).content.borrow_mut()
    }

    fn declare(&self, place: &Place, written_name: Excerpt, visibility: Visibility, kind: ItemKind) -> ItemId {
        let id = self.add_unnamed(place, written_name, visibility, kind);
        self.content(place).items.entry(self.tree.items[id.position].name.clone()).or_default().push(id);
        id
    }

    /// Adds an item that its module lists, and that no name leads to.
    fn add_unnamed(&self, place: &Place, written_name: Excerpt, visibility: Visibility, kind: ItemKind) -> ItemId {
        let name = written_name.text().trim_start_matches("r#").to_owned();
        let id = ItemId { krate: self.krate.id, position: self.tree.items.len() };
        self.content(place).children.push((place.order, Child::Item(id)));
        let (file, gate) = (Rc::clone(&place.files.own), place.gate.clone());
        self.tree.items.push(Item { name, written_name, file, parent: place.module, visibility, gate, kind });
        id
    }

    fn visibility_of(&self, place: &Place, item: &RawItem<'_>) -> Visibility {
        let Some(at) = item.visibility else { return Visibility::Within(place.module) };
        match item.tokens.inside(at + 1).filter(|_| item.head > at + 1) {
            Some(within) => self.restricted(place.module, &within.path(usize::from(within.word(0) == "in")).0),
            None => Visibility::Public,
        }
    }

    /// What `pub(in path)` means in this module.
    pub fn restricted(&self, module: ItemId, path: &[String]) -> Visibility {
        let mut within = module;
        for segment in path {
            within = match segment.as_str() {
                "crate" => ItemId::root(module.krate),
                "super" => self.tree.items[within.position].parent,
                // The path leads to a module around this one.
                name => self.ancestors(module).find(|&it| self.is_child(it, within, name)).unwrap_or(within),
            };
        }
        Visibility::Within(within)
    }

    fn ancestors(&self, module: ItemId) -> impl Iterator<Item = ItemId> {
        std::iter::successors(Some(module), |it| (!it.is_root()).then(|| self.tree.items[it.position].parent))
    }

    fn is_child(&self, id: ItemId, parent: ItemId, name: &str) -> bool {
        let item = &self.tree.items[id.position];
        item.parent == parent && item.name == name
    }

    /// A library compiles as it is, so what the index can't read there is only unknown.
    fn report(&self, place: &Place, fault: Diagnostic) {
        if self.krate.id.is_library {
            self.content(place).unexpanded.push(place.gate.clone());
        } else {
            self.tree.faults.borrow_mut().push((place.gate.clone(), fault));
        }
    }
}

pub fn unreadable(problem: &str, origin: &Origin) -> Diagnostic {
    let fault = Diagnostic::error(codes::UNREADABLE_SOURCE, "the wiring can't be checked until the source is fixed");
    fault.at(origin, problem).help("see rustc's own error for this place")
}

/// The first syntax error of a file, outside its functions' bodies.
pub fn syntax_fault(text: &Excerpt) -> Option<Diagnostic> {
    let skeleton = Skeleton::of(text.whole());
    let error = syn::parse_str::<syn::File>(&skeleton.text).err()?;
    Some(unreadable(&error.to_string(), &text.at(skeleton.in_source(error.span().byte_range())).origin()))
}
