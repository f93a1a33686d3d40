//! Whether a rule for a type or a trait is meant for a service.

use di_index::{Answer, Ty};

use super::Reflector;
use super::doubts::{Asker, Doubt, Verdict};
use crate::model::definition::{Definition, Rule};
use crate::model::text::Id;

impl Reflector<'_> {
    pub fn is_instance(&self, id: &Id, subject: &Ty) -> Verdict {
        // The plan reports the fault if the service is used.
        let Ok(class) = self.class(id) else { return Verdict::IsNot };
        if self.is_bystander(id) || self.registry.definitions[id].is_split {
            return Verdict::IsNot;
        }
        let answer = self.by_source(&class, subject);
        // Binding the trait to a service says that it implements it, also where the index can't see that.
        let may_be = answer == Answer::Unknown || class.item().is_none();
        if answer == Answer::Yes || (may_be && self.is_bound_to(subject, id)) {
            return Verdict::Is;
        }
        let definition = &self.registry.definitions[id];
        if answer == Answer::No || definition.flags.autoconfigure == Some(false) {
            return Verdict::IsNot;
        }
        let wanted = subject.as_object().unwrap_or(subject);
        if self.index.macro_may_implement(&class, wanted) {
            return Verdict::Undecided;
        }
        if self.has_tags_of_rules(definition, subject) {
            return Verdict::IsNot;
        }
        let doubt = Doubt { class, origin: definition.origin.clone(), asker: Asker::Rule };
        Verdict::TakenNotToBe(self.program.doubts.note(id, wanted, doubt))
    }

    pub fn by_source(&self, class: &Ty, wanted: &Ty) -> Answer {
        let is_type = wanted.as_object().is_none() && self.index.names_trait(wanted) == Answer::No;
        if is_type || class == wanted {
            return (class.has_shape_of(wanted) && (wanted.arguments().is_empty() || class == wanted)).into();
        }
        let wanted = wanted.as_object().unwrap_or(wanted);
        // The index knows too few of the standard library's own impls for a rule to go by them.
        if class.is_std() && wanted.is_std() {
            return Answer::Unknown;
        }
        self.index.implements(class, wanted)
    }

    /// Whether it has been given by hand the tags that the rules for this trait give.
    fn has_tags_of_rules(&self, definition: &Definition, subject: &Ty) -> bool {
        let is_for_it = |rule: &&Rule| self.written_type(&rule.subject).is_ok_and(|it| it == *subject);
        let rules = definition.rules.iter().chain(&self.registry.rules);
        let mut tags = rules.filter(is_for_it).flat_map(|rule| rule.setup.tags()).peekable();
        !definition.tags().is_empty() && tags.peek().is_some() && tags.all(|tag| definition.carries(tag.name()))
    }

    pub(super) fn is_bound_to(&self, subject: &Ty, id: &Id) -> bool {
        let object = subject.as_object().unwrap_or(subject).clone().object(false);
        let binding = self.id_of_type(&object, None);
        binding.and_then(|binding| self.registry.follow(binding)).is_some_and(|(bound, _)| bound == id)
    }
}
