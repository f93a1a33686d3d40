//! Merges each `parent` into its children.

use di_source::{CollectVec, Diagnostic, Error, PushAll};

use crate::compiler::builder::ContainerBuilder;
use crate::model::definition::{Argument, Call, Definition, Flags, Key};
use crate::model::fault::{Diagnostics, Reported};
use crate::model::registry::Registry;
use crate::model::text::Id;
use crate::model::{codes, graph};

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let ContainerBuilder { registry, diagnostics, .. } = container;
    let parent_of = |definition: &Definition| registry.position_of(&definition.parent.as_ref()?.text);
    let edges: Vec<Vec<usize>> = registry.definitions.values().map(|it| Vec::from_iter(parent_of(it))).collect_vec();

    for component in graph::components(&edges) {
        if let Some(cycle) = graph::cycle_within(&component, &edges) {
            let members = cycle.into_iter().filter_map(|position| registry.definitions.get_index(position));
            let steps =
                members.filter_map(|(id, child)| Some((id.as_str(), &child.parent.as_ref()?.origin))).collect_vec();
            let reported = diagnostics.error(graph::cycle_error("parents", &steps).help("remove one `parent`"));
            component.iter().for_each(|&position| registry.definitions[position].mark_broken(reported));
        }
        for child in component {
            if let Err(reported) = merge_parent(registry, diagnostics, child, edges[child].first().copied()) {
                registry.definitions[child].mark_broken(reported);
            }
        }
    }
    Ok(())
}

/// `child` and `parent` are positions.
fn merge_parent(
    registry: &mut Registry,
    diagnostics: &mut Diagnostics,
    child: usize,
    parent: Option<usize>,
) -> Result<(), Reported> {
    let Some(wanted) = registry.definitions[child].parent.take() else { return Ok(()) };
    let id = registry.definitions.keys()[child].clone();
    let Some((parent_id, parent)) = parent.and_then(|parent| registry.definitions.get_index(parent)) else {
        return Err(diagnostics.error(registry.unknown_service(&format!("`{id}` has the parent"), &wanted)));
    };
    registry.copies.spend(parent.inherited_bytes(), &wanted.origin, diagnostics)?;
    let parent = Definition { class: parent.class_or_id(parent_id), ..parent.clone() };
    inherit(&id, &mut registry.definitions[child], &parent);
    Ok(())
}

fn inherit(id: &Id, child: &mut Definition, parent: &Definition) {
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
    child.faults.if_generated.push_all(parent.faults.if_generated.iter().cloned());
    child.faults.fatal = child.faults.fatal.take().or_else(|| parent.faults.fatal.clone());

    let own = std::mem::replace(&mut child.arguments, parent.arguments.clone()).given;
    child.arguments.given.iter_mut().for_each(|argument| argument.inherited += 1);
    for argument in own {
        match argument.key {
            Key::Position(written) => {
                child.faults.if_used.push_all(moved_position(&argument, written, child.arguments.next_position()));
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
