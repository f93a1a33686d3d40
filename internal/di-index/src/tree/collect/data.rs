//! Collects structs, enums and unions, with their derives and `#[di]` attributes.

use di_attrs::{FieldAttribute, ServiceAttribute};
use di_source::{CollectVec, PushAll};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Attribute, Token};

use super::{Collector, Cursor, has_attribute, has_macro_attribute, last_segment};
use crate::std_names;
use crate::tree::{Data, Field, ItemKind, Variant};

impl Collector<'_> {
    pub(super) fn add_struct(&mut self, cursor: &Cursor, item: syn::ItemStruct) {
        let is_unit = matches!(item.fields, syn::Fields::Unit);
        let data = Data { is_unit, ..self.data(cursor, &item.attrs, item.generics, item.fields) };
        self.declare(cursor, &item.ident, &item.vis, ItemKind::Data(Box::new(data)));
    }

    pub(super) fn add_enum(&mut self, cursor: &Cursor, item: syn::ItemEnum) {
        let mut variants = Vec::new();
        let mut fields = Vec::new();
        for mut variant in item.variants {
            if self.enter(cursor, &mut variant.attrs, None).is_some() {
                let has_fields = !matches!(variant.fields, syn::Fields::Unit);
                variants.push(Variant { name: variant.ident.unraw().to_string(), has_fields });
                fields.push_all(variant.fields);
            }
        }
        let data =
            Data { variants: Some(variants), service: None, ..self.data(cursor, &item.attrs, item.generics, fields) };
        self.declare(cursor, &item.ident, &item.vis, ItemKind::Data(Box::new(data)));
    }

    pub(super) fn add_union(&mut self, cursor: &Cursor, item: syn::ItemUnion) {
        let data = self.data(cursor, &item.attrs, item.generics, []);
        self.declare(cursor, &item.ident, &item.vis, ItemKind::Data(Box::new(data)));
    }

    fn data(
        &mut self,
        cursor: &Cursor,
        attributes: &[Attribute],
        generics: syn::Generics,
        written_fields: impl IntoIterator<Item = syn::Field>,
    ) -> Data {
        let derives = derives(attributes);
        let has_macros =
            derives.iter().any(|name| !std_names::is_known_derive(name)) || has_macro_attribute(attributes);
        // The derive may have been imported under another name, but then `#[di]` still gives it away.
        let mut is_injectable = derives.iter().any(|name| name == "Injectable") || has_attribute(attributes, "di");

        let mut fields = Vec::new();
        for mut field in written_fields {
            let Some(Cursor { unknown_cfg, .. }) = self.enter(cursor, &mut field.attrs, None) else { continue };
            is_injectable |= has_attribute(&field.attrs, "di");
            let attribute = self.or_report(cursor, FieldAttribute::parse(&field.attrs));
            let visibility = self.tree.visibility(cursor.module, &field.vis);
            fields.push(Field { ident: field.ident, ty: field.ty, visibility, attribute, unknown_cfg });
        }
        let service = is_injectable.then(|| self.or_report(cursor, ServiceAttribute::parse(attributes)));
        Data { generics, fields, variants: None, is_unit: false, derives, service, has_macros }
    }

    fn or_report<T: Default>(&mut self, cursor: &Cursor, parsed: syn::Result<T>) -> T {
        parsed.inspect_err(|error| self.report(&cursor.file, error)).unwrap_or_default()
    }
}

/// The last segment of each derive.
fn derives(attributes: &[Attribute]) -> Vec<String> {
    let lists = attributes.iter().filter(|attribute| attribute.path().is_ident("derive"));
    let paths =
        lists.filter_map(|list| list.parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated).ok());
    paths.flatten().map(|path| last_segment(&path)).collect_vec()
}
