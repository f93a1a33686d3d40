//! Which declaration builds a service. That is known before its type arguments are.

use di_index::{Function, Index, ItemId, Member, Name, Reach, Ty};

use super::Reflector;
use super::heritage::Heritage;
use super::types::as_service_type;
use crate::model::definition::Callable;
use crate::model::text::Written;

/// What a factory names.
#[derive(Clone)]
pub enum Callee {
    Free {
        item: ItemId,
        marker: Option<ItemId>,
        has_turbofish: bool,
    },
    /// A path into a library, which hasn't been followed.
    Foreign(syn::Path),
    Associated {
        owner: Ty,
        name: String,
        has_turbofish: bool,
    },
}

impl Callee {
    fn at(text: &str, index: &Index) -> Option<Self> {
        if let Some((both, name)) = text.strip_prefix('<').and_then(|rest| rest.rsplit_once(">::")) {
            let owner = index.written_type(both.rsplit_once(" as ")?.0).ok()?;
            return Some(Self::Associated { owner, name: name.to_owned(), has_turbofish: false });
        }
        Self::of(di_index::snippet(text).ok()?, index, false)
    }

    fn of(path: syn::Path, index: &Index, follows: bool) -> Option<Self> {
        let has_turbofish = !path.segments.last()?.arguments.is_none();
        match index.member(&path, follows) {
            Member::Function(function) => match *function {
                Function { owner: Reach::Free(Name::Item(item)), marker, .. } => {
                    Some(Self::Free { item, marker, has_turbofish })
                }
                _ => None,
            },
            Member::Of(owner, name) => Some(Self::Associated { owner, name, has_turbofish }),
            Member::Unseen(_) if !follows => Some(Self::Foreign(path)),
            Member::Unseen(_) | Member::Constant(..) => None,
        }
    }

    /// The same, followed into its library.
    pub fn followed(self, index: &Index) -> Option<Self> {
        if let Self::Foreign(path) = self { Self::of(path, index, true) } else { Some(self) }
    }

    /// The item that has its attributes, if it is a `#[factory]`.
    pub fn marker(&self, index: &Index) -> Option<ItemId> {
        match self {
            Self::Free { marker, .. } => *marker,
            Self::Associated { owner, name, .. } => index.associated_factory(owner.item().and(Some(owner))?, name),
            Self::Foreign(_) => None,
        }
    }
}

impl Reflector<'_> {
    /// A class as it is written, perhaps without its arguments. `None` if that is faulty, which whoever needs it reports.
    pub(super) fn written_class(&self, class: &Written) -> Option<Ty> {
        let parsed = match class.text.contains('%') {
            true => self.index.written_type(&self.registry.resolver().text(class).ok()?),
            false => self.index.written_type(&class.text),
        };
        Some(as_service_type(self.index, parsed.ok()?))
    }

    /// `None` without a factory, for a method of a service, and for what the index doesn't find.
    pub(super) fn callee(&self, heritage: &Heritage<'_>) -> Option<Callee> {
        match heritage.factory.filter(|_| heritage.signature.is_none())? {
            Callable::Path(path) => {
                let mut known = self.program.callees.borrow_mut();
                known.entry(path.text.clone()).or_insert_with(|| Callee::at(&path.text, self.index)).clone()
            }
            Callable::Associated { owner, name } => {
                let owner = self.written_class(owner.as_ref().or(heritage.class.as_ref())?)?;
                Some(Callee::Associated {
                    owner,
                    name: name.text.trim_start_matches("r#").to_owned(),
                    has_turbofish: false,
                })
            }
            Callable::Method { .. } => None,
        }
    }

    /// Whether a type lacks arguments, or has a `_` among them.
    pub(super) fn lacks_arguments(&self, ty: &Ty) -> bool {
        let Some(item) = ty.declaration().filter(|_| ty.as_object().is_none()) else { return false };
        let (given, declared) = (ty.arguments(), self.index.generic_parameters(item).len());
        given.len() < declared || (given.len() == declared && given.iter().any(Ty::is_hole))
    }
}
