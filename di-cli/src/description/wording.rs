//! How the commands put parts of a description into words.

use di_description::{Chosen, Dependency, Description, Service};

use super::lookup;

/// The errors as a build shows them.
pub fn errors(container: &Description) -> String {
    lookup::errors(container).map(|error| format!("{}\n\n", error.rendered)).collect()
}

/// How a parameter gets its value, or why it doesn't.
pub fn chosen(chosen: Chosen) -> &'static str {
    match chosen {
        Chosen::Argument => "given",
        Chosen::Attribute => "from #[di]",
        Chosen::Bind => "from bind",
        Chosen::Inner => "the decorated service",
        Chosen::NamedAlias => "by an alias for the type and name",
        Chosen::TypeAlias => "by an alias for the type",
        Chosen::TypeId => "the type is its id",
        Chosen::OnlyCandidate => "the only service that fits",
        Chosen::TypeArgument => "it gave the type argument",
        Chosen::AllOfTrait => "all that implement the trait",
        Chosen::NoCandidate => "optional, and no service fits",
        Chosen::Default => "the field's default",
        Chosen::Missing => "no value",
        Chosen::Ambiguous => "several fit",
        Chosen::PrivateToBundle => "private to a bundle",
    }
}

/// Where a dependency is passed, and what is special about that: `$handlers, Lazy, tag app.handler`.
pub fn manner(dependency: &Dependency) -> String {
    let mut parts = vec![dependency.via.clone()];
    if dependency.inner {
        parts.push("decorated".to_owned());
    }
    if let Some(handle) = &dependency.handle {
        parts.push(handle.clone());
    }
    if let Some(tag) = &dependency.tag {
        parts.push(format!("tag {tag}"));
    }
    parts.join(", ")
}

/// A service's class, or nothing if that is unknown.
pub fn class(service: &Service) -> &str {
    service.class.as_deref().unwrap_or_default()
}

/// Why `build()` builds a service, if it does.
pub fn eagerness(service: &Service) -> Option<String> {
    service.eager.then(|| if service.run.is_some() { "worker" } else { "eager" }.to_owned())
}

/// What sets a service apart from a plain shared one, in a word or two each.
pub fn traits(service: &Service) -> Vec<String> {
    let flags = [
        (service.run.is_some(), "worker"),
        (service.eager && service.run.is_none(), "eager"),
        (service.lazy, "lazy"),
        (!service.shared, "not shared"),
        (service.split, "split"),
        (service.synthetic, "synthetic"),
        (service.is_abstract, "abstract"),
        (service.inline, "inline"),
        (service.is_settings, "settings"),
        (service.is_section, "section of the settings"),
        (service.select.is_some(), "chosen at run time"),
        (service.deprecated.is_some(), "deprecated"),
    ];
    let mut traits = Vec::new();
    for (is_set, words) in flags {
        if is_set {
            traits.push(words.to_owned());
        }
    }
    traits.extend(service.entries.iter().map(|entry| format!("entry {entry}")));
    for (key, name) in [("scope", &service.scope), ("decorates", &service.decorates), ("bundle", &service.bundle)] {
        if let Some(name) = name {
            traits.push(format!("{key} {name}"));
        }
    }
    traits
}
