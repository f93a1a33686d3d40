//! The settings services, with the keys that the index sees in their types.

use di_description::{Json, SettingsNode, SettingsOption, SettingsService, SettingsShape, SettingsText, TextPart};
use di_index::{SettingField, SettingOptions, SettingVariant, Ty};
use di_source::{CollectVec, MASK, PushAll};
use quote::ToTokens;

use super::arguments::short_type;
use super::{Subject, place, variables};
use crate::compiler::reflect::Reflector;
use crate::model::definition::{Kind, Value};
use crate::model::text::{Piece, Template};

/// A generic type may hold an ever larger one.
const MAX_DEPTH: usize = 16;

pub fn all(subject: &Subject<'_>) -> Vec<SettingsService> {
    let registry = subject.history.last();
    let Some(reflector) = subject.reflector(registry) else { return Vec::new() };
    let mut described = Vec::new();
    for &id in reflector.settings_services() {
        // A faulty class is among the diagnostics.
        let (Some(sources), Ok(class)) = (&registry.definitions[id].settings, reflector.class(id)) else { continue };
        let files = |wanted| {
            sources.files.iter().filter(|(_, it)| *it == wanted).map(|(it, _)| text(it, subject)).collect_vec()
        };
        described.push(SettingsService {
            id: id.to_string(),
            files: files(false),
            optional_files: files(true),
            env_prefix: sources.env_prefix.as_ref().map(|prefix| text(prefix, subject)),
            root: Nodes { reflector: &reflector, open: Vec::new() }.of_type(&class, false),
        });
    }
    described
}

fn text(value: &Value, subject: &Subject<'_>) -> SettingsText {
    let target = variables::Target { via: "settings".to_owned(), ty: None, type_in_option: None };
    let template =
        value.template().cloned().unwrap_or_else(|| Template::verbatim(&value.literal().unwrap_or_default()));
    let parts = template.pieces().iter().map(|piece| {
        let alone = Value::new(Kind::Text(Template::joining(vec![piece.clone()])), &value.origin);
        let uses = variables::uses(&alone, &target, subject.history.last(), &subject.secrets);
        let text = if let Piece::Text(text) = piece { Some(text.clone()) } else { None };
        TextPart { text, variable: uses.into_iter().next() }
    });
    SettingsText { written: template.to_string(), parts: parts.collect_vec() }
}

struct Nodes<'a, 'r> {
    reflector: &'a Reflector<'r>,
    /// The types around the one being described.
    open: Vec<Ty>,
}

impl Nodes<'_, '_> {
    fn of_type(&mut self, ty: &Ty, is_secret: bool) -> SettingsNode {
        let is_secret = is_secret || ty.is(Ty::SECRET);
        let (name, arguments) = (self.reflector.index.short_name(ty), ty.arguments());
        let mut node = match (name.as_str(), arguments) {
            _ if ty.declaration().is_some() => self.of_declared(ty, is_secret),
            ("Option", [inner]) => SettingsNode { optional: true, ..self.of_type(inner, is_secret) },
            ("Box" | "Arc" | "Secret" | "Dynamic", [inner]) => self.of_type(inner, is_secret),
            ("Vec" | "VecDeque" | "BTreeSet" | "HashSet", [item, ..]) => {
                blank(SettingsShape::List, vec![self.of_type(item, is_secret)])
            }
            ("BTreeMap" | "HashMap", [_, item, ..]) => blank(SettingsShape::Map, vec![self.of_type(item, is_secret)]),
            _ => SettingsNode {
                standard: self.reflector.is_config(ty).then_some(name),
                ..blank(SettingsShape::Value, Vec::new())
            },
        };
        node.options.push_all(ty.is(Ty::SECRET).then(|| SettingsOption {
            name: "secret".to_owned(),
            value: Json::Null,
            written: None,
        }));
        SettingsNode { ty: short_type(&self.reflector.index.show(ty)), ..node }
    }

    fn of_declared(&mut self, ty: &Ty, is_secret: bool) -> SettingsNode {
        let is_new = !self.open.contains(ty) && self.open.len() < MAX_DEPTH;
        let Some(own) = self.reflector.settings_type(ty).filter(|it| it.is_config && is_new) else {
            return blank(SettingsShape::Value, Vec::new());
        };
        self.open.push(ty.clone());
        let node = match &own.variants {
            Some(variants) => {
                blank(SettingsShape::Choice, variants.iter().map(|it| self.of_variant(it, is_secret)).collect_vec())
            }
            None => self.of_fields(&own.fields, is_secret),
        };
        self.open.pop();
        with_options(node, &own.options, is_secret)
    }

    fn of_variant(&mut self, variant: &SettingVariant, is_secret: bool) -> SettingsNode {
        let node = match variant.fields.as_slice() {
            [] => blank(SettingsShape::Name, Vec::new()),
            fields => self.of_fields(fields, is_secret),
        };
        SettingsNode {
            key: variant.key.clone(),
            origin: place(&variant.origin),
            ..with_options(node, &variant.options, is_secret)
        }
    }

    fn of_fields(&mut self, fields: &[SettingField], is_secret: bool) -> SettingsNode {
        let mut children = Vec::new();
        for field in fields {
            let is_secret = is_secret || field.options.has("secret");
            let node = self.of_type(&field.ty, is_secret);
            let node = with_options(node, &field.options, is_secret || self.reflector.has_secret(&field.ty));
            children.push(SettingsNode { key: field.key.clone(), origin: place(&field.origin), ..node });
        }
        match children.as_slice() {
            [newtype] if newtype.key.is_empty() => children.remove(0),
            _ => blank(SettingsShape::Section, children),
        }
    }
}

fn blank(shape: SettingsShape, children: Vec<SettingsNode>) -> SettingsNode {
    SettingsNode {
        key: String::new(),
        ty: String::new(),
        shape,
        standard: None,
        optional: false,
        doc: None,
        options: Vec::new(),
        children,
        origin: None,
    }
}

fn with_options(mut node: SettingsNode, options: &SettingOptions, is_secret: bool) -> SettingsNode {
    node.doc = options.doc.clone().or(node.doc);
    for (name, value, origin) in &options.all {
        let written = || {
            let whole = origin.text().and_then(|text| Some(text.split_once('=')?.1.trim().to_owned()));
            value.as_ref().map(|value| whole.unwrap_or_else(|| value.to_token_stream().to_string()))
        };
        node.options.push(match name.as_str() {
            "default" if is_secret && value.is_some() => {
                SettingsOption { name: name.clone(), value: Json::Null, written: Some(MASK.to_owned()) }
            }
            _ => SettingsOption {
                name: name.clone(),
                value: value.as_ref().and_then(literal).unwrap_or_default(),
                written: written(),
            },
        });
    }
    node
}

fn literal(expression: &syn::Expr) -> Option<Json> {
    use syn::{Expr, ExprLit, Lit};
    match expression {
        Expr::Array(array) => array.elems.iter().map(literal).collect(),
        Expr::Unary(it) if matches!(it.op, syn::UnOp::Neg(_)) => {
            let number = literal(&it.expr)?;
            number.as_i64().map(|whole| Json::from(-whole)).or_else(|| Some(Json::from(-number.as_f64()?)))
        }
        Expr::Lit(ExprLit { lit, .. }) => match lit {
            Lit::Str(text) => Some(text.value().into()),
            Lit::Char(letter) => Some(letter.value().to_string().into()),
            Lit::Bool(flag) => Some(flag.value.into()),
            Lit::Int(number) => number.base10_parse::<u64>().ok().map(Json::from),
            Lit::Float(number) => number.base10_parse::<f64>().ok().map(Json::from),
            _ => None,
        },
        _ => None,
    }
}
