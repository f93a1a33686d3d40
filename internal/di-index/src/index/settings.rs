//! A type as settings see it: its keys, and what `#[config(…)]` or `#[serde(…)]` says of each.

use di_source::{CollectVec, KeyMap, Origin, PushAll};
use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, DeriveInput, Expr, ExprLit, Lit, Meta, Token};

use super::Index;
use super::impls::Search;
use super::scope::segments;
use crate::ids::ItemId;
use crate::std_names;
use crate::syntax::Excerpt;
use crate::tree::{ItemKind, Visibility};
use crate::ty::Ty;

/// A struct or an enum.
pub struct SettingsType {
    /// Whether it derives `Config`. Otherwise its options are those of serde.
    pub is_config: bool,
    /// Whether another derive or an attribute may give it any impl.
    pub has_macros: bool,
    pub options: SettingOptions,
    /// Those of a struct.
    pub fields: Vec<SettingField>,
    /// `None` for a struct.
    pub variants: Option<Vec<SettingVariant>>,
    by_key: KeyMap<String, usize>,
}

impl SettingsType {
    /// The position of the field with this key.
    pub fn position_of(&self, key: &str) -> Option<usize> {
        self.by_key.get(key).copied().filter(|_| !key.is_empty())
    }
}

pub struct SettingField {
    /// Empty if it has no name.
    pub key: String,
    pub member: syn::Member,
    pub ty: Ty,
    pub origin: Origin,
    pub options: SettingOptions,
    visibility: Visibility,
}

pub struct SettingVariant {
    pub key: String,
    pub name: Ident,
    pub origin: Origin,
    pub options: SettingOptions,
    pub fields: Vec<SettingField>,
}

#[derive(Default)]
pub struct SettingOptions {
    pub doc: Option<String>,
    /// Each with what follows its `=`, and its place.
    pub all: Vec<(String, Option<Expr>, Origin)>,
}

impl SettingOptions {
    pub fn has(&self, name: &str) -> bool {
        self.all.iter().any(|(known, ..)| known == name)
    }

    /// The option's value and place, if that is text.
    pub fn text(&self, name: &str) -> Option<(String, &Origin)> {
        let (_, value, origin) = self.all.iter().find(|(known, ..)| known == name)?;
        Some((text_of(value.as_ref()?)?, origin))
    }
}

impl SettingsType {
    /// The one field of a struct like `Port(u16)`.
    pub fn newtype(&self) -> Option<&SettingField> {
        if let [only] = &self.fields[..] { Some(only).filter(|it| it.key.is_empty()) } else { None }
    }
}

/// Reads the parts of one type.
struct Reader<'a> {
    index: &'a Index,
    id: ItemId,
    ty: &'a Ty,
    text: &'a Excerpt,
    /// `config` or `serde`
    attribute: &'static str,
}

impl Index {
    /// `None` for anything but a struct or an enum that the index sees.
    pub fn settings_type(&self, ty: &Ty) -> Option<SettingsType> {
        let (id, data) = ty.declaration().filter(|_| ty.as_object().is_none()).zip(self.data(ty))?;
        let ItemKind::Data(item) = &self.item(id).kind else { return None };
        let mut input: DeriveInput = syn::parse_str(item.text.text()).ok()?;
        input.attrs.retain(|attribute| !attribute.path().is_ident("cfg"));
        let is_config = data.derive_names().any(|name| name == "Config");
        let attribute = if is_config { "config" } else { "serde" };
        let reader = Reader { index: self, id, ty, text: &item.text, attribute };
        let options = reader.options(&mut input.attrs).unwrap_or_default();
        let is_macro = |name: &str| name != "config" && !std_names::is_inert_attribute(name);
        let has_macros = data.derive_names().any(|name| name != "Config" && !std_names::is_known_derive(name))
            || input.attrs.iter().any(|it| segments(it.path()).last().is_some_and(|name| is_macro(name)));
        let (fields, variants) = match input.data {
            syn::Data::Struct(data) => (reader.fields(data.fields), None),
            syn::Data::Enum(data) => {
                (Vec::new(), Some(data.variants.into_iter().filter_map(|it| reader.variant(it)).collect_vec()))
            }
            syn::Data::Union(_) => return None,
        };
        let by_key = fields.iter().enumerate().rev().map(|(position, field)| (field.key.clone(), position)).collect();
        Some(SettingsType { is_config, has_macros, options, fields, variants, by_key })
    }

    pub fn derives_deserialize(&self, ty: &Ty) -> bool {
        self.data(ty).is_some_and(|data| data.derive_names().any(|name| name == "Deserialize"))
    }

    pub fn can_read(&self, field: &SettingField, from: ItemId) -> bool {
        self.is_visible(field.visibility, from)
    }

    /// Whether an impl, or a derive or a macro that is seen to name it, gives `ty` the trait at this path.
    pub fn seems_to_implement(&self, ty: &Ty, path: &str) -> bool {
        let (wanted, name) = (Ty::foreign(path, Vec::new()), path.rsplit("::").next().unwrap_or(path));
        let impls = self.impls_for(ty, Some(&wanted), Search::Far);
        self.data(ty).is_some_and(|data| data.derive_names().any(|derive| derive == name))
            || impls.iter().any(|found| found.implemented.as_ref().is_some_and(|it| self.short_name(it) == name))
            || self.macro_may_implement(ty, &wanted)
    }
}

impl Reader<'_> {
    /// `None` if a `cfg` turns their owner off.
    fn options(&self, attributes: &mut Vec<Attribute>) -> Option<SettingOptions> {
        let mut options = SettingOptions { doc: doc(attributes), all: Vec::new() };
        if !self.index.configure(self.id, self.text, attributes) {
            return None;
        }
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident(self.attribute)) {
            // The derive reports what doesn't parse.
            for option in attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).unwrap_or_default()
            {
                let (name, origin) = (segments(option.path()).concat(), self.text.origin_of(option.span()));
                let value = if let Meta::NameValue(pair) = option { Some(pair.value) } else { None };
                options.all.push((name, value, origin));
            }
        }
        Some(options)
    }

    fn fields(&self, written: syn::Fields) -> Vec<SettingField> {
        let (index, mut fields) = (self.index, Vec::new());
        for mut field in written {
            let Some(options) = self.options(&mut field.attrs) else { continue };
            let name = field.ident.as_ref().map(|ident| ident.unraw().to_string()).unwrap_or_default();
            let whole = field.ident.as_ref().and_then(|ident| ident.span().join(field.ty.span()));
            fields.push(SettingField {
                key: options.text("rename").map_or(name, |(key, _)| key),
                member: field.ident.map_or_else(|| fields.len().into(), syn::Member::Named),
                ty: index.scope_inside(self.id, self.ty).ty(&field.ty),
                origin: self.text.origin_of(whole.unwrap_or_else(|| field.ty.span())),
                visibility: index.visibility_in(index.item(self.id).parent, &field.vis),
                options,
            });
        }
        fields
    }

    fn variant(&self, mut variant: syn::Variant) -> Option<SettingVariant> {
        let options = self.options(&mut variant.attrs)?;
        let key = options.text("rename").map(|(key, _)| key);
        Some(SettingVariant {
            key: key.unwrap_or_else(|| di_attrs::variant_key(&variant.ident.unraw().to_string())),
            origin: self.text.origin_of(variant.ident.span()),
            name: variant.ident,
            fields: self.fields(variant.fields),
            options,
        })
    }
}

fn doc(attributes: &[Attribute]) -> Option<String> {
    let mut lines = Vec::new();
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("doc")) {
        let text = attribute.meta.require_name_value().ok().and_then(|pair| text_of(&pair.value));
        lines.push_all(text.map(|line| line.trim().to_owned()));
    }
    Some(lines.join("\n")).filter(|doc| !doc.is_empty())
}

fn text_of(value: &Expr) -> Option<String> {
    if let Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) = value { Some(text.value()) } else { None }
}
