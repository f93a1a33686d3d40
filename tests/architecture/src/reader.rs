//! Collects each module's items, imports and paths from its source.

use std::path::{Path, PathBuf};

use proc_macro2::{Spacing, Span, TokenStream, TokenTree};
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, ExprLit, Item, ItemMod, ItemUse, Lit, Meta, Token, UseTree};

use crate::modules::{Mention, Module, ModulePath, Modules, WrittenPath};

/// Gives a file's text, if it is there.
type Files<'a> = &'a dyn Fn(&Path) -> Option<String>;

pub fn read(root_file: &Path, files: Files<'_>) -> Modules {
    let mut modules = Modules::default();
    let folder = root_file.parent().unwrap().to_owned();
    Reader { modules: &mut modules, files, path: ModulePath::new(), file: root_file.to_owned(), folder }.read_file();
    modules
}

/// Reads one module.
struct Reader<'a> {
    modules: &'a mut Modules,
    files: Files<'a>,
    path: ModulePath,
    file: PathBuf,
    /// Where the files of its children are.
    folder: PathBuf,
}

impl Reader<'_> {
    fn module(&mut self) -> &mut Module {
        self.modules.by_path.entry(self.path.clone()).or_default()
    }

    fn read_file(&mut self) {
        let name = self.file.display();
        let text = (self.files)(&self.file).unwrap_or_else(|| panic!("{name} is missing"));
        let file = syn::parse_file(&text).unwrap_or_else(|error| panic!("{name}: {error}"));
        self.read_items(&file.items);
    }

    fn read_items(&mut self, items: &[Item]) {
        self.module().items.extend(items.iter().filter_map(name_of));
        for item in items {
            self.visit_item(item);
        }
    }

    /// The file of a `mod name;`.
    fn file_of(&self, module: &ItemMod) -> PathBuf {
        if let Some(path) = module.attrs.iter().find_map(path_attribute) {
            return self.file.with_file_name(path);
        }
        let single = self.folder.join(format!("{}.rs", module.ident));
        if (self.files)(&single).is_some() { single } else { self.folder.join(module.ident.to_string()).join("mod.rs") }
    }

    fn mention(&mut self, path: WrittenPath, span: Span) {
        let place = format!("{}:{}", self.file.display(), span.start().line);
        self.module().mentions.push(Mention { path, place });
    }

    fn read_use(&mut self, mut path: WrittenPath, tree: &UseTree) {
        match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                self.read_use(path, &step.tree);
            }
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.read_use(path.clone(), tree)),
            UseTree::Glob(glob) => {
                self.module().globs.push(path.clone());
                self.mention(path, glob.star_token.span);
            }
            UseTree::Name(leaf) => self.import(path, &leaf.ident, None),
            UseTree::Rename(leaf) => self.import(path, &leaf.ident, Some(&leaf.rename)),
        }
    }

    fn import(&mut self, mut path: WrittenPath, last: &syn::Ident, rename: Option<&syn::Ident>) {
        if last != "self" {
            path.push(last.to_string());
        }
        let name = rename.map_or_else(|| path.last().unwrap().clone(), ToString::to_string);
        self.module().imports.insert(name, path.clone());
        self.mention(path, last.span());
    }

    /// A macro's arguments have no grammar, so every `a::b` in them counts.
    fn read_tokens(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rest = tokens.as_slice();
        while let [first, after @ ..] = rest {
            rest = after;
            match first {
                TokenTree::Group(group) => self.read_tokens(group.stream()),
                TokenTree::Ident(start) => {
                    let mut path = vec![start.to_string()];
                    while let [TokenTree::Punct(one), TokenTree::Punct(two), TokenTree::Ident(next), after @ ..] = rest
                        && (one.as_char(), one.spacing(), two.as_char()) == (':', Spacing::Joint, ':')
                    {
                        path.push(next.to_string());
                        rest = after;
                    }
                    self.mention_in_code(path, start.span());
                }
                _ => {}
            }
        }
    }

    fn mention_in_code(&mut self, path: WrittenPath, span: Span) {
        // A lone word in lower case is most likely a variable, which may share its name with a module.
        if path.len() > 1 || path[0].starts_with(char::is_uppercase) {
            self.mention(path, span);
        }
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_item_mod(&mut self, module: &ItemMod) {
        if module.attrs.iter().any(is_for_tests) {
            return;
        }
        let name = module.ident.to_string();
        let file = if module.content.is_some() { self.file.clone() } else { self.file_of(module) };
        let has_path = module.attrs.iter().any(|attribute| path_attribute(attribute).is_some());
        let folder = if has_path { file.parent().unwrap().to_owned() } else { self.folder.join(&name) };
        let mut path = self.path.clone();
        path.push(name);
        let mut reader = Reader { modules: self.modules, files: self.files, path, file, folder };
        match &module.content {
            Some((_, items)) => reader.read_items(items),
            None => reader.read_file(),
        }
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        if item.leading_colon.is_none() {
            self.read_use(WrittenPath::new(), &item.tree);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.leading_colon.is_none()
            && let Some(first) = path.segments.first()
        {
            let segments = path.segments.iter().map(|segment| segment.ident.to_string());
            self.mention_in_code(segments.collect(), first.ident.span());
        }
        visit::visit_path(self, path);
    }

    fn visit_item_macro(&mut self, item: &syn::ItemMacro) {
        // An exported macro's body is code of other crates, which must go through the public paths.
        if !item.attrs.iter().any(|attribute| attribute.path().is_ident("macro_export")) {
            visit::visit_item_macro(self, item);
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.read_tokens(call.tokens.clone());
    }

    fn visit_meta_list(&mut self, list: &syn::MetaList) {
        self.read_tokens(list.tokens.clone());
    }
}

fn name_of(item: &Item) -> Option<String> {
    let name = match item {
        Item::Const(item) => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::Fn(item) => &item.sig.ident,
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Trait(item) => &item.ident,
        Item::Type(item) => &item.ident,
        Item::Union(item) => &item.ident,
        _ => return None,
    };
    Some(name.to_string())
}

/// The file of a `#[path = "…"]`.
fn path_attribute(attribute: &Attribute) -> Option<String> {
    let pair = attribute.meta.require_name_value().ok()?;
    match &pair.value {
        Expr::Lit(ExprLit { lit: Lit::Str(file), .. }) if pair.path.is_ident("path") => Some(file.value()),
        _ => None,
    }
}

fn is_for_tests(attribute: &Attribute) -> bool {
    attribute.path().is_ident("cfg") && attribute.parse_args().is_ok_and(|condition| needs_test(&condition))
}

/// Whether a condition is `test`, or an `all(…)` with it.
fn needs_test(condition: &Meta) -> bool {
    match condition {
        Meta::Path(path) => path.is_ident("test"),
        Meta::List(list) if list.path.is_ident("all") => {
            let parts = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
            parts.is_ok_and(|parts| parts.iter().any(needs_test))
        }
        _ => false,
    }
}
