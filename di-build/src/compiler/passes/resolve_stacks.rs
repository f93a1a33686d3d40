//! Turns each `stack` into a service and its decorators, with the stack's id as an alias.

use std::collections::HashSet;

use di_source::Diagnostic;

use crate::compiler::graph;
use crate::model::definition::{Alias, Decoration, Definition, IfAbsent, Source, Tag, Value, Written};
use crate::{ContainerBuilder, codes};

pub fn run(container: &mut ContainerBuilder) {
    let definitions = &container.definitions;
    let stacks: Vec<usize> = (0..definitions.len()).filter(|&at| definitions[at].has_tag(Tag::STACK)).collect();
    let mut edges = vec![Vec::new(); definitions.len()];
    for &stack in &stacks {
        edges[stack] = definitions[stack].arguments.values().filter_map(|it| embedded(container, it)).collect();
    }

    // The frames of each stack, outermost first. An embedded stack is flattened before those that embed it.
    let mut frames: Vec<Vec<Definition>> = vec![Vec::new(); definitions.len()];
    for component in if stacks.is_empty() { Vec::new() } else { graph::components(&edges) } {
        if let Some(cycle) = graph::cycle_within(&component, &edges) {
            let members = cycle.into_iter().filter_map(|at| container.definitions.get_index(at));
            let steps: Vec<_> = members.map(|(id, stack)| (id.as_str(), &stack.origin)).collect();
            container.report(graph::cycle_error("stacks", &steps).help("remove the frame that leads back"));
        } else if container.definitions[component[0]].has_tag(Tag::STACK) {
            frames[component[0]] = flatten(container, component[0], &frames);
        }
    }

    let stacks: Vec<_> = stacks.into_iter().map(|at| (container.definitions.keys()[at].clone(), at)).collect();
    let mut replaced = HashSet::new();
    for (id, at) in stacks {
        let stack = container.definitions[at].clone();
        let written = stack.arguments.values().filter(|frame| written_frame(container, frame).is_some());
        replaced.extend(written.filter_map(Value::as_reference).map(str::to_owned));
        if frames[at].is_empty() {
            container.definitions[at] = Definition { is_broken: true, ..Definition::at(&stack.origin) };
        } else {
            container.report_all(upside_down(&frames[at]));
            install(container, &id, &stack, std::mem::take(&mut frames[at]));
            replaced.insert(id);
        }
    }
    container.definitions.retain(|id, _| !replaced.contains(id));
}

/// The definition of a frame that is written out, and not an alias.
fn written_frame<'a>(container: &'a ContainerBuilder, frame: &Value) -> Option<&'a Definition> {
    container.definitions.get(frame.as_reference()?).filter(|definition| definition.source == Source::Inline)
}

/// The position of the stack that a frame names as its alias or its parent.
fn embedded(container: &ContainerBuilder, frame: &Value) -> Option<usize> {
    let named = match written_frame(container, frame) {
        Some(definition) => &definition.parent.as_ref()?.text,
        None => frame.as_reference()?,
    };
    let (id, _) = container.follow(named).filter(|(_, definition)| definition.has_tag(Tag::STACK))?;
    container.definitions.get_index_of(id)
}

fn flatten(container: &mut ContainerBuilder, at: usize, flattened: &[Vec<Definition>]) -> Vec<Definition> {
    let stack = container.definitions[at].clone();
    if stack.arguments.given.is_empty() {
        let fault = Diagnostic::error(codes::WRONG_SHAPE, "this stack is empty").at(&stack.origin, "");
        container.report(fault.help("list its services, the outermost first"));
    }
    let mut frames = Vec::new();
    for frame in stack.arguments.values() {
        if let Some(inner) = embedded(container, frame).map(|inner| &flattened[inner]) {
            let bytes = inner.iter().map(|frame| size_of::<Definition>() + frame.inherited_bytes()).sum();
            if inner.is_empty() || !container.may_copy(bytes, &frame.origin) {
                return Vec::new();
            }
            frames.extend_from_slice(inner);
        } else {
            // An alias stands for a copy of its target, since each stack gives it another inner service.
            frames.push(written_frame(container, frame).cloned().unwrap_or_else(|| Definition {
                parent: frame.as_reference().map(|target| Written::new(target, &frame.origin)),
                ..Definition::at(&frame.origin)
            }));
        }
    }
    frames
}

/// Such a stack is just its first frame, and the faulty last one is removed unchecked.
fn upside_down(frames: &[Definition]) -> Option<Diagnostic> {
    let [first, .., last] = frames else { return None };
    let may_wrap = first.parent.is_some() || first.flags().autowire == Some(true) || first.refers_to(".inner");
    (!may_wrap && last.refers_to(".inner")).then(|| {
        Diagnostic::warning(codes::NO_EFFECT, "the last frame of this stack has nothing to decorate")
            .at(&last.origin, "this takes `@.inner`")
            .also(&first.origin, "and this, the outermost, does not")
            .help("list the outermost first, and the original last")
    })
}

fn install(container: &mut ContainerBuilder, id: &str, stack: &Definition, frames: Vec<Definition>) {
    let last = frames.len() - 1;
    let innermost = Written::new(format!(".{id}.{last}"), &stack.origin);
    for (position, mut frame) in frames.into_iter().enumerate().rev() {
        frame.decoration = (position < last).then(|| Decoration {
            target: Written::new(&innermost.text, &frame.origin),
            inner_name: None,
            priority: 0,
            if_absent: IfAbsent::Fail,
        });
        // Only the outermost has users other than the next frame.
        frame.source = if position == 0 { Source::Explicit } else { Source::Inline };
        frame.flags.public = Some(false);
        container.definitions.insert(format!(".{id}.{position}"), frame);
    }
    let alias = Alias::new(&stack.origin, Written::new(format!(".{id}.0"), &stack.origin));
    let alias = Alias { is_public: stack.is_public(), deprecation: stack.deprecation.clone(), ..alias };
    container.aliases.insert(id.to_owned(), alias);
}
