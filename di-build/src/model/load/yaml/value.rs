//! The service format in YAML: arguments and parameters.

use di_source::{CollectVec, Kind as Plain, Origin, Value as Node};

use super::service::KEYS;
use super::shape::{flag, only_keys, optional_text, text, texts, wrong_shape};
use crate::model::definition::{Collection, IfAbsent, Kind, TagQuery, Value, unknown_tag};
use crate::model::load::{Loader, Read, forms, plain};
use crate::model::text::Written;

impl Loader<'_> {
    pub(super) fn value(&mut self, node: &Node) -> Value {
        let kind = match node.kind() {
            Plain::String(text) => Ok(text_kind(text, node.origin())),
            Plain::List(items) => Ok(Kind::List(items.iter().map(|item| self.value(item)).collect_vec())),
            Plain::Map(_) => self.named_values(node, "a value").map(Kind::map),
            Plain::Tagged(tag, content) => self.tagged(tag, content, node.origin()),
            _ => return plain(node),
        };
        let kind = kind.unwrap_or_else(|fault| Kind::Invalid(self.diagnostics.error(fault).into()));
        let origin = match (&kind, node.kind()) {
            (Kind::Constant(_), Plain::Tagged(_, path)) => path.origin(),
            _ => node.origin(),
        };
        Value::new(kind, origin)
    }

    fn tagged(&mut self, tag: &str, content: &Node, origin: &Origin) -> Read<Kind> {
        let name = &format!("`!{tag}`");
        Ok(match tag {
            "tagged" | "tagged_iterator" => Kind::Tagged(Box::new(tag_query(content, name)?)),
            "tagged_locator" => Kind::Tagged(Box::new(tag_query(content, name)?.for_locator())),
            "iterator" | "service_locator" => Collection::of(self.value(content).kind, tag == "service_locator")
                .map(Kind::Collection)
                .ok_or_else(|| wrong_shape(content, name, "a list or a map"))?,
            // Base64 may look like a number.
            "binary" => forms::binary(content.as_str().or(content.origin().text()).unwrap_or_default(), origin)?,
            "closure" => Kind::Deferred(forms::closure(origin)),
            "service_closure" => Kind::Closure(Box::new(self.value(content))),
            "service" => {
                let definition = self.definition(content, origin, name, KEYS);
                self.add_inline(definition).kind
            }
            "abstract" => Kind::Abstract(content.as_str().unwrap_or_default().to_owned()),
            "assisted" if matches!(content.kind(), Plain::Null) || content.as_str() == Some("") => Kind::Assisted,
            "assisted" => return Err(wrong_shape(content, name, "empty, since the caller gives the value")),
            "const" => Kind::Constant(text(content, name)?.text),
            _ if tag.starts_with("php/") => Kind::Deferred(forms::php_form(
                origin,
                name,
                "name a Rust constant or variant with `!const crate::path::NAME`",
            )),
            _ => return Err(unknown_tag(tag, origin)),
        })
    }
}

fn text_kind(text: &str, origin: &Origin) -> Kind {
    let Some(rest) = text.strip_prefix('@') else { return Kind::Text(text.into()) };
    match rest.split_at_checked(1) {
        Some(("@", _)) => Kind::Text(rest.into()),
        Some(("=", code)) => Kind::Expression { code: code.to_owned(), holes: None },
        Some((">", service)) => Kind::Closure(Box::new(Value::new(reference(service), origin))),
        _ => reference(rest),
    }
}

fn reference(text: &str) -> Kind {
    match text.split_at_checked(1) {
        Some(("?", id)) => Kind::Reference(id.into(), IfAbsent::Skip),
        Some(("!", id)) => Kind::Reference(id.into(), IfAbsent::SkipUnbuilt),
        _ => Kind::Reference(text.into(), IfAbsent::Fail),
    }
}

fn tag_query(node: &Node, name: &str) -> Read<TagQuery> {
    let Plain::Map(map) = node.kind() else { return Ok(TagQuery::new(text(node, name)?.text, None)) };
    let methods = ["default_index_method", "default_priority_method"];
    only_keys(node, name, &[["tag", "index_by", "exclude", "exclude_self"].as_slice(), &methods].concat())?;
    let tag =
        text(node.get("tag").ok_or_else(|| wrong_shape(node, name, "a tag's name, or a map with `tag`"))?, "`tag`")?;
    let index_by = node.get("index_by").map(|key| optional_text(key, "`index_by`")).transpose()?.flatten();
    let exclude = node.get("exclude").map(|ids| texts(ids, "`exclude`")).transpose()?.unwrap_or_default();
    Ok(TagQuery {
        exclude: exclude.into_iter().map(|id: Written| id.text.into()).collect_vec(),
        exclude_self: node.get("exclude_self").map(|it| flag(it, "`exclude_self`")).transpose()?.flatten()
            != Some(false),
        php_form: methods.into_iter().find_map(|key| Some(forms::default_method(key, map.get(key)?.origin()))),
        ..TagQuery::new(tag.text, index_by.map(|key| key.text))
    })
}
