//! Walks a crate's modules and files into a [`Tree`].

use std::cell::OnceCell;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use di_attrs::{FieldAttribute, ServiceAttribute};
use di_source::{Diagnostic, Host, Origin, Source};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Attribute, Token};

use super::{
    DEFAULT_CONTAINER, Data, Field, Impl, Import, Item, ItemKind, MacroCall, Method, Module, SourceFile, Trait, Tree,
    Visibility,
};
use crate::cfg::{Cfg, Presence};
use crate::graph::Crate;
use crate::ids::{CrateId, ItemId};
use crate::{codes, std_names};

pub fn read_crate(krate: CrateId, Crate { root, cfg, .. }: &Crate, host: &Host) -> Tree {
    let mut collector = Collector { krate, cfg, host, tree: Tree::default(), open_files: Vec::new() };
    let module = ItemId::root(krate);
    collector.tree.items.push(Item {
        name: "crate".to_owned(),
        span: Span::call_site(),
        file: Rc::new(SourceFile::new(root.to_owned(), Source::new(host.name(root), ""))),
        parent: module,
        visibility: Visibility::Public,
        unknown_cfg: None,
        kind: ItemKind::Module(Box::default()),
    });
    collector.read_file(module, root, true, &Origin::default());
    collector.tree
}

pub fn unreadable(problem: &str, origin: &Origin) -> Diagnostic {
    let fault = Diagnostic::error(codes::UNREADABLE_SOURCE, "the wiring can't be checked until the source is fixed");
    fault.at(origin, problem).help("see rustc's own error for this place")
}

struct Collector<'a> {
    krate: CrateId,
    cfg: &'a Cfg,
    host: &'a Host,
    tree: Tree,
    open_files: Vec<PathBuf>,
}

/// Where the walk is.
#[derive(Clone)]
struct Place {
    module: ItemId,
    file: Rc<SourceFile>,
    /// Where `mod name;` looks.
    children: PathBuf,
    /// What `#[path]` is relative to.
    base: PathBuf,
    unknown_cfg: Option<Origin>,
}

impl Collector<'_> {
    fn read_file(&mut self, module: ItemId, path: &Path, owns_folder: bool, declared: &Origin) {
        let path = self.host.canonical(path);
        let unknown_cfg = self.tree.items[module.position].unknown_cfg.clone();
        if self.open_files.contains(&path) || (unknown_cfg.is_some() && !self.host.exists(&path)) {
            return;
        }
        let source = match self.host.source(&path) {
            Ok(source) => source,
            Err(fault) => return self.unreadable(fault.message(), declared),
        };
        self.tree.files.push(source.name().to_owned());
        let file = Rc::new(SourceFile::new(path.clone(), source));
        let mut parsed = match syn::parse_str::<syn::File>(&file.skeleton.text) {
            Ok(parsed) => parsed,
            Err(error) => return self.unreadable(&error.to_string(), &file.origin(error.span())),
        };
        let base = path.parent().unwrap_or(&path).to_owned();
        let children = if owns_folder { base.clone() } else { path.with_extension("") };
        if let Some(place) = self.enter(&Place { module, file, children, base, unknown_cfg }, &mut parsed.attrs, None) {
            self.tree.sets_recursion_limit |= parsed.attrs.iter().any(|it| it.path().is_ident("recursion_limit"));
            self.open_files.push(path);
            parsed.items.into_iter().for_each(|item| self.add(&place, item));
            self.open_files.pop();
        }
    }

    fn unreadable(&mut self, problem: &str, origin: &Origin) {
        self.tree.faults.push(unreadable(problem, origin));
    }

    /// The place inside an item's attributes, or `None` if a `cfg` turns the item off.
    fn enter(&mut self, place: &Place, attributes: &mut Vec<Attribute>, name: Option<&Ident>) -> Option<Place> {
        match self.cfg.apply(attributes) {
            Presence::Present => Some(place.clone()),
            Presence::Unknown(span) => Some(Place { unknown_cfg: Some(place.file.origin(span)), ..place.clone() }),
            Presence::Absent(span) => {
                self.module(place).absent.extend(name.map(|name| (name.unraw().to_string(), place.file.origin(span))));
                None
            }
        }
    }

    fn add(&mut self, outer: &Place, mut item: syn::Item) {
        use syn::Item as I;
        let (attributes, name) = match &mut item {
            I::Const(it) => (&mut it.attrs, Some(&it.ident)),
            I::Enum(it) => (&mut it.attrs, Some(&it.ident)),
            I::Fn(it) => (&mut it.attrs, Some(&it.sig.ident)),
            I::Mod(it) => (&mut it.attrs, Some(&it.ident)),
            I::Static(it) => (&mut it.attrs, Some(&it.ident)),
            I::Struct(it) => (&mut it.attrs, Some(&it.ident)),
            I::Trait(it) => (&mut it.attrs, Some(&it.ident)),
            I::Type(it) => (&mut it.attrs, Some(&it.ident)),
            I::Union(it) => (&mut it.attrs, Some(&it.ident)),
            I::ExternCrate(it) => (&mut it.attrs, None),
            I::Impl(it) => (&mut it.attrs, None),
            I::Macro(it) => (&mut it.attrs, None),
            I::Use(it) => (&mut it.attrs, None),
            _ => return,
        };
        let Some(place) = &self.enter(outer, attributes, name) else { return };
        let (name, visibility, kind) = match item {
            I::Const(it) => (it.ident, it.vis, ItemKind::Constant(it.ty)),
            I::Static(it) => (it.ident, it.vis, ItemKind::Constant(it.ty)),
            I::Fn(it) => (it.sig.ident.clone(), it.vis, ItemKind::Function(Box::new(it.sig))),
            I::Type(it) => (it.ident, it.vis, ItemKind::Alias(Box::new((it.generics, *it.ty)))),
            I::Struct(it) => {
                let is_unit = matches!(it.fields, syn::Fields::Unit);
                let data = Data { is_unit, ..self.data(place, &it.attrs, it.generics, it.fields) };
                (it.ident, it.vis, ItemKind::Data(Box::new(data)))
            }
            I::Union(it) => (it.ident, it.vis, ItemKind::Data(Box::new(self.data(place, &it.attrs, it.generics, [])))),
            I::Enum(it) => {
                let present =
                    it.variants.into_iter().filter_map(|mut it| self.enter(place, &mut it.attrs, None).map(|_| it));
                let (names, fields): (Vec<_>, Vec<_>) = present
                    .map(|it| ((it.ident.unraw().to_string(), !matches!(it.fields, syn::Fields::Unit)), it.fields))
                    .unzip();
                let data = self.data(place, &it.attrs, it.generics, fields.into_iter().flatten());
                (it.ident, it.vis, ItemKind::Data(Box::new(Data { variants: Some(names), service: None, ..data })))
            }
            I::Trait(it) => {
                let methods = it.items.into_iter().filter_map(|member| match member {
                    syn::TraitItem::Fn(it) => self.method(place, it.attrs, it.sig, Visibility::Public),
                    _ => None,
                });
                let has_macros = it.attrs.iter().any(|it| !std_names::is_inert_attribute(&last_segment(it.path())));
                let (methods, supertraits) = (methods.collect(), it.supertraits.into_iter().collect());
                (
                    it.ident,
                    it.vis,
                    ItemKind::Trait(Box::new(Trait { generics: it.generics, supertraits, methods, has_macros })),
                )
            }
            I::Mod(it) => return self.add_module(place, it),
            I::Impl(it) => return self.add_impl(place, it),
            I::Macro(it) => return self.add_macro(place, it),
            I::Use(it) => {
                let visibility = self.visibility(place, &it.vis);
                let prefix = Import { path: Vec::new(), is_absolute: it.leading_colon.is_some(), visibility };
                return add_imports(self.module(place), &prefix, &it.tree);
            }
            I::ExternCrate(it) => {
                let (visibility, is_own) = (self.visibility(place, &it.vis), it.ident == "self");
                let path = vec![if is_own { "crate".to_owned() } else { it.ident.to_string() }];
                let name = it.rename.map_or(it.ident, |(_, name)| name).to_string();
                return self.module(place).imports.entry(name).or_default().push(Import {
                    path,
                    is_absolute: !is_own,
                    visibility,
                });
            }
            _ => return,
        };
        self.declare(place, &name, &visibility, kind);
    }

    fn declare(&mut self, place: &Place, ident: &Ident, visibility: &syn::Visibility, kind: ItemKind) -> ItemId {
        let (id, name) = (ItemId { krate: self.krate, position: self.tree.items.len() }, ident.unraw().to_string());
        self.module(place).items.entry(name.clone()).or_default().push(id);
        let (visibility, file, unknown_cfg) =
            (self.visibility(place, visibility), Rc::clone(&place.file), place.unknown_cfg.clone());
        self.tree.items.push(Item {
            name,
            span: ident.span(),
            file,
            parent: place.module,
            visibility,
            unknown_cfg,
            kind,
        });
        id
    }

    fn add_module(&mut self, place: &Place, declaration: syn::ItemMod) {
        let module = self.declare(place, &declaration.ident, &declaration.vis, ItemKind::Module(Box::default()));
        let path = declaration.attrs.iter().find(|attribute| attribute.path().is_ident("path")).and_then(|attribute| {
            match &attribute.meta.require_name_value().ok()?.value {
                syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(path), .. }) => Some(place.base.join(path.value())),
                _ => None,
            }
        });
        let folder = place.children.join(declaration.ident.unraw().to_string());
        let declared = place.file.origin(declaration.ident.span());
        match (declaration.content, path) {
            (Some((_, items)), path) => {
                let children = path.unwrap_or(folder);
                let inner = Place { module, base: children.clone(), children, ..place.clone() };
                items.into_iter().for_each(|item| self.add(&inner, item));
            }
            (None, Some(path)) => self.read_file(module, &path, true, &declared),
            (None, None) if self.host.is_file(&folder.join("mod.rs")) => {
                self.read_file(module, &folder.join("mod.rs"), true, &declared)
            }
            (None, None) => self.read_file(module, &folder.with_extension("rs"), false, &declared),
        }
    }

    fn data(
        &mut self,
        place: &Place,
        attributes: &[Attribute],
        generics: syn::Generics,
        fields: impl IntoIterator<Item = syn::Field>,
    ) -> Data {
        let lists = attributes.iter().filter(|attribute| attribute.path().is_ident("derive"));
        let paths =
            lists.filter_map(|list| list.parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated).ok());
        let derives: Vec<String> = paths.flatten().map(|path| last_segment(&path)).collect();
        let has_macros = derives.iter().any(|name| !std_names::is_known_derive(name))
            || attributes.iter().any(|attribute| !std_names::is_inert_attribute(&last_segment(attribute.path())));
        // The derive may have been imported under another name, but then `#[di]` still gives it away.
        let has_ours = |attributes: &[Attribute]| attributes.iter().any(|attribute| attribute.path().is_ident("di"));
        let mut is_injectable = derives.iter().any(|name| name == "Injectable") || has_ours(attributes);

        let mut present = Vec::new();
        for mut field in fields {
            let Some(Place { unknown_cfg, .. }) = self.enter(place, &mut field.attrs, None) else { continue };
            is_injectable |= has_ours(&field.attrs);
            let attribute = self.or_fault(place, FieldAttribute::parse(&field.attrs));
            let visibility = self.visibility(place, &field.vis);
            present.push(Field { ident: field.ident, ty: field.ty, visibility, attribute, unknown_cfg });
        }
        let service = is_injectable.then(|| self.or_fault(place, ServiceAttribute::parse(attributes)));
        Data { generics, fields: present, variants: None, is_unit: false, derives, service, has_macros }
    }

    fn or_fault<T: Default>(&mut self, place: &Place, parsed: syn::Result<T>) -> T {
        parsed
            .inspect_err(|error| self.unreadable(&error.to_string(), &place.file.origin(error.span())))
            .unwrap_or_default()
    }

    fn method(
        &mut self,
        place: &Place,
        mut attributes: Vec<Attribute>,
        signature: syn::Signature,
        visibility: Visibility,
    ) -> Option<Method> {
        let unknown_cfg = self.enter(place, &mut attributes, None)?.unknown_cfg;
        Some(Method { signature, offset: None, visibility, unknown_cfg })
    }

    fn add_impl(&mut self, place: &Place, block: syn::ItemImpl) {
        if block.modifiers.polarity.is_some() {
            return;
        }
        let (mut methods, mut types, mut constants) = (Vec::new(), Vec::new(), Vec::new());
        for member in block.items {
            match member {
                syn::ImplItem::Fn(it) => {
                    let visibility =
                        if block.trait_.is_some() { Visibility::Public } else { self.visibility(place, &it.vis) };
                    methods.extend(self.method(place, it.attrs, it.sig, visibility));
                }
                syn::ImplItem::Type(it) => types.push((it.ident.to_string(), it.ty)),
                syn::ImplItem::Const(it) => constants.push((it.ident.to_string(), it.ty)),
                _ => {}
            }
        }
        let unread = place.file.skeleton.methods_within(block.brace_token.span.join().byte_range());
        self.tree.impls.push(Impl {
            unread: unread.iter().map(|method| (method.clone(), OnceCell::new())).collect(),
            module: place.module,
            file: Rc::clone(&place.file),
            generics: block.generics,
            trait_path: block.trait_.map(|(path, _)| path),
            self_ty: *block.self_ty,
            methods,
            types,
            constants,
            unknown_cfg: place.unknown_cfg.clone(),
        });
    }

    fn add_macro(&mut self, place: &Place, item: syn::ItemMacro) {
        let name = last_segment(&item.mac.path);
        if name == "include_container" {
            let container =
                item.mac.parse_body::<syn::LitStr>().map_or(DEFAULT_CONTAINER.to_owned(), |name| name.value());
            return self.tree.includes.push((container, place.module));
        }
        let mut words = HashSet::new();
        gather_words(item.mac.tokens, &mut words);
        if let Some(defined) = item.ident {
            self.tree.macro_rules.entry(defined.to_string()).or_default().extend(words);
        } else {
            let (file, span) = (Rc::clone(&place.file), syn::spanned::Spanned::span(&item.mac.path));
            self.tree.macro_calls.push(MacroCall { name, words, module: place.module, file, span });
            self.module(place).has_macros = true;
        }
    }

    fn visibility(&self, place: &Place, written: &syn::Visibility) -> Visibility {
        self.tree.visibility(place.module, written)
    }

    fn module(&mut self, place: &Place) -> &mut Module {
        match &mut self.tree.items[place.module.position].kind {
            ItemKind::Module(module) => module,
            _ => unreachable!("a place is in a module"),
        }
    }
}

fn add_imports(module: &mut Module, prefix: &Import, tree: &syn::UseTree) {
    let extended = |ident: Option<&Ident>| {
        let more =
            ident.filter(|ident| *ident != "self" || prefix.path.is_empty()).map(|ident| ident.unraw().to_string());
        Import { path: prefix.path.iter().cloned().chain(more).collect(), ..*prefix }
    };
    let (import, rename) = match tree {
        syn::UseTree::Path(it) => return add_imports(module, &extended(Some(&it.ident)), &it.tree),
        syn::UseTree::Group(it) => return it.items.iter().for_each(|tree| add_imports(module, prefix, tree)),
        syn::UseTree::Glob(_) => return module.globs.push(extended(None)),
        syn::UseTree::Name(it) => (extended(Some(&it.ident)), None),
        syn::UseTree::Rename(it) => (extended(Some(&it.ident)), Some(it.rename.unraw().to_string())),
    };
    if let Some(name) = rename.or_else(|| import.path.last().cloned()).filter(|name| name != "_") {
        module.imports.entry(name).or_default().push(import);
    }
}

fn last_segment(path: &syn::Path) -> String {
    path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default()
}

fn gather_words(tokens: TokenStream, words: &mut HashSet<String>) {
    for token in tokens {
        match token {
            TokenTree::Ident(word) => words.extend([word.to_string()]),
            TokenTree::Group(group) => gather_words(group.stream(), words),
            _ => {}
        }
    }
}
