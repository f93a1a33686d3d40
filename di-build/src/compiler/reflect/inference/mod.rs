//! Infers the type arguments that a definition leaves out.
//!
//! `subject` finds what is generic, `solver` binds its parameters one by one, `choice` picks a service for a parameter's
//! bounds from what `offers` lists, and `failures` words what went wrong.

mod choice;
mod failures;
mod offers;
mod solver;
mod subject;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use di_index::{Function, Index, Ty};
use di_source::{Diagnostic, KeyMap};

use super::Reflector;
use super::heritage::Heritage;
use crate::model::codes;
use crate::model::definition::Definition;
use crate::model::fault::Fault;
use crate::model::registry::Generic;
use crate::model::text::Id;

/// Generic services hold one another no deeper than this.
const MAX_DEPTH: usize = 64;

#[derive(Default)]
pub struct Inference {
    /// `None` if the factory's result tells it.
    pub class: Option<Ty>,
    /// The factory, with its type arguments.
    pub factory: Option<Function>,
    pub arguments: Vec<TypeArgument>,
    /// For each parameter that takes a service of an inferred type, its name and that service.
    pub served: Vec<(String, Id)>,
}

#[derive(Clone)]
pub struct TypeArgument {
    pub name: String,
    pub ty: Ty,
    pub reason: Reason,
    /// The service whose type it is.
    pub service: Option<Id>,
}

/// How a type argument was chosen.
#[derive(Clone)]
pub enum Reason {
    Written,
    /// With the parameter's name.
    Argument(String),
    Decorated,
    Alias(Id),
    OnlyCandidate,
    /// With the type that the bound is on.
    Bound(Ty),
    /// With the name of the parameter that holds it in another generic service.
    Nested(String),
    Default,
}

impl Reason {
    pub fn in_words(&self, index: &Index) -> String {
        match self {
            Self::Written => "it is written or asked for".to_owned(),
            Self::Argument(name) => format!("from the argument `${name}`"),
            Self::Decorated => "the decorated service".to_owned(),
            Self::Alias(id) => format!("by the alias `{id}`"),
            Self::OnlyCandidate => "the only service that meets its bounds".to_owned(),
            Self::Bound(subject) => format!("from a bound that `{}` meets", index.show(subject)),
            Self::Nested(name) => format!("from the only service that fits `${name}`"),
            Self::Default => "its default".to_owned(),
        }
    }
}

/// `None` if nothing is left out.
pub type Inferred = Result<Option<Rc<Inference>>, Fault>;

/// What has been inferred so far.
#[derive(Default)]
pub struct Inferences<'a> {
    known: RefCell<KeyMap<Id, Inferred>>,
    /// The services whose arguments are being inferred. None is a candidate for those after it.
    open: RefCell<Vec<Id>>,
    /// How often that has kept a candidate out. What was inferred meanwhile holds only for that question.
    exclusions: Cell<usize>,
    offers: offers::Offers<'a>,
}

impl Inferences<'_> {
    pub fn is_busy(&self) -> bool {
        !self.open.borrow().is_empty()
    }

    fn exclude(&self) {
        self.exclusions.set(self.exclusions.get() + 1);
    }
}

impl<'a> Reflector<'a> {
    pub fn inference(&self, id: &Id) -> Inferred {
        let definition = self.definition(id)?;
        match definition.inference {
            Some(settled) => self.program.inferences.borrow()[settled].clone(),
            None => self.infer(id, id, definition, &|| self.heritage(id)),
        }
    }

    /// The type of a generic that is no service yet, if all its arguments can be inferred.
    pub fn class_of_generic(&self, generic: &'a Generic) -> Result<Ty, Fault> {
        let Generic { id, definition, .. } = generic;
        let inference = self.infer(&key_of(generic), id, definition, &|| Heritage::of(id, definition))?;
        let product = |it: &Inference| it.class.clone().or_else(|| Some(it.factory.as_ref()?.product().clone()));
        let class = match inference {
            Some(inference) => product(&inference),
            None => definition.class.as_ref().and_then(|class| self.written_class(class)),
        };
        class.ok_or_else(|| self.unbuildable(id))
    }

    /// The number for each definition whose type arguments are yet to be settled. They then stay as they are now.
    pub fn settle_inferences(&self) -> Vec<(Id, usize)> {
        let mut settled = Vec::new();
        for (id, definition) in &self.registry.definitions {
            if definition.inference.is_some() || definition.is_abstract || definition.is_broken() {
                continue;
            }
            let inferred = self.inference(id);
            if !matches!(inferred, Ok(None)) {
                let mut all = self.program.inferences.borrow_mut();
                settled.push((id.clone(), all.len()));
                all.push(inferred);
            }
        }
        settled
    }

    fn infer(&self, key: &Id, id: &Id, definition: &'a Definition, heritage: &dyn Fn() -> Heritage<'a>) -> Inferred {
        let state = &self.inferences;
        if let Some(known) = state.known.borrow().get(key) {
            return known.clone();
        }
        let exclusions = state.exclusions.get();
        let inferred = match self.subject(id, definition, &heritage()) {
            None => Ok(None),
            Some(_) if state.open.borrow().contains(key) || state.open.borrow().len() >= MAX_DEPTH => {
                state.exclude();
                return Err(circular(id, definition).into());
            }
            Some(subject) => {
                state.open.borrow_mut().push(key.clone());
                let solved = solver::solve(self, id, definition, &subject);
                state.open.borrow_mut().pop();
                solved.map(|inference| Some(Rc::new(inference)))
            }
        };
        if exclusions == state.exclusions.get() || !state.is_busy() {
            state.known.borrow_mut().insert(key.clone(), inferred.clone());
        }
        inferred
    }
}

/// Stands for a generic that has no place in the registry.
fn key_of(generic: &Generic) -> Id {
    Id::from(format!(".{} {}", generic.id, generic.definition.origin))
}

fn circular(id: &Id, definition: &Definition) -> Diagnostic {
    let message =
        format!("the type arguments of `{id}` depend on themselves, or on more than {MAX_DEPTH} other services");
    Diagnostic::error(codes::TYPE_ARGUMENT, message)
        .at(&definition.origin, "its type would have no end")
        .help("have one of the services take the next as a trait object, or write the arguments in its `class`")
}
