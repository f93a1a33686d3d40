//! Applies `#[di(…)]` on a type to its definitions, wherever a file or the build script hasn't said otherwise.

use di_attrs::{ServiceAttribute, TagValue};
use di_index::{Index, ItemId, Ty};
use di_source::{CollectVec, Error};
use indexmap::IndexMap;
use syn::spanned::Spanned;

use crate::compiler::builder::ContainerBuilder;
use crate::compiler::reflect::Reflector;
use crate::model::definition::{Alias, Call, Decoration, Definition, Flags, IfAbsent, Kind, Provenance, Tag, Value};
use crate::model::text::{Id, Written};

/// A service whose type says `provides`.
struct Provider {
    service: Written<Id>,
    /// Whether its id is its type.
    is_main: bool,
}

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let Some(program) = container.program.clone() else { return Ok(()) };
    let (index, reflector) = (&program.index, Reflector::new(&container.registry, &program));
    let mut annotated = Vec::new();
    for (id, definition) in &container.registry.definitions {
        if definition.is_abstract || definition.provenance == Provenance::Inline {
            continue;
        }
        let Ok(class) = reflector.class(id) else { continue };
        let Some(found) = class.item().and_then(|item| index.injectable(item)) else { continue };
        let decorated = found.attribute.decorates.as_ref().map(|id| reflector.id_in_attribute(found.item, id));
        annotated.push((id.clone(), found, decorated, reflector.id_of_type(&class, None) == Some(id)));
    }

    let mut providers: IndexMap<Ty, Vec<Provider>> = IndexMap::new();
    for (id, found, decorated, is_main) in annotated {
        let definition = &mut container.registry.definitions[&id];
        apply(definition, index, found.item, found.attribute, decorated);
        for object in found.attribute.provides.iter().filter(|_| definition.decoration.is_none()) {
            let service = Written::new(&id, &index.origin_in(found.item, object.span()));
            providers.entry(index.scope_of(found.item).object(object)).or_default().push(Provider { service, is_main });
        }
    }

    for (provided, mut providers) in providers {
        // A type's own service comes before further definitions of the type.
        if providers.iter().any(|provider| provider.is_main) {
            providers.retain(|provider| provider.is_main);
        }
        // With several, nothing is bound, and autowiring lists them for whoever needs the trait.
        let id = Id::of_type(index.show(&provided), None);
        if let [Provider { service, .. }] = providers.as_slice()
            && !container.registry.has(&id)
        {
            container.registry.insert_alias(&id, Alias::new(&service.origin, service.clone()));
        }
    }
    Ok(())
}

fn apply(
    definition: &mut Definition,
    index: &Index,
    item: ItemId,
    attribute: &ServiceAttribute,
    decorated: Option<Written<Id>>,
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
                TagValue::Text(text) => Kind::Text(text.as_str().into()),
            };
            (key.to_string(), Value::new(kind, &index.origin_in(item, *span)))
        });
        Tag { name: written(&tag.name), attributes: attributes.collect_vec() }
    });
    definition.merge_tags(&tags.collect_vec());
}
