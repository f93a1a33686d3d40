//! Parses structs, enums and unions, and applies the `cfg`s inside them and inside signatures.

use std::borrow::Cow;

use di_attrs::{FieldAttribute, ServiceAttribute};
use di_source::{CollectVec, PushAll};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, DeriveInput, Meta, Token};

use super::Index;
use super::scope::segments;
use crate::cfg::Gate;
use crate::ids::ItemId;
use crate::std_names;
use crate::syntax::plain::{self, Part};
use crate::syntax::{Excerpt, Tokens};
use crate::tree::{Data, Field, ItemKind, NewOption, Variant, Visibility};
use crate::ty::Ty;

/// A `cfg_attr` without any of these has no say in the wiring.
const WIRING_WORDS: [&str; 7] = ["di", "factory", "cfg", "Injectable", "Default", "Clone", "Deserialize"];

impl Index {
    /// The declaration of a struct, an enum or a union.
    pub(super) fn data(&self, ty: &Ty) -> Option<&Data> {
        self.data_of(ty.declaration()?)
    }

    pub(super) fn data_of(&self, id: ItemId) -> Option<&Data> {
        let ItemKind::Data(item) = &self.item(id).kind else { return None };
        let parse = || {
            let depends = item.text.any_word(&mut |word| matches!(word.as_bytes(), b"cfg" | b"cfg_attr"));
            if let Some(plain) = plain::structure(item.text.text()) {
                return (Some(self.read_data(id, &item.text, plain.tree, plain.parts)), depends);
            }
            let input = syn::parse_str(item.text.text()).inspect_err(|error| self.report(id, &item.text, error));
            (input.ok().map(|input| self.read_data(id, &item.text, input, Vec::new())), depends)
        };
        item.parsed.get(&self.world, &parse).as_ref()
    }

    fn read_data(&self, id: ItemId, text: &Excerpt, mut input: DeriveInput, plain_parts: Vec<Part>) -> Data {
        // Its own `cfg`s are in its gate already.
        input.attrs.retain(|attribute| !attribute.path().is_ident("cfg"));
        self.configure(id, text, &mut input.attrs);
        self.configure_generics(id, text, &mut input.generics);
        let (mut written_fields, mut variants, mut is_unit) = (Vec::new(), None, false);
        let is_exhaustive_struct = matches!(input.data, syn::Data::Struct(_))
            && !input.attrs.iter().any(|attribute| attribute.path().is_ident("non_exhaustive"));
        match input.data {
            syn::Data::Struct(data) => {
                is_unit = matches!(data.fields, syn::Fields::Unit);
                written_fields.push_all(data.fields);
            }
            syn::Data::Enum(data) => {
                let variants = variants.insert(Vec::new());
                for mut variant in data.variants {
                    if self.configure(id, text, &mut variant.attrs) {
                        let has_fields = !matches!(variant.fields, syn::Fields::Unit);
                        variants.push(Variant { name: variant.ident.unraw().to_string(), has_fields });
                        written_fields.push_all(variant.fields);
                    }
                }
            }
            _ => {}
        }

        let derives = derives(&input.attrs);
        let is_macro = |it: &Attribute| !std_names::is_inert_attribute(segments(it.path()).last().map_or("", |it| it));
        let has_macros = input.attrs.iter().any(is_macro)
            || derives.iter().filter_map(|path| path.last()).any(|name| !std_names::is_known_derive(name));
        // The derive may have been imported under another name, but then `#[di]` still gives it away.
        let mut is_injectable =
            has_di(&input.attrs) || derives.iter().any(|path| path.last().is_some_and(|it| it == "Injectable"));
        let mut fields = Vec::new();
        let mut plain_parts = plain_parts.into_iter();
        for mut field in written_fields {
            if self.configure(id, text, &mut field.attrs) {
                is_injectable |= has_di(&field.attrs);
                let attribute = FieldAttribute::parse(&field.attrs).inspect_err(|error| self.report(id, text, error));
                let visibility = self.visibility_in(self.item(id).parent, &field.vis);
                fields.push(Field {
                    new: new_option(&field.attrs),
                    plain: plain_parts.next(),
                    ident: field.ident,
                    ty: field.ty,
                    visibility,
                    attribute: attribute.unwrap_or_default(),
                });
            }
        }
        let service = (is_injectable && variants.is_none()).then(|| {
            ServiceAttribute::parse(&input.attrs).inspect_err(|error| self.report(id, text, error)).unwrap_or_default()
        });
        let new = new_option(&input.attrs);
        Data {
            generics: input.generics,
            fields,
            variants,
            is_unit,
            is_exhaustive_struct,
            new,
            derives,
            service,
            has_macros,
        }
    }

    pub(super) fn visibility_in(&self, module: ItemId, written: &syn::Visibility) -> Visibility {
        match written {
            syn::Visibility::Public(_) => Visibility::Public,
            syn::Visibility::Inherited => Visibility::Within(module),
            syn::Visibility::Restricted(it) => self.reader(module.krate).restricted(module, &segments(&it.path)),
        }
    }

    /// A signature without the parameters that a `cfg` turns off. `text` is what it was parsed from.
    pub(super) fn configured<'s>(
        &self,
        near: ItemId,
        text: &Excerpt,
        written: &'s syn::Signature,
    ) -> Cow<'s, syn::Signature> {
        let has_attributes = |input: &syn::FnArg| matches!(input, syn::FnArg::Typed(it) if !it.attrs.is_empty());
        if !written.inputs.iter().any(has_attributes) && written.generics.type_params().all(|it| it.attrs.is_empty()) {
            return Cow::Borrowed(written);
        }
        let mut signature = written.clone();
        self.configure_generics(near, text, &mut signature.generics);
        for mut input in std::mem::take(&mut signature.inputs) {
            let is_there = match &mut input {
                syn::FnArg::Typed(it) => self.configure(near, text, &mut it.attrs),
                syn::FnArg::Receiver(_) => true,
            };
            if is_there {
                signature.inputs.push(input);
            }
        }
        Cow::Owned(signature)
    }

    fn configure_generics(&self, near: ItemId, text: &Excerpt, generics: &mut syn::Generics) {
        for mut parameter in std::mem::take(&mut generics.params) {
            let attributes = match &mut parameter {
                syn::GenericParam::Lifetime(it) => &mut it.attrs,
                syn::GenericParam::Type(it) => &mut it.attrs,
                syn::GenericParam::Const(it) => &mut it.attrs,
            };
            if self.configure(near, text, attributes) {
                generics.params.push(parameter);
            }
        }
    }

    /// Expands each `cfg_attr` in place, and returns whether the `cfg`s hold.
    pub(super) fn configure(&self, near: ItemId, text: &Excerpt, attributes: &mut Vec<Attribute>) -> bool {
        let mut pending = std::mem::take(attributes);
        pending.reverse();
        while let Some(attribute) = pending.pop() {
            let Meta::List(list) = &attribute.meta else {
                attributes.push_all((!attribute.path().is_ident("doc")).then_some(attribute));
                continue;
            };
            if list.path.is_ident("cfg") {
                let gate = self.gate_of(near, text, list);
                self.presence(&gate, near);
                if !gate.holds_in(&self.world) {
                    return false;
                }
            } else if list.path.is_ident("cfg_attr") {
                let gate = self.gate_of(near, text, list);
                let written = list.tokens.to_string();
                if written.split(|c: char| !c.is_alphanumeric()).any(|word| WIRING_WORDS.contains(&word)) {
                    self.presence_of_unnamed(&gate, near, None);
                }
                let metas = list.parse_args_with(after_condition).ok().filter(|_| gate.holds_in(&self.world));
                pending.push_all(metas.into_iter().flatten().rev().map(|meta| Attribute { meta, ..attribute.clone() }));
            } else if !list.path.is_ident("doc") {
                attributes.push(attribute);
            }
        }
        true
    }

    /// The condition with which this list starts.
    fn gate_of(&self, near: ItemId, text: &Excerpt, list: &syn::MetaList) -> Gate {
        let written = text.part(list.span().byte_range());
        let Some(tokens) = Tokens::of(&written).and_then(|tokens| tokens.inside(1)) else { return Gate::default() };
        Gate::default().and(self.graph[near.krate].cfg.condition(&tokens, 0), &written)
    }
}

/// The attributes of a `cfg_attr`.
fn after_condition(input: ParseStream<'_>) -> syn::Result<Punctuated<Meta, Token![,]>> {
    while !input.peek(Token![,]) {
        input.parse::<proc_macro2::TokenTree>()?;
    }
    input.parse::<Token![,]>()?;
    Punctuated::parse_terminated(input)
}

fn has_di(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident("di"))
}

fn derives(attributes: &[Attribute]) -> Vec<Vec<String>> {
    let lists = attributes.iter().filter(|attribute| attribute.path().is_ident("derive"));
    let paths =
        lists.filter_map(|list| list.parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated).ok());
    paths.flatten().map(|path| segments(&path)).collect_vec()
}

fn new_option(attributes: &[Attribute]) -> Option<NewOption> {
    let list = attributes.iter().find(|attribute| attribute.path().is_ident("new"))?.meta.require_list().ok()?;
    let tokens = Tokens::of_text(&list.tokens.to_string())?;
    Some(NewOption { name: tokens.word(0).to_owned(), value: tokens.string(2) })
}
