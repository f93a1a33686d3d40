//! Applies `#[di(…)]` on a type to its definitions, wherever a file or the build script hasn't said otherwise.

use di_attrs::{ServiceAttribute, TagValue};
use di_index::{Index, ItemId};
use indexmap::IndexMap;
use syn::spanned::Spanned;

use crate::ContainerBuilder;
use crate::compiler::reflect::{self, Reflector};
use crate::model::definition::{
    Alias, Call, Decoration, Definition, Flags, IfAbsent, Kind, Source, Tag, Value, Written,
};

pub fn run(container: &mut ContainerBuilder) {
    let Some(index) = container.index.clone() else { return };
    let reflector = Reflector::new(container, &index);
    let concrete = container
        .definitions
        .iter()
        .filter(|(_, definition)| !definition.is_abstract && definition.source != Source::Inline);
    let classes: Vec<_> = concrete.filter_map(|(id, _)| Some((id.clone(), reflector.class(id).ok()?))).collect();

    let mut providers: IndexMap<String, Vec<(Written, bool)>> = IndexMap::new();
    for (id, class) in classes {
        let Some(found) = class.item().and_then(|item| index.injectable(item)) else { continue };
        let decorated = found
            .attribute
            .decorates
            .as_ref()
            .map(|target| reflect::id_in_attribute(container, &index, found.item, target));
        let is_main = container.find_id(&index.show(&class)) == Some(&id);
        let definition = &mut container.definitions[&id];
        apply(definition, &index, found.item, found.attribute, decorated);
        for object in found.attribute.provides.iter().filter(|_| definition.decoration.is_none()) {
            let provided = index.show(&index.scope_of(found.item).object(object));
            providers
                .entry(provided)
                .or_default()
                .push((Written::new(&id, &index.origin_in(found.item, object.span())), is_main));
        }
    }

    for (provided, mut services) in providers {
        // A type's own service comes before further definitions of the type.
        if services.iter().any(|(_, is_main)| *is_main) {
            services.retain(|(_, is_main)| *is_main);
        }
        // With several, nothing is bound, and autowiring lists them for whoever needs the trait.
        if let [(service, _)] = services.as_slice()
            && !container.has(&provided)
        {
            container.insert_alias(&provided, Alias::new(&service.origin, service.clone()));
        }
    }
}

fn apply(
    definition: &mut Definition,
    index: &Index,
    item: ItemId,
    attribute: &ServiceAttribute,
    decorated: Option<Written>,
) {
    let written = |text: &syn::LitStr| Written::new(text.value(), &index.origin_in(item, text.span()));
    let flags =
        Flags { public: attribute.public, shared: attribute.shared, eager: attribute.eager, ..Flags::default() };
    definition.flags = definition.flags.or(flags);
    definition.scope = definition.scope.take().or_else(|| attribute.scope.as_ref().map(written));
    if definition.is_synthetic {
        return;
    }
    definition.start = definition.start.take().or_else(|| attribute.start.as_ref().map(written).map(Call::new));
    definition.shutdown =
        definition.shutdown.take().or_else(|| attribute.shutdown.as_ref().map(written).map(Call::new));

    let priority =
        attribute.decoration_priority.as_ref().and_then(|priority| priority.base10_parse().ok()).unwrap_or(0);
    let decoration =
        decorated.map(|target| Decoration { target, inner_name: None, priority, if_absent: IfAbsent::Fail });
    definition.decoration = definition.decoration.take().or(decoration);

    let tags = attribute.tags.iter().map(|tag| {
        let attributes = tag.attributes.iter().map(|(key, value, span)| {
            let kind = match value {
                TagValue::Bool(flag) => Kind::Bool(*flag),
                TagValue::Int(number) => Kind::Int(*number),
                TagValue::Float(number) => Kind::Float(*number),
                TagValue::Text(text) => Kind::Text(text.clone()),
            };
            (key.to_string(), Value::new(kind, &index.origin_in(item, *span)))
        });
        Tag { name: written(&tag.name), attributes: attributes.collect() }
    });
    definition.merge_tags(&tags.collect::<Vec<_>>());
}
