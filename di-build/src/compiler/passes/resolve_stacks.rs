//! Turns each `stack` into a service and its decorators, with the stack's id as an alias.

use std::collections::HashSet;

use di_source::{CollectVec, Diagnostic, Error};

use crate::compiler::builder::ContainerBuilder;
use crate::model::definition::{Alias, Decoration, Definition, IfAbsent, Provenance, Tag, Value};
use crate::model::fault::{Diagnostics, Reported};
use crate::model::registry::Registry;
use crate::model::text::{Id, Written};
use crate::model::{codes, graph};

/// The frames of a stack, outermost first.
type Frames = Result<Vec<Definition>, Reported>;

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let ContainerBuilder { registry, diagnostics, .. } = container;
    let definitions = &registry.definitions;
    let stacks: Vec<usize> = (0..definitions.len()).filter(|&at| definitions[at].carries(Tag::STACK)).collect_vec();
    if stacks.is_empty() {
        return Ok(());
    }
    let mut edges = vec![Vec::new(); definitions.len()];
    for &stack in &stacks {
        edges[stack] = definitions[stack].arguments.values().filter_map(|it| embedded(registry, it)).collect_vec();
    }

    // An embedded stack is flattened before those that embed it.
    let mut frames: Vec<Frames> = vec![Ok(Vec::new()); definitions.len()];
    for component in graph::components(&edges) {
        if let Some(cycle) = graph::cycle_within(&component, &edges) {
            let members = cycle.into_iter().filter_map(|at| registry.definitions.get_index(at));
            let steps = members.map(|(id, stack)| (id.as_str(), &stack.origin)).collect_vec();
            let fault = graph::cycle_error("stacks", &steps).help("remove the frame that leads back");
            let reported = diagnostics.error(fault);
            component.iter().for_each(|&at| frames[at] = Err(reported));
        } else if registry.definitions[component[0]].carries(Tag::STACK) {
            frames[component[0]] = flatten(registry, diagnostics, component[0], &frames);
        }
    }

    let mut replaced = HashSet::new();
    for at in stacks {
        let (id, stack) = (registry.definitions.keys()[at].clone(), registry.definitions[at].clone());
        let written = stack.arguments.values().filter(|frame| written_frame(registry, frame).is_some());
        replaced.extend(written.filter_map(Value::target).cloned());
        match &mut frames[at] {
            Ok(frames) => {
                diagnostics.add_all(upside_down(frames));
                install(registry, &id, &stack, std::mem::take(frames));
                replaced.insert(id);
            }
            Err(reported) => registry.definitions[at] = Definition::broken(&stack.origin, *reported),
        }
    }
    registry.definitions.retain(|id, _| !replaced.contains(id));
    Ok(())
}

/// The definition of a frame that is written out, and not an alias.
fn written_frame<'a>(registry: &'a Registry, frame: &Value) -> Option<&'a Definition> {
    registry.definitions.get(frame.target()?).filter(|definition| definition.provenance == Provenance::Inline)
}

/// The position of the stack that a frame names as its alias or its parent.
fn embedded(registry: &Registry, frame: &Value) -> Option<usize> {
    let named = match written_frame(registry, frame) {
        Some(definition) => &definition.parent.as_ref()?.text,
        None => frame.target()?,
    };
    registry.position_of(named).filter(|&position| registry.definitions[position].carries(Tag::STACK))
}

fn flatten(registry: &mut Registry, diagnostics: &mut Diagnostics, at: usize, flattened: &[Frames]) -> Frames {
    let stack = &registry.definitions[at];
    if stack.arguments.given.is_empty() {
        let fault = Diagnostic::error(codes::WRONG_SHAPE, "this stack is empty").at(&stack.origin, "");
        return Err(diagnostics.error(fault.help("list its services, the outermost first")));
    }
    let mut frames = Vec::new();
    for frame in stack.arguments.values() {
        if let Some(inner) = embedded(registry, frame) {
            let inner = flattened[inner].as_ref().map_err(|reported| *reported)?;
            registry.copies.spend(inner.iter().map(Definition::bytes).sum(), &frame.origin, diagnostics)?;
            frames.extend_from_slice(inner);
        } else {
            // An alias stands for a copy of its target, since each stack gives it another inner service.
            frames.push(written_frame(registry, frame).cloned().unwrap_or_else(|| Definition {
                parent: frame.target().map(|target| Written::new(target, &frame.origin)),
                ..Definition::at(&frame.origin)
            }));
        }
    }
    Ok(frames)
}

/// Such a stack is just its first frame, and the faulty last one is removed unchecked.
fn upside_down(frames: &[Definition]) -> Option<Diagnostic> {
    let [first, .., last] = frames else { return None };
    let may_wrap = first.parent.is_some() || first.flags().autowire == Some(true) || first.refers_to(Id::is_own_inner);
    (!may_wrap && last.refers_to(Id::is_own_inner)).then(|| {
        Diagnostic::warning(codes::NO_EFFECT, "the last frame of this stack has nothing to decorate")
            .at(&last.origin, "this takes `@.inner`")
            .also(&first.origin, "and this, the outermost, does not")
            .help("list the outermost first, and the original last")
    })
}

fn install(registry: &mut Registry, id: &Id, stack: &Definition, frames: Vec<Definition>) {
    let last = frames.len() - 1;
    let innermost = id.frame(last);
    for (position, mut frame) in frames.into_iter().enumerate().rev() {
        frame.decoration = (position < last).then(|| Decoration {
            target: Written::new(&innermost, &frame.origin),
            inner_name: None,
            priority: 0,
            if_absent: IfAbsent::Fail,
        });
        // Only the outermost has users other than the next frame.
        frame.provenance = if position == 0 { Provenance::Explicit } else { Provenance::Inline };
        frame.flags.public = Some(false);
        registry.store(id.frame(position), frame);
    }
    let alias = Alias::new(&stack.origin, Written::new(id.frame(0), &stack.origin));
    let alias = Alias { is_public: stack.is_public(), deprecation: stack.deprecation.clone(), ..alias };
    registry.aliases.insert(id.clone(), alias);
}
