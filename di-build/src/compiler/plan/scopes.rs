//! Gives each node its realm, and refuses a service that would outlive what it holds.

use di_source::{CollectVec, Diagnostic, PushAll};

use super::nodes::WrittenScope;
use super::parts::{Edge, Handle, Node, NodeId, Nodes, ROOT, RealmId, Recipe, Table};
use crate::compiler::names::snake_case;
use crate::model::codes;
use crate::model::graph::Search;
use crate::model::text::Written;

/// The name of each realm. The container's is empty.
pub type Scopes = Table<RealmId, Written>;

pub fn assign(nodes: &mut Nodes, written: &Table<NodeId, WrittenScope>, faults: &mut Vec<Diagnostic>) -> Scopes {
    let scopes = assign_written(nodes, written, faults);
    let mut search = Search::new(nodes.len());
    let causes = assign_inferred(nodes, written, &mut search);
    for node in nodes.iter() {
        for edge in &node.edges {
            let scoped = &nodes[causes[edge.to]];
            if !holds(edge) {
                faults.push_all(check_scoped_handle(nodes, edge, &mut search));
            } else if scoped.realm != ROOT && scoped.realm != node.realm {
                faults.push(captive(node, &scopes[node.realm], edge, scoped, &scopes[scoped.realm].text));
            }
        }
    }
    link_scoped_handles(nodes);
    scopes
}

pub fn is_scope_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_lowercase()) && snake_case(name) == name
}

/// Makes a realm for each scope that a definition names, and puts those definitions' nodes there.
fn assign_written(nodes: &mut Nodes, written: &Table<NodeId, WrittenScope>, faults: &mut Vec<Diagnostic>) -> Scopes {
    let mut scopes = Scopes::new();
    scopes.push(Written::new("", &di_source::Origin::default()));
    for node in nodes.ids() {
        let WrittenScope::Named(name) = &written[node] else { continue };
        if !is_scope_name(&name.text) {
            let fault = Diagnostic::error(codes::LIFECYCLE, format!("`{}` can't be the name of a scope", name.text))
                .at(&name.origin, "");
            faults.push(fault.help("it becomes part of Rust names, so write it in snake case: `request`, `batch_job`"));
            continue;
        }
        let known = scopes.ids().find(|&realm| scopes[realm].text == name.text);
        nodes[node].realm = known.unwrap_or_else(|| scopes.push(name.clone()));
    }
    scopes
}

/// Moves each node with no lifetime of its own into the scope of a node that it holds.
///
/// Returns, for each node, the service whose `scope` put it there. For all others that is the node itself.
fn assign_inferred(
    nodes: &mut Nodes,
    written: &Table<NodeId, WrittenScope>,
    search: &mut Search,
) -> Table<NodeId, NodeId> {
    let mut holders: Table<NodeId, Vec<NodeId>> = vec![Vec::new(); nodes.len()].into();
    for holder in nodes.ids() {
        if matches!(written[holder], WrittenScope::Inferred) {
            for held in nodes[holder].targets(&holds) {
                holders[held].push(holder);
            }
        }
    }

    let mut causes: Table<NodeId, NodeId> = nodes.ids().collect_vec().into();
    let in_scopes = nodes.ids().filter(|&node| nodes[node].realm != ROOT).collect_vec();
    // A node that holds services of two scopes goes to the first that claims it, and is refused for the other later.
    search.reach(in_scopes, &mut |held: NodeId| {
        let mut claimed = Vec::new();
        for &holder in &holders[held] {
            if nodes[holder].realm == ROOT {
                nodes[holder].realm = nodes[held].realm;
                causes[holder] = causes[held];
                claimed.push(holder);
            }
        }
        claimed
    });
    causes
}

/// Whether the user keeps the edge's target alive, which it does in every way but through a `Scoped`.
fn holds(edge: &Edge) -> bool {
    edge.handle.is_none_or(|handle| handle.kind != Handle::Scoped)
}

fn captive(holder: &Node, own_scope: &Written, edge: &Edge, scoped: &Node, scope: &str) -> Diagnostic {
    let message = format!("`{}` would keep `{}` beyond its `{scope}` scope", holder.id, scoped.id);
    let mut fault = Diagnostic::error(codes::CAPTIVE, message)
        .at(&edge.origin, format!("`{}` takes it here", holder.id))
        .also(&scoped.origin, format!("this lives for one {scope}"))
        .help(format!("give `{}` `scope: {scope}` too", holder.id));
    if holder.realm != ROOT {
        fault = fault.note(format!("`{}` is in another scope, `{}`", holder.id, own_scope.text));
    }
    // Nobody could pass a synthetic service to the fresh scope.
    match scoped.recipe {
        Recipe::Synthetic => fault,
        _ => fault.help("or take a `Scoped<…>`, which opens a fresh scope for each job"),
    }
}

fn check_scoped_handle(nodes: &Nodes, edge: &Edge, search: &mut Search) -> Option<Diagnostic> {
    let target = &nodes[edge.to];
    let fault =
        |problem: String| Diagnostic::error(codes::WRONG_HANDLE, problem).at(&edge.origin, "taken as a `Scoped` here");
    if target.realm == ROOT {
        return Some(
            fault(format!("`{}` is in no scope", target.id))
                .help("give it a `scope`, or take a `Lazy` or a `Provider`"),
        );
    }
    let mut built: Vec<NodeId> =
        nodes.ids().filter(|&node| nodes[node].is_eager && nodes[node].realm == target.realm).collect_vec();
    built.push(edge.to);
    let needed = search.reach(built, &mut |node| nodes[node].targets(&holds));
    let synthetic =
        needed.into_iter().map(|node| &nodes[node]).find(|node| node.realm != ROOT && node.is_synthetic())?;
    Some(
        fault(format!("a `Scoped` can't build `{}`, which needs the synthetic `{}`", target.id, synthetic.id))
            .also(&synthetic.origin, "only `with_<id>` can supply this")
            .help("open the scope from the container, or pass the job's data to a method of the service"),
    )
}

/// Opening a scope builds its eager services too, so each `Scoped` gets an edge to them.
fn link_scoped_handles(nodes: &mut Nodes) {
    let eager: Vec<NodeId> =
        nodes.ids().filter(|&node| nodes[node].is_eager && nodes[node].realm != ROOT).collect_vec();
    for user in nodes.ids() {
        let mut added = Vec::new();
        for edge in nodes[user].edges.iter().filter(|edge| !holds(edge)) {
            for &to in &eager {
                if nodes[to].realm == nodes[edge.to].realm {
                    added.push(Edge { to, origin: edge.origin.clone(), handle: edge.handle });
                }
            }
        }
        nodes[user].edges.push_all(added);
    }
}
