//! Who uses whom, with the aliases in between left out.

use std::collections::{HashMap, HashSet, VecDeque};

use di_description::{Alias, Dependency, Description, Service};

pub struct Links<'a> {
    services: HashMap<&'a str, &'a Service>,
    users: HashMap<&'a str, Vec<(&'a Service, &'a Dependency)>>,
    aliases: HashMap<&'a str, Vec<&'a Alias>>,
}

impl<'a> Links<'a> {
    pub fn of(container: &'a Description) -> Self {
        let services = container.services.iter().map(|service| (service.id.as_str(), service)).collect();
        let mut links = Self { services, users: HashMap::new(), aliases: HashMap::new() };
        for user in &container.services {
            for (used, dependency) in links.dependencies(user) {
                links.users.entry(&used.id).or_default().push((user, dependency));
            }
        }
        for alias in &container.aliases {
            alias.service.iter().for_each(|id| links.aliases.entry(id).or_default().push(alias));
        }
        links
    }

    pub fn service(&self, id: &str) -> Option<&'a Service> {
        self.services.get(id).copied()
    }

    pub fn dependencies(&self, user: &'a Service) -> Vec<(&'a Service, &'a Dependency)> {
        user.dependencies.iter().filter_map(|it| Some((self.service(it.service.as_ref()?)?, it))).collect()
    }

    /// Removed users too.
    pub fn users(&self, service: &Service) -> &[(&'a Service, &'a Dependency)] {
        self.users.get(service.id.as_str()).map_or(&[], Vec::as_slice)
    }

    pub fn aliases(&self, service: &Service) -> &[&'a Alias] {
        self.aliases.get(service.id.as_str()).map_or(&[], Vec::as_slice)
    }

    /// Its own accessor and those of its aliases, as calls.
    pub fn accessors(&self, service: &Service) -> Vec<String> {
        let of_aliases = self.aliases(service).iter().filter_map(|alias| alias.accessor.as_ref());
        let mut all: Vec<String> = service.accessor.iter().chain(of_aliases).map(|name| format!("{name}()")).collect();
        all.dedup();
        all
    }

    /// Why the container keeps a service for its own sake, if it does.
    pub fn root_reason(&self, service: &Service) -> Option<String> {
        let accessors = Some(self.accessors(service).join(", ")).filter(|all| !all.is_empty());
        let in_slices = service.tags.iter().filter(|tag| tag.name == "container.slice");
        let slices: Vec<&str> = in_slices.filter_map(|tag| tag.attributes.get("slice")).map(String::as_str).collect();
        let reasons = [
            accessors.map(|all| format!("public as {all}")),
            super::wording::eagerness(service),
            service.is_settings.then(|| "settings".to_owned()),
            (!slices.is_empty()).then(|| format!("in the slice {}", slices.join(" and "))),
        ];
        let reasons: Vec<String> = reasons.into_iter().flatten().collect();
        (!reasons.is_empty() && service.removed.is_none()).then(|| reasons.join(", "))
    }

    /// The service with the decorators around it and what it decorates, the outermost first.
    pub fn decoration(&self, service: &'a Service) -> Vec<&'a Service> {
        let wrapping = |links: &[(&'a Service, &'a Dependency)]| {
            links.iter().filter(|(_, link)| link.inner).map(|(other, _)| *other).take(1).collect()
        };
        let outer = reach([service], |it| wrapping(self.users(it)));
        let inner = reach([service], |it| wrapping(&self.dependencies(it)));
        outer.into_iter().rev().chain(inner.into_iter().skip(1)).map(|(service, _)| service).collect()
    }
}

/// The services that can be reached from these by `next`, the nearest first, each with its distance.
pub fn reach<'a>(
    starts: impl IntoIterator<Item = &'a Service>,
    mut next: impl FnMut(&'a Service) -> Vec<&'a Service>,
) -> Vec<(&'a Service, usize)> {
    let mut pending: VecDeque<_> = starts.into_iter().map(|service| (service, 0)).collect();
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    while let Some((service, distance)) = pending.pop_front() {
        if seen.insert(&service.id) {
            found.push((service, distance));
            pending.extend(next(service).into_iter().map(|other| (other, distance + 1)));
        }
    }
    found
}
