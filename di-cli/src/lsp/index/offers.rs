//! What the source offers for completion.

use di_index::{Answer, Function, ItemId, Ty};

use super::{Reader, Target, Written};
use crate::syntax::SlotKey;

pub struct Offer {
    pub name: String,
    pub sort: Sort,
    pub detail: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Type,
    Module,
    Function,
    Constant,
    Field,
}

impl Offer {
    fn new(name: String, sort: Sort) -> Self {
        Self { name, sort, detail: None }
    }
}

impl Reader {
    fn sort(&self, item: ItemId) -> Sort {
        match &self.index {
            index if index.is_module(item) => Sort::Module,
            index if index.is_function(item) => Sort::Function,
            index if index.is_constant(item) => Sort::Constant,
            _ => Sort::Type,
        }
    }

    /// Whole paths that may complete what is `typed`: those of the local crates, and those one step further.
    pub fn paths(&self, typed: &Written, wanted: Sort) -> Vec<Offer> {
        let index = &self.index;
        let mut offers = Vec::new();
        if let Some((prefix, _)) = typed.text.rsplit_once("::") {
            let parent = Written { text: format!("{prefix}::"), ..typed.clone() };
            let segments: Vec<String> = self.respelt(&parent).split_terminator("::").map(str::to_owned).collect();
            for (name, item) in index.names_below(&segments) {
                offers.push(Offer::new(format!("{prefix}::{name}"), item.map_or(Sort::Type, |item| self.sort(item))));
            }
            let parent = Written { text: prefix.to_owned(), ..parent };
            let members =
                match (wanted, self.ty(&parent).filter(|ty| ty.declaration().is_some_and(|it| !index.is_module(it)))) {
                    (Sort::Function, Some(_)) => self.functions(&parent, false),
                    (Sort::Constant, Some(ty)) => {
                        index.constants(&ty, "").into_iter().map(|(name, _)| Offer::new(name, wanted)).collect()
                    }
                    _ => Vec::new(),
                };
            offers.extend(members.into_iter().map(|it| Offer { name: format!("{prefix}::{}", it.name), ..it }));
        } else {
            offers.extend(index.crate_names().into_iter().map(|name| Offer::new(name, Sort::Module)));
        }
        let near: std::collections::HashSet<String> = offers.iter().map(|it| it.name.clone()).collect();
        let start = typed.text.rsplit_once("::").map_or("", |(prefix, _)| prefix);
        for (are_values, sort) in
            [(false, Sort::Type), (true, wanted)].into_iter().take(if wanted == Sort::Type { 1 } else { 2 })
        {
            let known = index
                .known_paths(are_values)
                .into_iter()
                .filter(|path| path.starts_with(start) && !near.contains(path));
            offers.extend(known.map(|path| Offer::new(path, sort)));
        }
        offers.retain(|it| [wanted, Sort::Type, Sort::Module].contains(&it.sort));
        offers
    }

    pub fn functions(&self, owner: &Written, has_self: bool) -> Vec<Offer> {
        let Some(owner) = self.owner(owner) else { return Vec::new() };
        let mut names = self.index.function_names(&owner, has_self);
        names.sort();
        names.dedup();
        let signature = |name: &str| Some(self.signature(&self.index.functions(&owner, name, &[]).pop()?));
        names.into_iter().map(|name| Offer { detail: signature(&name), name, sort: Sort::Function }).collect()
    }

    pub fn parameters(&self, function: &Target) -> Vec<Offer> {
        let parameters = self.function(function).into_iter().flat_map(|function| function.params);
        parameters
            .map(|it| Offer { name: format!("${}", it.name), sort: Sort::Field, detail: Some(self.short(&it.ty)) })
            .collect()
    }

    pub fn properties(&self, owner: &Written) -> Vec<Offer> {
        self.fields(owner)
            .into_iter()
            .map(|it| Offer { detail: Some(self.short(&it.ty)), name: it.name, sort: Sort::Field })
            .collect()
    }

    /// For each of these types, whether a service of it suits a parameter of `function`, a field of `owner`, or a type.
    pub fn suits(
        &self,
        (key, function, owner): (&SlotKey, Option<&Target>, Option<&Written>),
        place: &Written,
        types: &[String],
    ) -> Option<Vec<bool>> {
        let function = || self.function(function?);
        let parameter = |function: Function, position: usize| function.params.into_iter().nth(position);
        let ty = match key {
            SlotKey::Position(position) => parameter(function()?, *position)?.ty,
            SlotKey::Name(name) => function()?.params.into_iter().find(|it| it.name == *name)?.ty,
            SlotKey::Field(name) => self.fields(owner?).into_iter().find(|it| it.name == *name)?.ty,
            SlotKey::Type(text) => self.ty(&Written { text: text.clone(), ..place.clone() })?,
        };
        let layers = self.layers(ty, owner.and_then(|owner| self.owner(owner)?.declaration()));
        let suits = |text: &String| {
            let class = self.index.written_type(text);
            class.is_ok_and(|class| {
                layers.iter().any(|wanted| class == *wanted || self.index.fits(&class, wanted) == Answer::Yes)
            })
        };
        Some(types.iter().map(suits).collect())
    }

    /// A type, and what is within each borrow, pointer, handle or collection of it. `owner` has the bounds of its parameters.
    fn layers(&self, mut ty: Ty, owner: Option<ItemId>) -> Vec<Ty> {
        let mut layers = Vec::new();
        loop {
            let is_wrapper = ty.is_std() || ty.foreign_path().is_some_and(|path| path.starts_with("di_core::"));
            let inner = match (&ty, owner) {
                (Ty::Ref { inner, .. } | Ty::Slice(inner), _) => Some((**inner).clone()),
                (Ty::Parameter(name), Some(owner)) => {
                    let declared = self
                        .index
                        .declared_bounds(owner, &[])
                        .into_iter()
                        .filter(|it| it.subject == ty)
                        .map(|it| it.required);
                    let bounds: Vec<Ty> =
                        declared.chain(self.index.bounds_in_impls(owner, name)).filter(|it| !it.is_std()).collect();
                    (!bounds.is_empty()).then_some(Ty::Impl(bounds))
                }
                _ if is_wrapper && self.index.short_name(&ty).ends_with("Assisted") => ty.arguments().first().cloned(),
                _ => ty.arguments().last().filter(|_| is_wrapper).cloned(),
            };
            layers.push(ty);
            let Some(inner) = inner else { return layers };
            ty = inner;
        }
    }
}
