//! Whether a rule for a type or a trait is meant for a service.

use di_index::{Answer, Ty};

use super::Reflector;
use crate::model::text::Id;

impl Reflector<'_> {
    pub fn is_instance(&self, id: &Id, subject: &Ty) -> Answer {
        // The plan reports the fault if the service is used.
        let Ok(class) = self.class(id) else { return Answer::No };
        let answer = self.by_source(&class, subject);
        // Binding the trait to a service says that it implements it, also where the index can't see that.
        let may_be = answer == Answer::Unknown || class.item().is_none();
        if may_be && self.is_bound_to(subject, id) {
            return Answer::Yes;
        }
        let has_declined = self.registry.definitions[id].flags.autoconfigure == Some(false);
        if answer == Answer::Unknown && has_declined { Answer::No } else { answer }
    }

    fn by_source(&self, class: &Ty, wanted: &Ty) -> Answer {
        let is_local_type = wanted.item().is_some() && wanted.as_object().is_none();
        if is_local_type || class == wanted {
            return (class.has_shape_of(wanted) && (wanted.arguments().is_empty() || class == wanted)).into();
        }
        let wanted = wanted.as_object().unwrap_or(wanted);
        match self.index.implements(class, wanted) {
            Answer::Unknown if !self.index.macro_may_implement(class, wanted) => Answer::No,
            answer => answer,
        }
    }

    fn is_bound_to(&self, subject: &Ty, id: &Id) -> bool {
        let object = subject.as_object().unwrap_or(subject).clone().object(false);
        let binding = self.id_of_type(&object, None);
        binding.and_then(|binding| self.registry.follow(binding)).is_some_and(|(bound, _)| bound == id)
    }
}
