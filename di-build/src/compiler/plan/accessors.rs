//! Names the methods of the container and its scopes, and refuses two with one name.

use di_index::identifiers;
use di_source::{CollectVec, Diagnostic, KeyMap, KeySet, OrderBy, Origin, PushAll};

use super::parts::{Accessor, Build, Layout, NodeId, Nodes, ROOT, Realm, RealmId, Setter, Shutdown, Substitute, Table};
use super::scopes::Scopes;
use crate::compiler::names::accessor_name;
use crate::model::codes;
use crate::model::registry::Registry;
use crate::model::text::Id;

pub const OF_CONTAINER: &[&str] = &["init", "get", "has", "clone", "clone_from", "check_env", "shutdown"];
const OF_SCOPE: &[&str] = &["clone", "clone_from", "shutdown"];

pub fn realms(
    registry: &Registry,
    scopes: &Scopes,
    nodes: &Nodes,
    public: &[(&Id, NodeId)],
    faults: &mut Vec<Diagnostic>,
) -> Table<RealmId, Realm> {
    let mut spellings: KeyMap<&Id, Vec<String>> = KeyMap::new();
    for (spelling, id) in registry.spellings() {
        spellings.entry(id).or_default().push(spelling.to_string());
    }

    let mut realms = Table::new();
    for realm in scopes.ids() {
        let mut own_public = public.to_vec();
        own_public.retain(|&(_, node)| nodes[node].realm == realm);
        let reserved = reserved_names(realm, scopes, &own_public);
        let mut names = Names { registry, reserved, taken: KeyMap::new(), faults };
        for &(id, node) in &own_public {
            names.add(id, node, spellings.get(id).map_or(&[], Vec::as_slice));
        }
        let accessors: Vec<Accessor> = names.taken.values().cloned().collect_vec();

        // A private synthetic service has a setter too. A setter's name begins with `with_`, so none is reserved.
        names.reserved.clear();
        let mut replaceable = Vec::new();
        for node in nodes.ids().filter(|&node| nodes[node].realm == realm && nodes[node].is_shared()) {
            if nodes[node].is_synthetic() {
                names.add(&nodes[node].id, node, &[]);
            }
            if nodes[node].binds_trait {
                replaceable.push(Substitute { node, is_noted: false });
            }
        }
        let shared = names.taken.iter().filter(|(_, accessor)| nodes[accessor.node].is_shared());
        realms.push(Realm {
            scope: scopes[realm].text.clone(),
            accessors,
            setters: shared.map(|(name, accessor)| setter(name, accessor)).collect_vec(),
            replaceable,
            layout: Layout::default(),
            build: Build::default(),
            shutdown: Shutdown::default(),
        });
    }
    realms
}

/// The methods that a realm has besides its accessors.
fn reserved_names(realm: RealmId, scopes: &Scopes, public: &[(&Id, NodeId)]) -> Vec<String> {
    let fixed = if realm == ROOT { OF_CONTAINER } else { OF_SCOPE };
    let mut reserved: Vec<String> = fixed.iter().map(|&name| name.to_owned()).collect_vec();
    if realm == ROOT {
        reserved.push_all(scopes.iter().skip(1).map(|scope| format!("{}_scope", scope.text)));
    } else {
        reserved.push_all(public.iter().map(|(id, _)| format!("{}_if_built", accessor_name(id))));
    }
    reserved
}

fn setter(name: &str, accessor: &Accessor) -> Setter {
    Setter {
        name: identifiers::internal(&format!("with_{}", name.trim_start_matches('_'))),
        id: accessor.ids[0].clone(),
        substitute: Substitute { node: accessor.node, is_noted: false },
    }
}

/// The accessors of one realm so far, by name.
struct Names<'a> {
    registry: &'a Registry,
    reserved: Vec<String>,
    taken: KeyMap<String, Accessor>,
    faults: &'a mut Vec<Diagnostic>,
}

impl Names<'_> {
    fn add(&mut self, id: &Id, node: NodeId, spellings: &[String]) {
        let name = accessor_name(id);
        let origin = self.registry.origin_of(id);
        let mut refuse = |problem: &str| {
            self.faults.push(clash(&format!("the accessor of `{id}` would be `{name}()`, but {problem}"), id, &origin));
        };
        if self.reserved.contains(&name) {
            return refuse("the container has that method already");
        }
        let Some(ident) = identifiers::ident(&name) else { return refuse("that is no Rust name") };
        let accessor = self.taken.entry(name.clone()).or_insert(Accessor::new(ident, node));
        // Two ids of one service can share a method.
        if accessor.node != node {
            let first = &accessor.ids[0];
            let fault = clash(&format!("`{first}` and `{id}` would both have the accessor `{name}()`"), id, &origin);
            return self.faults.push(
                fault.also(&self.registry.origin_of(&first.as_str().into()), format!("`{first}` is defined here")),
            );
        }
        let mut spellings = spellings.to_vec();
        spellings.order_by(Clone::clone);
        let mut ids: KeySet<String> = accessor.ids.drain(..).collect();
        ids.insert(id.to_string());
        ids.extend(spellings);
        accessor.ids = ids.into_iter().collect_vec();
    }
}

fn clash(message: &str, id: &Id, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::ACCESSOR_CLASH, message).at(origin, format!("`{id}` is defined here")).help(format!(
        "make it private, and reach it under another name: `other_name: {{ alias: '{id}', public: true }}`"
    ))
}
