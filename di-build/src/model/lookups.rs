//! What is asked for along the way and leaves no trace in the definitions, such as the tags that a pass consumes.

use std::sync::{Arc, Mutex, PoisonError};

use di_source::{Diagnostic, KeySet};

use super::text::Id;

/// Takes notes for `cargo di`. Clones write to the same notes, and the default takes none.
#[derive(Clone, Debug, Default)]
pub struct Lookups(Option<Arc<Mutex<Notes>>>);

#[derive(Clone, Debug, Default)]
pub struct Notes {
    pub environments: KeySet<String>,
    pub parameters: KeySet<String>,
    /// Each tag that the user's code asked for, and who asked.
    pub tags: KeySet<(String, Asker)>,
    pub lints: Vec<Lint>,
    asker: Asker,
}

/// What a pass of the user's has looked at in a service.
#[derive(Clone, Debug)]
pub struct Lint {
    pub service: Id,
    pub topic: String,
    pub warning: Option<Diagnostic>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Asker {
    #[default]
    Script,
    Pass(&'static str),
    /// What a built-in pass asks about tags isn't noted.
    BuiltIn,
}

impl Lookups {
    pub fn noting() -> Self {
        Self(Some(Arc::default()))
    }

    pub fn is_noting(&self) -> bool {
        self.0.is_some()
    }

    /// Something is meant for the environment of this name.
    pub fn environment(&self, name: &str) {
        self.write(&mut |notes| _ = notes.environments.insert(name.to_owned()));
    }

    pub fn parameter(&self, name: &str) {
        self.write(&mut |notes| _ = notes.parameters.insert(name.to_owned()));
    }

    pub fn tag(&self, name: &str) {
        self.write(&mut |notes| {
            if notes.asker != Asker::BuiltIn {
                notes.tags.insert((name.to_owned(), notes.asker));
            }
        });
    }

    pub fn lint(&self, lint: &Lint) {
        self.write(&mut |notes| notes.lints.push(lint.clone()));
    }

    /// Returns who was asking before.
    pub fn set_asker(&self, mut asker: Asker) -> Asker {
        self.write(&mut |notes| std::mem::swap(&mut notes.asker, &mut asker));
        asker
    }

    /// Gives `work` the notes so far, and forgets what it looks up itself.
    pub fn reading<T>(&self, work: impl FnOnce(&Notes) -> T) -> T {
        let mut kept = Notes::default();
        self.write(&mut |notes| kept = notes.clone());
        let result = work(&kept);
        self.write(&mut |notes| *notes = std::mem::take(&mut kept));
        result
    }

    fn write(&self, change: &mut dyn FnMut(&mut Notes)) {
        if let Some(notes) = &self.0 {
            change(&mut notes.lock().unwrap_or_else(PoisonError::into_inner));
        }
    }
}
