//! Whether a rule for a type or a trait is meant for a service.

use di_index::{Answer, Ty};

use super::Reflector;
use super::program::Lacking;
use crate::model::text::Id;

impl Reflector<'_> {
    pub fn is_instance(&self, id: &Id, subject: &Ty) -> Answer {
        // The plan reports the fault if the service is used.
        let Ok(class) = self.class(id) else { return Answer::No };
        if self.is_bystander(id) {
            return Answer::No;
        }
        let answer = self.by_source(&class, subject);
        // Binding the trait to a service says that it implements it, also where the index can't see that.
        let may_be = answer == Answer::Unknown || class.item().is_none();
        if may_be && self.is_bound_to(subject, id) {
            return Answer::Yes;
        }
        let definition = &self.registry.definitions[id];
        if answer != Answer::Unknown {
            return answer;
        }
        if definition.flags.autoconfigure == Some(false) {
            return Answer::No;
        }
        let wanted = subject.as_object().unwrap_or(subject);
        if self.index.macro_may_implement(&class, wanted) {
            return Answer::Unknown;
        }
        // A service with tags of its own has been seen to by hand.
        if definition.tags().is_empty() && self.index.is_complete(wanted) && self.index.is_complete(&class) {
            let lacking = Lacking { class, origin: definition.origin.clone() };
            self.program.assumed_to_lack.borrow_mut().insert((id.clone(), wanted.clone()), lacking);
        }
        Answer::No
    }

    fn by_source(&self, class: &Ty, wanted: &Ty) -> Answer {
        let is_local_type = wanted.declaration().is_some() && wanted.as_object().is_none();
        if is_local_type || class == wanted {
            return (class.has_shape_of(wanted) && (wanted.arguments().is_empty() || class == wanted)).into();
        }
        let wanted = wanted.as_object().unwrap_or(wanted);
        // The index knows too few of the standard library's own impls for a rule to go by them.
        if class.is_std() && wanted.is_std() {
            return Answer::No;
        }
        self.index.implements(class, wanted)
    }

    fn is_bound_to(&self, subject: &Ty, id: &Id) -> bool {
        let object = subject.as_object().unwrap_or(subject).clone().object(false);
        let binding = self.id_of_type(&object, None);
        binding.and_then(|binding| self.registry.follow(binding)).is_some_and(|(bound, _)| bound == id)
    }
}
