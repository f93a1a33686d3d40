//! What the loaders and the passes find out about a definition, apart from what its author said.

use di_source::Diagnostic;

use super::{Definition, Tag, Value};
use crate::model::fault::Fault;
use crate::model::text::Id;

/// Where the passes have put a definition.
#[derive(Clone, Debug, Default)]
pub(crate) struct Placement {
    /// On a decorator that is in place, what it wraps.
    pub inner: Option<Value>,
    /// On a decorator that is in place, the id that it took over.
    pub decorates: Option<Id>,
    /// On a decorator that is in place, the priority that it had.
    pub priority: i64,
    /// On a decorator, the name of each tag that it took over, and the id of the service that had it first.
    pub taken_tags: Vec<(String, Id)>,
    /// On a service that a decorator has replaced, the id that it had.
    pub former_id: Option<Id>,
    /// On a decorated service, its own tags, which its decorator has taken over.
    pub given_tags: Vec<Tag>,
    /// Its position among the definitions before decoration moved any.
    pub written_position: Option<usize>,
    /// On a split tuple or a settings service, that its elements or sections are services by now.
    pub has_parts: bool,
    /// On a section of the settings, its `%setting(…)%`.
    pub section: Option<Value>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Faults {
    /// These count only if the service turns out to be used.
    pub if_used: Vec<Diagnostic>,
    /// These count only if code is generated for it.
    pub if_generated: Vec<Diagnostic>,
    /// After this one, any further fault would be a consequence.
    pub fatal: Option<Fault>,
}

impl Definition {
    /// Adds an error or a warning that counts only if the service turns out to be used.
    pub fn add_fault(&mut self, diagnostic: Diagnostic) -> &mut Self {
        self.faults.if_used.push(diagnostic);
        self
    }

    /// The id that it had before a decorator took that over.
    pub fn former_id(&self) -> Option<&str> {
        self.moved_from().map(Id::as_str)
    }

    pub(crate) fn moved_from(&self) -> Option<&Id> {
        self.placement.former_id.as_ref()
    }

    pub(crate) fn is_broken(&self) -> bool {
        self.faults.fatal.is_some()
    }

    pub(crate) fn mark_broken(&mut self, cause: impl Into<Fault>) {
        self.faults.fatal = Some(cause.into());
    }

    /// Only the place of a definition, so that references to it cause no further errors.
    pub(crate) fn broken(origin: &di_source::Origin, cause: impl Into<Fault>) -> Self {
        let mut definition = Self::at(origin);
        definition.mark_broken(cause);
        definition
    }

    /// The id that its author gave it. A decorator may have moved it to `stored` since.
    pub(crate) fn written_id<'a>(&'a self, stored: &'a Id) -> &'a Id {
        self.placement.former_id.as_ref().unwrap_or(stored)
    }

    /// If it took this tag over as a decorator, the id that had it first.
    pub(crate) fn taken_from(&self, tag: &Tag) -> Option<&Id> {
        self.placement.taken_tags.iter().find(|(name, _)| name == tag.name()).map(|(_, first)| first)
    }

    /// Its tags as they were before any decoration.
    pub(crate) fn written_tags(&self) -> impl Iterator<Item = &Tag> {
        self.placement.given_tags.iter().chain(self.tags.iter().filter(|tag| self.taken_from(tag).is_none()))
    }
}
