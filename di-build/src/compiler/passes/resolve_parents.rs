//! Merges each `parent` into its children.

use di_source::Diagnostic;

use crate::compiler::graph;
use crate::model::definition::{Argument, Call, Definition, Flags, Key};
use crate::{ContainerBuilder, codes};

pub fn run(container: &mut ContainerBuilder) {
    let position_of = |id: &str| container.definitions.get_index_of(container.follow(id)?.0);
    let parent_of = |definition: &Definition| position_of(&definition.parent.as_ref()?.text);
    let edges: Vec<Vec<usize>> =
        container.definitions.values().map(|definition| parent_of(definition).into_iter().collect()).collect();

    for component in graph::components(&edges) {
        if let Some(cycle) = graph::cycle_within(&component, &edges) {
            let members = cycle.into_iter().filter_map(|position| container.definitions.get_index(position));
            let steps: Vec<_> =
                members.filter_map(|(id, child)| Some((id.as_str(), &child.parent.as_ref()?.origin))).collect();
            container.report(graph::cycle_error("parents", &steps).help("remove one `parent`"));
            component.iter().for_each(|&position| container.definitions[position].is_broken = true);
        }
        for position in component {
            let Some(wanted) = container.definitions[position].parent.take() else { continue };
            let id = container.definitions.keys()[position].clone();
            if let Some(&parent) = edges[position].first() {
                if !container.may_copy(container.definitions[parent].inherited_bytes(), &wanted.origin) {
                    container.definitions[position].is_broken = true;
                    continue;
                }
                let class = container.definitions[parent].class_or_id(&container.definitions.keys()[parent]);
                let parent = Definition { class, ..container.definitions[parent].clone() };
                inherit(&id, &mut container.definitions[position], &parent);
            } else {
                container.definitions[position].is_broken = true;
                container.report(container.unknown_service(&format!("`{id}` has the parent"), &wanted));
            }
        }
    }
}

fn inherit(id: &str, child: &mut Definition, parent: &Definition) {
    // A rule that fits a parent fits its child too, and must still call only once.
    let is_inherited = |call: &Call| parent.calls.iter().any(|it| it.is_from_rule && it.origin() == call.origin());
    child.calls.retain(|call| !call.is_from_rule || !is_inherited(call));
    child.inherit_setup(parent);
    child.class = child.class_or_id(id).or_else(|| parent.class.clone());
    child.signature = child.signature.take().or_else(|| parent.signature.clone());
    child.deprecation = child.deprecation.take().or_else(|| parent.deprecation.clone());
    // The parent counts for more than the `_defaults` of the child's file.
    let public = Some(parent.is_public());
    child.defaults = Flags { public, shared: None, autoconfigure: None, ..parent.flags() }.or(child.defaults);
    child.generation_faults.extend(parent.generation_faults.iter().cloned());
    child.is_broken |= parent.is_broken;

    let own = std::mem::replace(&mut child.arguments, parent.arguments.clone()).given;
    child.arguments.given.iter_mut().for_each(|argument| argument.inherited += 1);
    for argument in own {
        match argument.key {
            Key::Position(written) => {
                child.faults.extend(moved_position(&argument, written, child.arguments.next_position()));
                child.arguments.push(argument.value);
            }
            Key::Replace(position) => child.arguments.set(Key::Position(position), &argument.origin, argument.value),
            name => child.arguments.set(name, &argument.origin, argument.value),
        }
    }
}

/// On a child, a key that is a number only counts its own arguments.
fn moved_position(argument: &Argument, written: usize, actual: usize) -> Option<Diagnostic> {
    let is_key = argument.origin.text() == Some(&written.to_string()) && argument.origin != argument.value.origin;
    (is_key && written != actual).then(|| {
        Diagnostic::warning(codes::NO_EFFECT, format!("this argument goes to position {actual}, not {written}"))
            .at(&argument.origin, "a child's arguments follow its parent's")
            .help(format!("for position {written}, write `index_{written}` in YAML, or `index=\"{written}\"` in XML"))
    })
}
