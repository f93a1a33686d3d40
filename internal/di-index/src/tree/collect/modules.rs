//! Finds and reads the files of modules, as rustc does.

use std::path::Path;
use std::rc::Rc;

use di_source::Origin;
use syn::Attribute;
use syn::ext::IdentExt;

use super::{Collector, Cursor, has_attribute};
use crate::ids::ItemId;
use crate::tree::{ItemKind, SourceFile, unreadable};

/// Where the files of a file's own modules are.
pub enum Children {
    /// In the same folder, as for `lib.rs` and `mod.rs`.
    Beside,
    /// In the folder of the file's name, as `mail/` is for `mail.rs`.
    Below,
}

impl Collector<'_> {
    pub(super) fn add_module(&mut self, cursor: &Cursor, declaration: syn::ItemMod) {
        let module = self.declare(cursor, &declaration.ident, &declaration.vis, ItemKind::Module(Box::default()));
        let path = path_attribute(&declaration.attrs).map(|path| cursor.base.join(path));
        let folder = cursor.children.join(declaration.ident.unraw().to_string());
        if let Some((_, items)) = declaration.content {
            let children: Rc<Path> = path.unwrap_or(folder).into();
            self.add_items(&Cursor { module, base: Rc::clone(&children), children, ..cursor.clone() }, items);
            return;
        }
        let declared = cursor.file.origin(declaration.ident.span());
        if let Some(path) = path {
            self.read_file(module, &path, Children::Beside, &declared);
        } else if self.host.is_file(&folder.join("mod.rs")) {
            self.read_file(module, &folder.join("mod.rs"), Children::Beside, &declared);
        } else {
            self.read_file(module, &folder.with_extension("rs"), Children::Below, &declared);
        }
    }

    /// A file that can't be read is reported at `declared`.
    pub(super) fn read_file(&mut self, module: ItemId, path: &Path, children: Children, declared: &Origin) {
        let path = self.host.canonical(path);
        let unknown_cfg = self.tree.items[module.position].unknown_cfg.clone();
        if self.open_files.contains(&path) || (unknown_cfg.is_some() && !self.host.exists(&path)) {
            return;
        }
        let source = match self.host.source(&path) {
            Ok(source) => source,
            Err(fault) => return self.tree.faults.push(unreadable(fault.message(), declared)),
        };
        self.tree.files.push(source.name().to_owned());
        let file = Rc::new(SourceFile::new(path.clone(), source));
        let mut parsed = match syn::parse_str::<syn::File>(&file.skeleton.text) {
            Ok(parsed) => parsed,
            Err(error) => return self.report(&file, &error),
        };
        let base: Rc<Path> = path.parent().unwrap_or(&path).into();
        let children = match children {
            Children::Beside => Rc::clone(&base),
            Children::Below => path.with_extension("").into(),
        };
        let outside = Cursor { module, file, children, base, unknown_cfg };
        let Some(inside) = self.enter(&outside, &mut parsed.attrs, None) else { return };
        self.tree.sets_recursion_limit |= has_attribute(&parsed.attrs, "recursion_limit");
        self.open_files.push(path);
        self.add_items(&inside, parsed.items);
        self.open_files.pop();
    }
}

/// The text of `#[path = "…"]`.
fn path_attribute(attributes: &[Attribute]) -> Option<String> {
    let attribute = attributes.iter().find(|attribute| attribute.path().is_ident("path"))?;
    match &attribute.meta.require_name_value().ok()?.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(path), .. }) => Some(path.value()),
        _ => None,
    }
}
