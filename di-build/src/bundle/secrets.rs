//! Marks the secrets among the bundles' settings, before anything can be said about their lines.

use di_config::{Kind as Plain, Processed, Value as Node};
use di_source::{CollectVec, OriginExt, ValueExt};

use super::added;
use crate::compiler::builder::ContainerBuilder;
use crate::model::definition::Value;

/// For the settings as they are written, however faulty they or their files are.
pub fn mark_written(container: &mut ContainerBuilder) {
    let bundles = added(container).to_vec();
    let ContainerBuilder { registry, secrets, .. } = container;
    for bundle in bundles.iter().filter(|it| di_config::__private::has_secrets(&it.tree)) {
        secrets.are_expected = true;
        // A section that no bundle has may be this one's, misspelt.
        let may_be_own = |key: &str| key == bundle.krate.key || bundles.iter().all(|other| other.krate.key != key);
        let layers = registry.sections.iter().filter(|it| may_be_own(&it.key)).map(|it| it.value.clone()).collect_vec();
        di_config::__private::mark_secrets(&bundle.tree, layers.clone());
        for layer in layers {
            for secret in parts_where(layer, &|part| part.origin().holds_secret() || has_secret_keys(part)) {
                secrets.add(&secret, &registry.parameters);
            }
        }
    }
}

/// Nothing tells a faulty bundle's secrets from its other settings, so the parameters of all count as secrets.
pub fn mark_unsorted(container: &mut ContainerBuilder) {
    let bundles = added(container).to_vec();
    let ContainerBuilder { registry, secrets, .. } = container;
    for bundle in bundles.iter().filter(|it| di_config::__private::has_secrets(&it.tree)) {
        for section in registry.sections.iter().filter(|it| it.key == bundle.krate.key) {
            secrets.add_sources_of(&Value::from(&section.value), &registry.parameters);
        }
    }
}

/// For the merged settings, which also have the defaults and what other bundles have prepended.
pub fn mark_merged(settings: &Processed, container: &mut ContainerBuilder) {
    for secret in parts_where(settings.value().clone(), &Node::is_secret) {
        container.secrets.add(&secret, &container.registry.parameters);
    }
}

fn has_secret_keys(value: &Node) -> bool {
    matches!(value.kind(), Plain::Map(map) if map.iter().any(|entry| entry.origin().holds_secret()))
}

fn parts_where(mut whole: Node, test: &dyn Fn(&Node) -> bool) -> Vec<Value> {
    let mut parts = Vec::new();
    whole.walk(&mut |part| parts.extend(test(part).then(|| Value::from(&*part))));
    parts
}
