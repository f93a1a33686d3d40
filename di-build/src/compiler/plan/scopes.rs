//! Gives each node its realm, and refuses a service that would outlive what it holds.

use di_source::Diagnostic;

use super::model::{Edge, Node, ROOT, Recipe};
use super::nodes::WrittenScope;
use crate::codes;
use crate::compiler::names::snake_case;
use crate::compiler::reflect::Handle;
use crate::model::definition::Written;

/// Returns the scopes' names. The first is empty, and is the container's.
pub fn assign(nodes: &mut [Node], written: &[WrittenScope], faults: &mut Vec<Diagnostic>) -> Vec<Written> {
    let mut scopes = vec![Written::new("", &di_source::Origin::default())];
    // For each node in a scope, the service whose `scope` put it there.
    let mut cause: Vec<usize> = (0..nodes.len()).collect();
    let mut pending = Vec::new();
    for (position, scope) in written.iter().enumerate() {
        let WrittenScope::Named(name) = scope else { continue };
        if !name.text.starts_with(|c: char| c.is_ascii_lowercase()) || snake_case(&name.text) != name.text {
            let fault = Diagnostic::error(codes::LIFECYCLE, format!("`{}` can't be the name of a scope", name.text))
                .at(&name.origin, "");
            faults.push(fault.help("it becomes part of Rust names, so write it in snake case: `request`, `batch_job`"));
            continue;
        }
        nodes[position].realm = scopes.iter().position(|known| known.text == name.text).unwrap_or_else(|| {
            scopes.push(name.clone());
            scopes.len() - 1
        });
        pending.push(position);
    }

    let mut users = vec![Vec::new(); nodes.len()];
    for (position, node) in nodes.iter().enumerate() {
        node.edges.iter().filter(|edge| holds(edge)).for_each(|edge| users[edge.to].push(position));
    }
    while let Some(scoped) = pending.pop() {
        for &user in &users[scoped] {
            if nodes[user].realm == ROOT && matches!(written[user], WrittenScope::Inferred) {
                (nodes[user].realm, cause[user]) = (nodes[scoped].realm, cause[scoped]);
                pending.push(user);
            }
        }
    }

    for node in nodes.iter() {
        for edge in &node.edges {
            let (target, scope) = (&nodes[cause[edge.to]], &scopes[nodes[edge.to].realm]);
            if !holds(edge) {
                faults.extend(check_scoped_handle(nodes, edge));
            } else if target.realm != ROOT && target.realm != node.realm {
                faults.push(captive(node, &scopes[node.realm], edge, target, &scope.text));
            }
        }
    }
    link_scoped_handles(nodes);
    scopes
}

fn holds(edge: &Edge) -> bool {
    !matches!(edge.handle, Some((Handle::Scoped, _)))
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

fn check_scoped_handle(nodes: &[Node], edge: &Edge) -> Option<Diagnostic> {
    let target = &nodes[edge.to];
    let fault =
        |problem: String| Diagnostic::error(codes::WRONG_HANDLE, problem).at(&edge.origin, "taken as a `Scoped` here");
    if target.realm == ROOT {
        return Some(
            fault(format!("`{}` is in no scope", target.id))
                .help("give it a `scope`, or take a `Lazy` or a `Provider`"),
        );
    }
    let eager = (0..nodes.len()).filter(|&node| nodes[node].is_eager && nodes[node].realm == target.realm);
    let needed = super::analysis::reach(nodes, eager.chain([edge.to]), holds);
    let synthetic = needed
        .into_iter()
        .map(|node| &nodes[node])
        .find(|node| node.realm != ROOT && matches!(node.recipe, Recipe::Synthetic))?;
    Some(
        fault(format!("a `Scoped` can't build `{}`, which needs the synthetic `{}`", target.id, synthetic.id))
            .also(&synthetic.origin, "only `with_<id>` can supply this")
            .help("open the scope from the container, or pass the job's data to a method of the service"),
    )
}

/// Opening a scope builds its eager services too.
fn link_scoped_handles(nodes: &mut [Node]) {
    let eager: Vec<usize> =
        (0..nodes.len()).filter(|&node| nodes[node].is_eager && nodes[node].realm != ROOT).collect();
    for position in 0..nodes.len() {
        let handles = nodes[position].edges.iter().filter(|edge| !holds(edge));
        let opened = handles.flat_map(|edge| {
            let same_scope = eager.iter().filter(|&&to| nodes[to].realm == nodes[edge.to].realm);
            same_scope.map(|&to| Edge { to, origin: edge.origin.clone(), handle: edge.handle })
        });
        let more: Vec<Edge> = opened.collect();
        nodes[position].edges.extend(more);
    }
}
