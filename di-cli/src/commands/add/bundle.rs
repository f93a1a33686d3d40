//! Finds the type that implements `Bundle` in a package's source.

use std::fs;

use syn::visit::Visit;
use syn::{Expr, ExprLit, Fields, ImplItem, ItemImpl, ItemStruct, Lit, Type};
use walkdir::WalkDir;

use crate::output::{Outcome, refusal};
use crate::project::Package;

pub struct Bundle {
    /// As the build script knows the crate.
    library: String,
    /// Of the type.
    pub name: String,
    /// `None` unless it is a literal.
    pub key: Option<String>,
    /// Whether its name alone makes one.
    pub is_unit: bool,
}

#[derive(Default)]
struct Found {
    /// Each type's name and key.
    bundles: Vec<(String, Option<String>)>,
    unit_structs: Vec<String>,
}

impl Bundle {
    pub fn of(package: &Package, renamed: Option<&str>) -> Outcome<Self> {
        let mut found = Found::default();
        let folder = package.crate_root().and_then(|root| root.parent()).unwrap_or(package.folder());
        for entry in WalkDir::new(folder).sort_by_file_name().into_iter().flatten() {
            let is_rust = entry.path().extension().is_some_and(|extension| extension == "rs");
            let text = is_rust.then(|| fs::read_to_string(entry.path()).ok()).flatten();
            text.and_then(|text| syn::parse_file(&text).ok()).inspect(|file| found.visit_file(file));
        }
        let library = renamed.map(|name| name.replace('-', "_")).or_else(|| package.library_name());
        match (library, found.bundles.as_slice()) {
            (Some(library), [(name, key)]) => {
                Ok(Self { library, name: name.clone(), key: key.clone(), is_unit: found.unit_structs.contains(name) })
            }
            (None, _) | (_, []) => Err(refusal(
                format!("`{}` is no bundle: nothing in its library implements `di_build::Bundle`", package.name),
                "add an ordinary dependency with `cargo add`",
            )),
            (_, several) => {
                let names: Vec<&str> = several.iter().map(|(name, _)| name.as_str()).collect();
                let advice = "add it to `[dependencies]` and `[build-dependencies]`, and pass the one that you want to `add_bundle`";
                Err(refusal(format!("`{}` has several bundles: `{}`", package.name, names.join("`, `")), advice))
            }
        }
    }

    /// What `add_bundle` is given. A bundle with fields has a gap, which its own manual fills.
    pub fn expression(&self) -> String {
        format!("{}::{}{}", self.library, self.name, if self.is_unit { "" } else { " { … }" })
    }
}

impl Visit<'_> for Found {
    fn visit_item_struct(&mut self, item: &ItemStruct) {
        if matches!(item.fields, Fields::Unit) {
            self.unit_structs.push(item.ident.to_string());
        }
    }

    fn visit_item_impl(&mut self, item: &ItemImpl) {
        let is_bundle =
            item.trait_.as_ref().and_then(|(path, _)| path.segments.last()).is_some_and(|it| it.ident == "Bundle");
        let key = item.items.iter().find_map(|member| match member {
            ImplItem::Const(constant) if constant.ident == "KEY" => Some(&constant.expr),
            _ => None,
        });
        if let (true, Some(key), Type::Path(ty)) = (is_bundle, key, &*item.self_ty) {
            let key = if let Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) = key { Some(text.value()) } else { None };
            self.bundles.extend(ty.path.segments.last().map(|last| (last.ident.to_string(), key)));
        }
    }

    /// A bundle inside a function, such as a test's, can't be named.
    fn visit_block(&mut self, _: &syn::Block) {}
}
