//! Lists the type arguments with which a type implements a trait.

use di_source::Origin;

use super::Index;
use super::constants::AssociatedConstant;
use super::impls::{MatchedImpl, Search};
use super::traits::MAX_DEPTH;
use crate::answer::Answer;
use crate::std_names;
use crate::ty::Ty;

/// One way in which a type implements a trait.
pub struct Implementation {
    /// The trait with its arguments, such as `Listener<Started>`.
    pub of_trait: Ty,
    pub origin: Origin,
    pub constants: Vec<AssociatedConstant>,
}

/// An implementation, and whether the type has it.
struct Candidate {
    implementation: Implementation,
    answer: Answer,
}

impl Index {
    /// Each impl of a trait for `ty`, with any arguments that `wanted` leaves out. `None` if there may be others, or if
    /// one has an argument that stays open, as in `impl<E> Listener<E> for Log`.
    pub fn implementations(&self, ty: &Ty, wanted: &Ty) -> Option<Vec<Implementation>> {
        let declared = ty.declaration().map(|item| self.origin(item)).unwrap_or_default();
        let inherited = self.traits_of_object(ty).into_iter().map(|known| Candidate {
            answer: self.is_instance(&known, wanted, |name| known.associated(name).cloned()),
            implementation: Implementation {
                of_trait: known.without_associated(),
                origin: declared.clone(),
                constants: Vec::new(),
            },
        });
        let written = self
            .impls_for(ty, Some(wanted), Search::Near)
            .into_iter()
            .filter_map(|found| self.judge_impl(found, ty, wanted));
        let unwritten = Candidate {
            answer: self.derives_exactly(ty, wanted),
            implementation: Implementation {
                of_trait: wanted.clone(),
                origin: declared.clone(),
                constants: Vec::new(),
            },
        };

        let mut certain: Vec<Implementation> = Vec::new();
        let mut may_be_others = false;
        for Candidate { answer, implementation } in inherited.chain(written).chain([unwritten]) {
            match answer {
                Answer::Yes if certain.iter().all(|it| it.of_trait != implementation.of_trait) => {
                    certain.push(implementation);
                }
                Answer::Unknown => may_be_others = true,
                Answer::Yes | Answer::No => {}
            }
        }
        // rustc allows one impl for the same arguments, so nothing unseen can add to it.
        let is_settled = !certain.is_empty() && self.gives_all_arguments(wanted);
        (is_settled || !may_be_others).then_some(certain)
    }

    /// `None` for an impl that is plainly of another trait, or of none.
    fn judge_impl(&self, mut found: MatchedImpl<'_>, ty: &Ty, wanted: &Ty) -> Option<Candidate> {
        let (implemented, path) = found.implemented.as_ref().zip(found.header.trait_path.as_ref())?;
        if implemented.has_shape_of(wanted) {
            // This only binds the impl's parameters. The arguments are compared below, once `T::Name` can be resolved.
            for (pattern, given) in positional(implemented).zip(positional(wanted)) {
                pattern.unify(given, &mut found.bindings);
            }
        } else if self.same(implemented, wanted) == Answer::No {
            return None;
        }
        let scope = self.scope_of_impl(&found).with_self(ty);
        let of_trait = scope.path(path);
        let is_open = of_trait.find(&|part| matches!(part, Ty::Parameter(_) | Ty::Opaque(_))).is_some();
        let answer = Answer::all([
            self.is_instance(&of_trait, wanted, |name| self.associated_type(&found, name).map(|given| scope.ty(given))),
            self.applies(&found),
            if is_open { Answer::Unknown } else { Answer::Yes },
        ]);
        let origin = found.block.heading.text.part(found.header.trait_range()?).origin();
        let constants = if answer == Answer::Yes { self.constants_of(&found, &scope) } else { Vec::new() };
        Some(Candidate { answer, implementation: Implementation { of_trait, origin, constants } })
    }

    /// Whether `known` is the wanted trait, in the arguments that `wanted` gives. `associated` tells the associated
    /// types that go with `known`.
    fn is_instance(&self, known: &Ty, wanted: &Ty, associated: impl Fn(&str) -> Option<Ty>) -> Answer {
        if !known.has_shape_of(wanted) {
            return self.same(known, wanted);
        }
        let by_position = positional(known).zip(positional(wanted)).map(|(ours, asked)| self.same(ours, asked));
        let by_name = wanted.arguments().iter().filter_map(|argument| {
            let Ty::Associated { name, ty: asked } = argument else { return None };
            Some(associated(name).map_or(Answer::Unknown, |ours| self.same(&ours, asked)))
        });
        Answer::all(by_position.chain(by_name))
    }

    /// Whether an impl that isn't written out is of `wanted` as it stands. A derive doesn't tell a trait's arguments.
    fn derives_exactly(&self, ty: &Ty, wanted: &Ty) -> Answer {
        let has_parameters = wanted.declaration().is_some_and(|item| !self.generic_parameters(item).is_empty());
        match self.implements_unwritten(ty, wanted, MAX_DEPTH) {
            Answer::Yes if has_parameters || !wanted.arguments().is_empty() => Answer::Unknown,
            answer => answer,
        }
    }

    pub fn gives_all_arguments(&self, wanted: &Ty) -> bool {
        match wanted.declaration() {
            Some(item) => positional(wanted).count() >= self.generic_parameters(item).len(),
            // These are the foreign traits that the index knows, and none has a parameter.
            None => wanted.foreign_path().is_some_and(std_names::needs_own_impl),
        }
    }
}

/// A trait's arguments, but for those of the form `Name = Type`.
fn positional(of_trait: &Ty) -> impl Iterator<Item = &Ty> {
    of_trait.arguments().iter().filter(|argument| !matches!(argument, Ty::Associated { .. }))
}
