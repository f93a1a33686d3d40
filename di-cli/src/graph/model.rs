//! What every format draws: services as nodes, and an edge from each to what it takes.

use std::collections::{HashMap, HashSet};

use di_description::{Dependency, Description, Service};

use crate::description::{Links, reach};
use crate::output::one_line;

pub struct Graph<'a> {
    pub nodes: Vec<Node<'a>>,
    pub edges: Vec<Edge>,
    /// The node that the graph is drawn around.
    pub focus: Option<usize>,
}

pub struct Node<'a> {
    pub service: &'a Service,
    /// Whether it has an accessor, also through an alias.
    pub is_public: bool,
}

pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub kind: Kind,
    /// The tag, the handle or the case. A plain edge has none.
    pub label: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Plain,
    Decorates,
    Tagged,
    Handle,
    Case,
}

impl<'a> Graph<'a> {
    pub fn whole(container: &'a Description, links: &Links<'a>) -> Self {
        let kept = container.services.iter().filter(|service| service.removed.is_none() && !service.is_abstract);
        Self::of(kept.collect(), links)
    }

    pub fn around(focus: &'a Service, depth: usize, links: &Links<'a>) -> Self {
        // A service that was removed has only removed users.
        let is_shown = |user: &&Service| user.removed.is_none() || focus.removed.is_some();
        let below = reach([focus], |service| links.dependencies(service).into_iter().map(|(used, _)| used).collect());
        let above = reach([focus], |it| links.users(it).iter().map(|(user, _)| *user).filter(is_shown).collect());
        let mut seen = HashSet::new();
        let near = below.into_iter().chain(above).filter(|(it, distance)| *distance <= depth && seen.insert(&it.id));
        Self { focus: Some(0), ..Self::of(near.map(|(service, _)| service).collect(), links) }
    }

    fn of(services: Vec<&'a Service>, links: &Links<'a>) -> Self {
        let positions: HashMap<&str, usize> = services.iter().zip(0..).map(|(it, at)| (it.id.as_str(), at)).collect();
        let (mut edges, mut seen) = (Vec::new(), HashSet::new());
        for (from, service) in services.iter().enumerate() {
            for (used, dependency) in links.dependencies(service) {
                let (kind, label) = kind_of(dependency);
                let to = positions.get(used.id.as_str()).filter(|to| seen.insert((from, **to, kind, label.clone())));
                edges.extend(to.map(|&to| Edge { from, to, kind, label: one_line(&label) }));
            }
        }
        let nodes =
            services.into_iter().map(|service| Node { service, is_public: !links.accessors(service).is_empty() });
        Self { nodes: nodes.collect(), edges, focus: None }
    }
}

fn kind_of(dependency: &Dependency) -> (Kind, String) {
    match (&dependency.handle, &dependency.tag, &dependency.case) {
        _ if dependency.inner => (Kind::Decorates, "decorates".to_owned()),
        (Some(handle), Some(tag), _) => (Kind::Handle, format!("{handle} of {tag}")),
        (Some(handle), ..) => (Kind::Handle, handle.clone()),
        (_, Some(tag), _) => (Kind::Tagged, tag.clone()),
        (.., Some(case)) => (Kind::Case, format!("if {case}")),
        _ => (Kind::Plain, String::new()),
    }
}

impl Node<'_> {
    /// The id that its author gave it.
    pub fn name(&self) -> &str {
        self.service.former_id.as_ref().unwrap_or(&self.service.id)
    }

    /// Its name, its class if that says more, and its scope.
    pub fn lines(&self) -> Vec<String> {
        let class = self.service.class.as_deref().filter(|class| *class != self.name());
        let scope = self.service.scope.as_ref().map(|scope| format!("scope {scope}"));
        let worker = self.service.run.as_ref().map(|_| "worker");
        let entries = Some(self.service.entries.join(", ")).filter(|it| !it.is_empty()).map(|it| format!("entry {it}"));
        [Some(self.name()), class, scope.as_deref(), worker, entries.as_deref()]
            .into_iter()
            .flatten()
            .map(one_line)
            .collect()
    }
}
