//! Turns each `stack` into a service and its decorators, with the stack's id as an alias.

use di_source::{CollectVec, KeyMap, KeySet};

use crate::model::{codes, graph, reserved};
use crate::{ContainerBuilder, Definition, Diagnostic, Error, Origin, Value};

/// The frames of a stack, outermost first.
type Frames = Result<Vec<Definition>, Diagnostic>;

/// One entry of a stack as it is written.
enum Entry {
    Frame(Box<Definition>),
    /// It names the stack at this position, as its alias or its parent.
    Embedded(usize, Origin),
}

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let tagged = container.definitions().filter(|(_, definition)| definition.has_tag(reserved::STACK));
    let stacks: KeyMap<String, Definition> = tagged.map(|(id, stack)| (id.to_owned(), stack.clone())).collect();
    if stacks.is_empty() {
        return Ok(());
    }
    let mut replaced = KeySet::new();
    let mut entries: Vec<Vec<Entry>> = Vec::new();
    for stack in stacks.values() {
        entries.push(stack.arguments().values().map(|it| entry(container, &stacks, it, &mut replaced)).collect_vec());
    }
    let frames = flatten_all(container, &stacks, &entries)?;

    replaced.extend(stacks.keys().cloned());
    container.retain(|id| !replaced.contains(id));
    for ((id, stack), frames) in stacks.iter().zip(frames) {
        match frames {
            Ok(frames) => install(container, id, stack, frames),
            Err(error) => {
                container.define(id).set_origin(stack.origin());
                container.reject(id, error);
            }
        }
    }
    Ok(())
}

/// If the frame is written out, its id is added to `written`.
fn entry(
    container: &ContainerBuilder,
    stacks: &KeyMap<String, Definition>,
    frame: &Value,
    written: &mut KeySet<String>,
) -> Entry {
    let id = frame.as_reference().unwrap_or_default();
    let known = if container.has(id) { container.definition(id).ok() } else { None };
    let mut definition = Definition::default();
    if let Some(inline) = known.filter(|definition| definition.is_inline()) {
        written.insert(id.to_owned());
        definition = inline.clone();
    } else {
        // An alias stands for a copy of its target, since each stack gives it another inner service.
        definition.set_parent(id).set_origin(frame.origin());
    }
    match definition.parent().and_then(|parent| stacks.get_index_of(container.resolve_id(parent))) {
        Some(position) => Entry::Embedded(position, frame.origin().clone()),
        None => Entry::Frame(Box::new(definition)),
    }
}

fn flatten_all(
    container: &mut ContainerBuilder,
    stacks: &KeyMap<String, Definition>,
    entries: &[Vec<Entry>],
) -> Result<Vec<Frames>, Error> {
    let embedded = |entry: &Entry| if let Entry::Embedded(position, _) = entry { Some(*position) } else { None };
    let edges: Vec<Vec<usize>> = entries.iter().map(|it| it.iter().filter_map(embedded).collect_vec()).collect_vec();
    let mut frames: Vec<Frames> = vec![Ok(Vec::new()); stacks.len()];
    // An embedded stack is flattened before those that embed it.
    for component in graph::components(&edges) {
        let at = component[0];
        let result = if let Some(cycle) = graph::cycle_within(&component, &edges) {
            let members = cycle.into_iter().filter_map(|at| stacks.get_index(at));
            let steps = members.map(|(id, stack)| (id.as_str(), stack.origin())).collect_vec();
            Err(graph::cycle_error("stacks", &steps).help("remove the frame that leads back"))
        } else if entries[at].is_empty() {
            let error = Diagnostic::error(codes::WRONG_SHAPE, "this stack is empty").at(stacks[at].origin(), "");
            Err(error.help("list its services, the outermost first"))
        } else {
            flatten(container, &entries[at], &frames)?
        };
        for at in component {
            frames[at] = result.clone();
        }
    }
    Ok(frames)
}

fn flatten(container: &mut ContainerBuilder, entries: &[Entry], flattened: &[Frames]) -> Result<Frames, Error> {
    let mut frames = Vec::new();
    for entry in entries {
        match entry {
            Entry::Frame(frame) => frames.push(Definition::clone(frame)),
            Entry::Embedded(position, origin) => {
                let Ok(inner) = &flattened[*position] else { return Ok(flattened[*position].clone()) };
                container.reserve(inner.iter().map(Definition::bytes).sum(), origin)?;
                frames.extend_from_slice(inner);
            }
        }
    }
    Ok(Ok(frames))
}

fn install(container: &mut ContainerBuilder, id: &str, stack: &Definition, frames: Vec<Definition>) {
    if let Some(warning) = upside_down(&frames) {
        container.report(warning);
    }
    let frame_id = |position: usize| format!(".{id}.{position}");
    let last = frames.len() - 1;
    for (position, mut frame) in frames.into_iter().enumerate().rev() {
        let origin = frame.origin().clone();
        if position < last {
            frame.set_decorates(frame_id(last), 0).set_origin(&origin);
        } else {
            frame.remove_decorates();
        }
        // Only the outermost has users other than the next frame.
        frame.set_inline(position > 0).set_public(false);
        *container.define(frame_id(position)) = frame;
    }
    let alias = container.set_alias(id, frame_id(0));
    alias.set_origin(stack.origin()).set_public(stack.is_public()).set_deprecation(stack.deprecation());
}

/// Such a stack is just its first frame, and the faulty last one is removed unchecked.
fn upside_down(frames: &[Definition]) -> Option<Diagnostic> {
    let [first, .., last] = frames else { return None };
    let may_wrap = first.parent().is_some() || first.autowire() == Some(true) || takes_inner(first);
    (!may_wrap && takes_inner(last)).then(|| {
        Diagnostic::warning(codes::NO_EFFECT, "the last frame of this stack has nothing to decorate")
            .at(last.origin(), "this takes `@.inner`")
            .also(first.origin(), "and this, the outermost, does not")
            .help("list the outermost first, and the original last")
    })
}

fn takes_inner(frame: &Definition) -> bool {
    let mut is_found = false;
    frame.walk_values(|value| is_found |= value.as_reference() == Some(reserved::INNER));
    is_found
}
