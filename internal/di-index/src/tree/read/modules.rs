//! Finds and reads the files of modules, as rustc does. A path goes through links as it is written, so the modules of a
//! linked file lie beside the link.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use di_source::{Origin, PathKind, Source};

use super::attributes::Attributes;
use super::items::type_and_value;
use super::{Files, MacroScope, Place, Reader, unreadable};
use crate::cfg::Gate;
use crate::ids::ItemId;
use crate::syntax::lexical::line_end;
use crate::syntax::{Excerpt, RawItem, Tokens};
use crate::tree::{Item, ItemKind, Module, ReadFile, Visibility};

/// Modules and included files nest no deeper than this.
const MAX_DEPTH: usize = 100;

/// A module that has been declared, and not yet read.
pub struct Unread {
    place: Place,
    scope: MacroScope,
    text: Text,
}

enum Text {
    Inline(Excerpt),
    /// A file that is named outright, and where that is.
    At(PathBuf, Origin),
    /// `folder.rs` or `folder/mod.rs`, and where the module is declared.
    Named(PathBuf, Excerpt),
}

impl Reader<'_> {
    pub fn add_root(&self) {
        let (root, path): (_, Rc<Path>) = (ItemId::root(self.krate.id), self.krate.root.as_path().into());
        let files = Rc::new(Files { own: path.clone(), children: path.clone(), base: path.clone(), depth: 0 });
        let place = Place { module: root, files, gate: Gate::default(), order: 0, expansion: None };
        let unread =
            Unread { place, scope: MacroScope::default(), text: Text::At(self.krate.root.clone(), Origin::default()) };
        self.tree.items.push(Item {
            name: "crate".to_owned(),
            written_name: Excerpt::of_file(Source::new(self.host.name(&path), "")),
            file: path,
            parent: root,
            visibility: Visibility::Public,
            gate: Gate::default(),
            kind: module_of(unread, false),
        });
    }

    /// Reads a module's items, unless that has been done. The calls that it defers are still to be expanded.
    pub fn read_module(&self, module: &Module) {
        let Some(unread) = module.unread.take() else { return };
        let Unread { place, mut scope, text } = *unread;
        match text {
            Text::Inline(text) => _ = self.add_items(&place, &mut scope, &text),
            Text::At(path, declared) => self.add_file(&place, &mut scope, &path, None, &|| declared.clone()),
            Text::Named(folder, declared) => {
                let (beside, below) = (folder.with_extension("rs"), folder.join("mod.rs"));
                let path = if self.host.kind(&below) == PathKind::File { below } else { beside };
                self.add_file(&place, &mut scope, &path, Some(&folder), &|| declared.origin());
            }
        }
        module.last_scope.replace(scope);
    }

    pub(super) fn add_module(
        &self,
        place: &Place,
        scope: &mut MacroScope,
        item: &RawItem<'_>,
        attributes: &Attributes,
    ) {
        // With `cfg_attr`, it is one module for each path.
        let mut rest = place.clone();
        for (condition, attribute) in attributes.named("path") {
            let gate = rest.gate.and(condition.clone(), &attribute.written);
            let path = attribute.value().map(|path| place.files.base.join(path));
            self.add_module_at(&Place { gate, ..place.clone() }, scope, item, attributes, path);
            rest.gate = rest.gate.and(!condition.clone(), &attribute.written);
        }
        self.add_module_at(&rest, scope, item, attributes, None);
    }

    fn add_module_at(
        &self,
        place: &Place,
        scope: &mut MacroScope,
        item: &RawItem<'_>,
        attributes: &Attributes,
        path: Option<PathBuf>,
    ) {
        if !place.gate.can_hold() || place.files.depth > MAX_DEPTH {
            return;
        }
        let name = item.tokens.span(item.name, item.name + 1);
        let folder = place.files.children.join(name.text().trim_start_matches("r#"));
        let mut inside = self.inside(place);
        let text = match (item.body(), path) {
            (Some(body), path) => {
                let (children, own): (Rc<Path>, _) = (path.unwrap_or(folder).into(), Rc::clone(&place.files.own));
                inside.files = Rc::new(Files { own, base: children.clone(), children, depth: place.files.depth + 1 });
                Text::Inline(body)
            }
            (None, Some(path)) => Text::At(path, name.origin()),
            (None, None) => Text::Named(folder, name.clone()),
        };
        // A file of its own starts afresh, also where a macro has declared it.
        if item.body().is_none() {
            inside.expansion = None;
        }
        let kind = module_of(Unread { place: inside, scope: scope.clone(), text }, false);
        let module = self.module(self.declare(place, name, self.visibility_of(place, item), kind));
        if attributes.has("macro_use") {
            self.read_module(module);
            *scope = module.last_scope.borrow().clone();
        }
    }

    /// `const _: () = { … };` has impls that count, and items that nothing outside can name.
    pub(super) fn add_block(&self, place: &Place, scope: &MacroScope, item: &RawItem<'_>) {
        let value = Tokens::of(&type_and_value(item).1).filter(|value| value.is_group(0, b'{'));
        let Some(body) = value.and_then(|value| value.content(0)) else { return };
        let kind =
            module_of(Unread { place: self.inside(place), scope: scope.clone(), text: Text::Inline(body) }, true);
        self.declare(place, item.tokens.span(item.name, item.name + 1), Visibility::Within(place.module), kind);
    }

    /// The place in the module that is declared next.
    fn inside(&self, place: &Place) -> Place {
        Place { module: ItemId { krate: self.krate.id, position: self.tree.items.len() }, ..place.clone() }
    }

    /// `children` is the folder of its modules, unless they lie beside it.
    pub(super) fn add_file(
        &self,
        place: &Place,
        scope: &mut MacroScope,
        path: &Path,
        children: Option<&Path>,
        declared: &dyn Fn() -> Origin,
    ) {
        let path: Rc<Path> = self.host.without_dots(path).into();
        let is_circular = self.ancestors(place.module).skip(1).any(|it| *self.tree.items[it.position].file == *path)
            || (place.files.depth > 0 && place.files.own == path);
        if is_circular || place.files.depth > MAX_DEPTH || (!place.gate.is_always_open() && !self.host.exists(&path)) {
            return;
        }
        let text = match self.host.source(&path) {
            Ok(source) => Excerpt::of_file(source),
            Err(fault) => return self.report(place, unreadable(fault.message(), &declared())),
        };
        self.tree.files.borrow_mut().push(ReadFile {
            path: path.clone(),
            text: text.clone(),
            gate: place.gate.clone(),
        });
        let base: Rc<Path> = path.parent().unwrap_or(&path).into();
        let children = children.map_or_else(|| Rc::clone(&base), Rc::from);
        let files = Rc::new(Files { own: path, children, base, depth: place.files.depth + 1 });
        self.add_items(&Place { files, ..place.clone() }, scope, &without_shebang(&text));
    }

    pub(super) fn note_unread_module(&self, place: &Place, item: &RawItem<'_>) {
        let folder = place.files.children.join(item.tokens.name(item.name).unwrap_or_default());
        let mut paths = self.tree.unread_paths.borrow_mut();
        paths.extend([folder.with_extension("rs"), folder]);
        for attribute in item.attributes.iter().filter(|attribute| attribute.name() == "path") {
            paths.extend(attribute.value().map(|path| self.host.without_dots(&place.files.base.join(path))));
        }
    }
}

fn module_of(unread: Unread, is_block: bool) -> ItemKind {
    ItemKind::Module(Box::new(Module { unread: Cell::new(Some(Box::new(unread))), is_block, ..Module::default() }))
}

fn without_shebang(text: &Excerpt) -> Excerpt {
    match text.text().strip_prefix("#!") {
        Some(rest) if !rest.trim_start().starts_with('[') => {
            text.at(line_end(text.text().as_bytes(), 0)..text.range.end)
        }
        _ => text.clone(),
    }
}
