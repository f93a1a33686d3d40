//! Names the methods of the container and its scopes, and refuses two with one name.

use std::collections::HashMap;

use di_index::identifiers;
use di_source::{Diagnostic, Origin};
use indexmap::{IndexMap, IndexSet};
use proc_macro2::Ident;

use super::model::{Accessor, Effect, Node, ROOT, Realm, Recipe};
use crate::compiler::names::snake_case;
use crate::model::definition::Written;
use crate::{ContainerBuilder, codes};

const OF_CONTAINER: &[&str] = &["init", "get", "has", "clone", "clone_from", "check_env", "shutdown"];
const OF_SCOPE: &[&str] = &["clone", "clone_from", "shutdown"];

pub fn realms(
    container: &ContainerBuilder,
    scopes: &[Written],
    nodes: &[Node],
    public: &[(&str, usize)],
    faults: &mut Vec<Diagnostic>,
) -> Vec<Realm> {
    let mut spellings: HashMap<&str, Vec<String>> = HashMap::new();
    container.spellings.iter().for_each(|(spelling, id)| spellings.entry(id).or_default().push(spelling.clone()));

    let realms = scopes.iter().enumerate().map(|(realm, scope)| {
        let mut reserved: Vec<String> =
            if realm == ROOT { OF_CONTAINER } else { OF_SCOPE }.iter().map(|name| (*name).to_owned()).collect();
        let own: Vec<(&str, usize)> = public.iter().copied().filter(|(_, node)| nodes[*node].realm == realm).collect();
        match realm {
            ROOT => reserved.extend(scopes[1..].iter().map(|scope| format!("{}_scope", scope.text))),
            _ => reserved.extend(own.iter().map(|(id, _)| format!("{}_if_built", snake_case(id)))),
        }
        let mut names = Names { container, reserved, taken: IndexMap::new(), faults };
        for &(id, node) in &own {
            names.add(id, node, spellings.get(id).map_or(&[], Vec::as_slice));
        }
        let accessors: Vec<Accessor> = names.taken.values().cloned().collect();

        let is_own = |node: &usize| nodes[*node].realm == realm && nodes[*node].is_shared();
        names.reserved.clear();
        for node in (0..nodes.len()).filter(is_own).filter(|&node| matches!(nodes[node].recipe, Recipe::Synthetic)) {
            names.add(&nodes[node].id, node, &[]);
        }
        let setters = names.taken.into_iter().filter(|(_, accessor)| is_own(&accessor.node));
        let is_trait = |node: &usize| nodes[*node].binds_trait;
        Realm {
            scope: scope.text.clone(),
            accessors,
            setters: setters.map(|(name, accessor)| Accessor { name: setter_name(&name), ..accessor }).collect(),
            replaceable: (0..nodes.len()).filter(is_own).filter(is_trait).collect(),
            start_up: Effect::Plain,
            build_is_async: false,
            shutdown_is_async: false,
            is_pinned: false,
        }
    });
    realms.collect()
}

fn setter_name(accessor: &str) -> Ident {
    identifiers::internal(&format!("with_{}", accessor.trim_start_matches('_')))
}

struct Names<'a> {
    container: &'a ContainerBuilder,
    reserved: Vec<String>,
    taken: IndexMap<String, Accessor>,
    faults: &'a mut Vec<Diagnostic>,
}

impl Names<'_> {
    fn add(&mut self, id: &str, node: usize, spellings: &[String]) {
        let name = snake_case(id);
        let origin = self.container.origin_of(id);
        let Some(ident) = identifiers::ident(&name).filter(|_| !self.reserved.contains(&name)) else {
            let problem = if self.reserved.contains(&name) {
                "the container has that method already"
            } else {
                "that is no Rust name"
            };
            return self.faults.push(clash(
                &format!("the accessor of `{id}` would be `{name}()`, but {problem}"),
                id,
                &origin,
            ));
        };
        let accessor = self.taken.entry(name.clone()).or_insert(Accessor { name: ident, ids: Vec::new(), node });
        // Two ids of one service can share a method.
        if accessor.node != node {
            let first = &accessor.ids[0];
            let fault = clash(&format!("`{first}` and `{id}` would both have the accessor `{name}()`"), id, &origin);
            return self
                .faults
                .push(fault.also(&self.container.origin_of(first), format!("`{first}` is defined here")));
        }
        let mut ids = spellings.to_vec();
        ids.sort();
        accessor.ids =
            accessor.ids.drain(..).chain([id.to_owned()]).chain(ids).collect::<IndexSet<_>>().into_iter().collect();
    }
}

fn clash(message: &str, id: &str, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::ACCESSOR_CLASH, message).at(origin, format!("`{id}` is defined here")).help(format!(
        "make it private, and reach it under another name: `other_name: {{ alias: '{id}', public: true }}`"
    ))
}

/// The names that a program may use, for the stand-in of a container that has errors.
pub struct Outline {
    pub scopes: IndexSet<String>,
    pub accessors: IndexSet<Ident>,
}

pub fn outline(container: &ContainerBuilder) -> Outline {
    let is_name = |scope: &String| scope.starts_with(|c: char| c.is_ascii_lowercase()) && snake_case(scope) == *scope;
    let scopes = container.definitions.values().filter_map(|definition| Some(definition.scope.as_ref()?.text.clone()));
    let scopes: IndexSet<String> = scopes.filter(is_name).collect();
    let services = container
        .definitions
        .iter()
        .filter(|(_, it)| it.is_public() || it.is_synthetic || it.is_broken)
        .map(|(id, _)| id);
    let ids = services.chain(container.aliases.iter().filter(|(_, alias)| alias.is_public).map(|(id, _)| id));
    let names = ids.map(|id| snake_case(id)).filter(|name| {
        !OF_CONTAINER.contains(&name.as_str())
            && !name.ends_with("_if_built")
            && !name.strip_suffix("_scope").is_some_and(|it| scopes.contains(it))
    });
    Outline { accessors: names.filter_map(|name| identifiers::ident(&name)).collect(), scopes }
}
