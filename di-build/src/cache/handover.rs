//! The point of a build at which the last code of the user's has run.
//!
//! That code may read anything, so it runs every time. All that follows is decided by the source and by the state in
//! which it leaves the builder. If both are as they were, so is the container.

use std::fmt::Write;
use std::rc::Rc;

use di_index::{Flag, Index};
use di_source::{CollectVec, KeyMap, Source, Spans};

use super::edits::{Editable, Edited};
use crate::bundle;
use crate::compiler::builder::{ContainerBuilder, State};
use crate::compiler::pipeline::Passes;
use crate::compiler::variants;

/// Runs the bundles, and the passes up to the last of the user's.
pub fn run_users_code(builder: &mut ContainerBuilder, name: &str) -> Passes {
    bundle::load_all(builder);
    let mut passes = Passes::default();
    while passes.awaits_user(builder) && passes.run_next(builder, name, &mut |_, _| {}) {}
    passes
}

/// One build of a run: which it was, and how the user's code left it.
pub struct Handover {
    pub container: String,
    /// The position of its target among those that include the container.
    pub target: usize,
    /// The flags that it had the other way.
    pub flips: Vec<Flag>,
    pub state: String,
}

/// The handovers of a run, but for those that can't differ from the first.
#[derive(Default)]
pub struct Handovers {
    /// Their states lack the places so far, since only the end of the run tells which files may be edited.
    all: Vec<(Handover, Spans)>,
    /// The index of the first, and the flags that the user's code had come upon by then.
    first: Option<(Index, Vec<Flag>)>,
}

impl Handovers {
    /// `written` is the builder as the script left it.
    pub fn note(&mut self, written: &ContainerBuilder, builder: &ContainerBuilder, name: &str, passes: &Passes) {
        let Some((start, index)) = index_of(written).zip(index_of(builder)) else { return };
        if let Some((first, asked)) = &self.first
            && first.has_target_of(index)
            && !index.flips_from(first).iter().any(|flag| asked.contains(flag))
            && (!passes.has_removed || self.all[0].0.container == name)
        {
            return;
        }
        let targets = start.for_container(name);
        let target = targets.iter().position(|it| it.has_target_of(index)).unwrap_or(0);
        let flips = index.flips_from(targets.get(target).unwrap_or(start));
        let (state, spans) = outline(builder, self.all.is_empty());
        self.all.push((Handover { container: name.to_owned(), target, flips, state }, spans));
        self.first.get_or_insert_with(|| (index.clone(), assumed_flags(index)));
    }

    pub fn finish(self, files: &Editable) -> Option<Vec<Handover>> {
        let mut handovers = Vec::new();
        for (handover, spans) in self.all {
            handovers.push(Handover { state: with_places(handover.state, &spans, files)?, ..handover });
        }
        Some(handovers)
    }
}

/// Whether the user's code does to each build what it did last time, and asks for no `cfg` but those of `assumed`.
pub fn repeats(written: &ContainerBuilder, handovers: &[Handover], assumed: &[Flag], files: &Editable) -> bool {
    let (Some(index), [first, others @ ..]) = (index_of(written), handovers) else { return false };
    let mut is_same = first.repeats(written, true, files);
    // A clean run would come upon these assumptions later, and their order shows in the code.
    index.aside(&mut || {
        is_same = is_same && others.iter().all(|handover| handover.repeats(written, false, files));
        is_same = is_same && assumed_flags(index).iter().all(|flag| assumed.contains(flag));
    });
    is_same
}

impl Handover {
    fn repeats(&self, written: &ContainerBuilder, is_first: bool, files: &Editable) -> bool {
        let mut builder = written.clone();
        let others = variants::choose_target(&mut builder, &self.container);
        if let Some(other) = self.target.checked_sub(1).and_then(|position| others.into_iter().nth(position)) {
            builder.see_as(other);
        }
        if let Some(flipped) = index_of(&builder).filter(|_| !is_first).map(|index| index.flipped(&self.flips)) {
            builder.see_as(flipped);
        }
        run_users_code(&mut builder, &self.container);
        let (state, spans) = outline(&builder, is_first);
        with_places(state, &spans, files).is_some_and(|state| state == self.state)
    }
}

pub fn index_of(builder: &ContainerBuilder) -> Option<&Index> {
    builder.program.as_ref().map(|program| &program.index)
}

pub fn assumed_flags(index: &Index) -> Vec<Flag> {
    index.assumptions().into_iter().flat_map(|assumption| assumption.flags).collect_vec()
}

/// Assumptions are shared, so only at the first handover are they all the work of the user's code.
fn outline(builder: &ContainerBuilder, is_first: bool) -> (String, Spans) {
    let assumptions = index_of(builder).filter(|_| is_first).map(Index::assumptions).unwrap_or_default();
    let assumptions = assumptions.iter().map(|it| (&it.flags, &it.origin)).collect_vec();
    di_source::outline(&(State(builder), assumptions))
}

/// Adds each place, as it was before the edits. `None` if one wasn't there.
fn with_places(mut text: String, spans: &Spans, files: &Editable) -> Option<String> {
    let mut seen: KeyMap<*const u8, (usize, Option<Rc<Edited>>)> = KeyMap::new();
    for (source, range) in spans {
        let count = seen.len();
        let (number, edited) =
            seen.entry(source.text().as_ptr()).or_insert_with(|| (count, introduce(source, files, &mut text)));
        let range = match edited {
            Some(edited) => edited.range_before(range)?,
            None => range.clone(),
        };
        write!(text, " {number}:{}-{}", range.start, range.end).ok()?;
    }
    Some(text)
}

/// A pass may have read a file itself, so the text of all but the crate's Rust is part of the state.
fn introduce(source: &Source, files: &Editable, state: &mut String) -> Option<Rc<Edited>> {
    state.push_str(source.name());
    let file = files.get(source.name());
    if file.is_none() {
        state.push_str(source.text());
    }
    file?.clone()
}
