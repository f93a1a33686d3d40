//! Looks things up in the descriptions of a package. The first environment that has a thing wins.

use std::sync::Arc;

use di_description::{Alias, Bundle, Description, Parameter, Service, SettingsNode, SettingsShape, TagUsage};

use crate::syntax::is_type;

#[derive(Clone, Copy)]
pub struct Wiring<'a>(pub &'a [Arc<Description>]);

impl<'a> Wiring<'a> {
    pub fn services(self) -> impl Iterator<Item = &'a Service> {
        self.0.iter().flat_map(|it| &it.services)
    }

    pub fn aliases(self) -> impl Iterator<Item = &'a Alias> {
        self.0.iter().flat_map(|it| &it.aliases)
    }

    pub fn parameters(self) -> impl Iterator<Item = &'a Parameter> {
        self.0.iter().flat_map(|it| &it.parameters)
    }

    pub fn tags(self) -> impl Iterator<Item = &'a TagUsage> {
        self.0.iter().flat_map(|it| &it.tags)
    }

    pub fn bundles(self) -> impl Iterator<Item = &'a Bundle> {
        self.0.iter().flat_map(|it| &it.bundles)
    }

    /// The id under which the container has what a file calls so.
    pub fn stored(self, id: &'a str) -> &'a str {
        self.0.iter().filter(|_| is_type(id)).find_map(|it| it.spellings.get(id)).map_or(id, String::as_str)
    }

    pub fn alias(self, id: &str) -> Option<&'a Alias> {
        let id = Wiring(self.0).stored(id);
        self.aliases().find(|alias| alias.id == id)
    }

    /// The service that was defined under an id, even if a decorator has taken that.
    pub fn defined_as(self, id: &str) -> Option<&'a Service> {
        let id = Wiring(self.0).stored(id);
        self.services().find(|it| it.id == id || it.former_id.as_deref() == Some(id))
    }

    /// The service that a reference to an id gets, with the container that has it.
    pub fn behind(self, id: &str) -> Option<(&'a Description, &'a Service)> {
        let id = Wiring(self.0).stored(id);
        self.0.iter().find_map(|container| {
            let alias = container.aliases.iter().find(|alias| alias.id == id);
            let id = alias.and_then(|alias| alias.service.as_deref()).unwrap_or(id);
            Some((&**container, container.services.iter().find(|service| service.id == id)?))
        })
    }

    /// Each setting that `%setting(…)%` can name, with its path.
    pub fn settings(self) -> Vec<(String, &'a SettingsNode)> {
        let roots = self.0.iter().take(1).flat_map(|it| &it.settings).map(|it| (String::new(), &it.root));
        let (mut all, mut next) = (Vec::from_iter(roots), 0);
        while let Some((path, node)) = all.get(next).cloned() {
            let below = node.children.iter().filter(|_| node.shape == SettingsShape::Section);
            all.extend(below.map(|it| (format!("{path}.{}", it.key).trim_matches('.').to_owned(), it)));
            next += 1;
        }
        all.retain(|(path, node)| !path.is_empty() && !node.key.is_empty());
        all
    }
}
