//! What happens along the way and leaves no trace in the final definitions. Nothing is noted unless the tool asks.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::request;
use crate::ContainerBuilder;

/// What has been looked up, for any container of this build script.
#[derive(Clone, Default)]
pub struct Lookups {
    pub environments: BTreeSet<String>,
    pub parameters: BTreeSet<String>,
    /// Each tag that code asked for, and who asked.
    pub tags: BTreeSet<(String, String)>,
}

/// A pass, and the definitions that it was given.
pub struct Step {
    pub pass: String,
    pub is_built_in: bool,
    pub before: ContainerBuilder,
}

#[derive(Default)]
struct Notes {
    lookups: Lookups,
    steps: Vec<Step>,
}

thread_local! {
    static NOTES: RefCell<Notes> = RefCell::default();
}

fn write(note: impl FnOnce(&mut Notes)) {
    if request().is_some() {
        NOTES.with_borrow_mut(note);
    }
}

/// Does the work, and gives the passes that ran in it and all lookups up to its end.
pub fn during<T>(work: impl FnOnce() -> T) -> (T, Vec<Step>, Lookups) {
    write(|notes| notes.steps.clear());
    let result = work();
    NOTES.with_borrow_mut(|notes| (result, std::mem::take(&mut notes.steps), notes.lookups.clone()))
}

/// Forgets what was looked up only for the description.
pub fn restore(lookups: Lookups) {
    write(|notes| notes.lookups = lookups);
}

pub fn before_pass(container: &ContainerBuilder, name: &str, is_built_in: bool) {
    write(|notes| {
        let pass = name.trim_start_matches("build_script_").replace("::{{closure}}", " (a closure)");
        notes.steps.push(Step { pass, is_built_in, before: container.clone() });
    });
}

/// Something is meant for the environment of this name.
pub fn environment(name: &str) {
    write(|notes| _ = notes.lookups.environments.insert(name.to_owned()));
}

/// A parameter is read.
pub fn parameter(name: &str) {
    write(|notes| _ = notes.lookups.parameters.insert(name.to_owned()));
}

/// Code looks for a tag.
pub fn tag(name: &str) {
    write(|notes| {
        let asker = match notes.steps.last() {
            Some(step) if step.is_built_in => return,
            Some(step) => format!("the pass {}", step.pass),
            None => "the build script".to_owned(),
        };
        notes.lookups.tags.insert((name.to_owned(), asker));
    });
}
