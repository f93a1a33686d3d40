//! Gathers each bundle's settings from the service files and from the other bundles, and checks them.

use di_config::{Diagnostic, Error, Kind as Plain, Map, Origin, Processed, Value as Node};
use di_source::{CollectVec, PushAll};

use super::{Added, added};
use crate::compiler::builder::ContainerBuilder;
use crate::model::definition::{Kind, Value};
use crate::model::parameters::Resolver;
use crate::model::registry::Section;
use crate::model::text::Template;
use crate::model::{codes, load};

/// The bundles to which [`Bundle::prepend`](super::Bundle::prepend) can give settings.
pub struct OtherBundles {
    keys: Vec<&'static str>,
    given: Vec<Section>,
}

impl OtherBundles {
    /// Whether the application has the bundle with this key.
    pub fn has(&self, key: &str) -> bool {
        self.keys.contains(&key)
    }

    /// Gives settings, usually a [`Value::map`], to the bundle with this key. There must be one.
    #[track_caller]
    pub fn prepend(&mut self, key: &str, settings: impl Into<Value>) -> &mut Self {
        let origin = Origin::caller();
        self.given.push(Section { key: key.to_owned(), value: settings.into().placed(&origin).to_config(), origin });
        self
    }
}

impl std::fmt::Debug for OtherBundles {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("OtherBundles").field(&self.keys).finish()
    }
}

/// The settings of each bundle, in order.
pub fn process(container: &ContainerBuilder) -> Result<Vec<Processed>, Error> {
    let bundles = added(container);
    let keys = || bundles.iter().map(|added| added.krate.key).collect_vec();
    let mut prepended: Vec<Section> = Vec::new();
    // What a bundle prepends may depend on what another gave it, so this repeats until nothing changes.
    for _ in 0..=bundles.len() {
        let sections = || prepended.iter().chain(&container.registry.sections);
        let results = bundles.iter().map(|added| merge(added, sections(), container)).collect_vec();
        let mut others = OtherBundles { keys: keys(), given: Vec::new() };
        for (added, settings) in bundles.iter().zip(&results) {
            settings.iter().try_for_each(|settings| added.bundle.prepend(settings, &mut others))?;
        }
        if !others.given.iter().map(content).eq(prepended.iter().map(content)) {
            prepended = others.given;
            continue;
        }
        let unknown = sections().filter(|section| !others.has(&section.key));
        let mut faults: Vec<Diagnostic> = unknown.map(|section| unknown_key(section, &others.keys)).collect_vec();
        let processed = results.into_iter().filter_map(|result| result.map_err(|more| faults.push_all(more)).ok());
        let processed = processed.collect_vec();
        return if faults.is_empty() { Ok(processed) } else { Err(faults.into_iter().collect()) };
    }
    let fault = Diagnostic::error(codes::CYCLE, "the settings that the bundles prepend for each other never settle");
    let labelled = prepended.iter().fold(fault, |fault, section| fault.at(&section.origin, "prepended here"));
    Err(labelled.help("make one `prepend` independent of the settings that it gets from another").into())
}

fn content(section: &Section) -> (&str, &Node) {
    (&section.key, &section.value)
}

fn merge<'a>(
    added: &Added,
    sections: impl Iterator<Item = &'a Section>,
    container: &ContainerBuilder,
) -> Result<Processed, Error> {
    let mut resolver = container.registry.resolver();
    let own = sections.filter(|section| section.key == added.krate.key);
    let mut layers: Vec<Node> = own.map(|section| with_parameters(&section.value, &mut resolver)).collect_vec();
    if !resolver.faults.is_empty() {
        return Err(resolver.faults.into_iter().collect());
    }
    // So that a missing setting has a place even if no file has the key.
    if layers.is_empty() {
        layers.push(Node::new(Plain::Map(Map::default()), added.origin.clone()));
    }
    added.tree.process_with_placeholders(layers, |text| Template::from(text).is_for_run_time())
}

fn with_parameters(node: &Node, resolver: &mut Resolver<'_>) -> Node {
    let kind = match node.kind() {
        Plain::String(text) if text.contains('%') => {
            let mut value = Value::new(Kind::Text(text.as_str().into()), node.origin());
            resolver.resolve(&mut value);
            return value.to_config();
        }
        Plain::List(items) => Plain::List(items.iter().map(|item| with_parameters(item, resolver)).collect_vec()),
        Plain::Map(entries) => Plain::Map(entries.iter().fold(Map::default(), |mut map, entry| {
            map.insert(entry.key(), entry.origin().clone(), with_parameters(entry.value(), resolver));
            map
        })),
        Plain::Tagged(tag, inner) => Plain::Tagged(tag.clone(), Box::new(with_parameters(inner, resolver))),
        _ => return node.clone(),
    };
    Node::new(kind, node.origin().clone())
}

fn unknown_key(Section { key, origin, .. }: &Section, bundles: &[&str]) -> Diagnostic {
    let present = match bundles {
        [] => "the build script adds no bundle".to_owned(),
        _ => format!("the bundles are `{}`", bundles.join("`, `")),
    };
    let sections = load::SECTIONS.join("`, `");
    Diagnostic::error(codes::UNKNOWN_KEY, format!("a service file has no key `{key}`, and no bundle has it"))
        .at(origin, "unknown key")
        .note(present)
        .suggest(
            key,
            [load::SECTIONS, bundles].concat(),
            format!("move it under one of `{sections}`, or call `add_bundle` in the build script"),
        )
}
