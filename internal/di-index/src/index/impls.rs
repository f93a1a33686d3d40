//! Finds the impls that are written for a type.

use std::rc::Rc;

use di_source::{CollectVec, KeyMap, OrderBy, PushAll};

use super::Index;
use super::names::Depth;
use crate::answer::Answer;
use crate::ids::{CrateId, ItemId};
use crate::tree::{Child, Header, Impl, ItemKind};
use crate::ty::{Name, Ty};

/// The most types that a hint lists.
const MAX_IMPLEMENTORS: usize = 10;

/// The positions of a local crate's impls, by the types that they are for.
#[derive(Default)]
pub struct Headers {
    pub all: Vec<usize>,
    by_name: KeyMap<Name, Vec<usize>>,
    /// For a type that has no name: a type parameter, a reference or a tuple.
    nameless: Vec<usize>,
    /// For a type that may be in a library.
    foreign: Vec<usize>,
}

/// The type and the trait of an impl, with its parameters still open.
pub struct Sides {
    pub self_ty: Ty,
    pub implemented: Option<Ty>,
}

/// How much of a library is searched.
#[derive(Clone, Copy, PartialEq)]
pub enum Search {
    /// The modules of the type and of the trait, where nearly all impls are.
    Near,
    Far,
}

/// An impl whose header fits some type. Its bounds may still not hold.
pub struct MatchedImpl<'a> {
    pub block: &'a Impl,
    pub header: &'a Header,
    /// The trait, with the impl's parameters still open. It is followed into a library only if it may be the wanted one.
    pub implemented: Option<Ty>,
    /// What the impl's parameters stand for in that type.
    pub bindings: Vec<(String, Ty)>,
    pub presence: Answer,
}

impl Index {
    pub(super) fn sides(&self, krate: CrateId, position: usize, depth: Depth) -> Option<Rc<Sides>> {
        self.memo.sides.get_or((krate, position, depth), || {
            let block = &self.tree(krate).impls[position];
            let header = self.parsed(block.module, &block.heading).filter(|header| !header.is_negative)?;
            let scope = self.impl_scope(block.module, header, &[]).without_projections().with_depth(depth);
            let self_ty = scope.ty(&header.self_ty);
            let implemented = header.trait_path.as_ref().map(|path| scope.with_self(&self_ty).path(path));
            Some(Rc::new(Sides { self_ty, implemented }))
        })
    }

    pub(super) fn headers(&self, krate: CrateId) -> Rc<Headers> {
        self.memo.headers.get_or(krate, || {
            let mut headers = Headers::default();
            for &position in &self.contents(krate).impls {
                // What tests add to a type changes the wiring only along with something that says so itself.
                let gate = &self.tree(krate).impls[position].gate;
                if !gate.holds_in(&self.world) && self.is_gated_by_test(gate, true) {
                    continue;
                }
                let Some(sides) = self.sides(krate, position, Depth::Local) else { continue };
                match sides.self_ty.name() {
                    Some(name) => headers.by_name.entry(name.clone()).or_default().push(position),
                    None => headers.nameless.push(position),
                }
                headers
                    .foreign
                    .push_all(sides.self_ty.as_object().unwrap_or(&sides.self_ty).is_unseen().then_some(position));
                headers.all.push(position);
            }
            Rc::new(headers)
        })
    }

    /// The impls for `ty` in its own crate, the application and the crate of the trait `related`.
    pub(super) fn impls_for(&self, ty: &Ty, related: Option<&Ty>, search: Search) -> Vec<MatchedImpl<'_>> {
        let (mut crates, mut matched) = (vec![self.application], Vec::new());
        for name in [ty.name(), related.and_then(Ty::name)] {
            if let Some(Name::Item(item) | Name::Unseen(item, _)) = name {
                crates.push(item.krate);
            }
        }
        crates.order_by(|&krate| (krate == self.application, krate));
        crates.dedup();
        for krate in crates {
            let positions =
                if krate.is_library { self.in_library(krate, ty, related, search) } else { self.in_local(krate, ty) };
            matched.push_all(positions.into_iter().filter_map(|position| self.matched(krate, position, ty, related)));
        }
        matched
    }

    /// The impls of no trait.
    pub(super) fn inherent_impls(&self, ty: &Ty, search: Search) -> Vec<MatchedImpl<'_>> {
        let Some(krate) = ty.declaration().map(|id| id.krate) else { return Vec::new() };
        let mut positions =
            if krate.is_library { self.in_library(krate, ty, None, search) } else { self.in_local(krate, ty) };
        positions.retain(|&position| !self.tree(krate).impls[position].body.is_of_trait);
        positions.into_iter().filter_map(|position| self.matched(krate, position, ty, None)).collect_vec()
    }

    pub(super) fn in_local(&self, krate: CrateId, ty: &Ty) -> Vec<usize> {
        let headers = self.headers(krate);
        let mut positions = ty.name().and_then(|name| headers.by_name.get(name)).cloned().unwrap_or_default();
        if ty.is_in_library() {
            positions.extend_from_slice(&headers.foreign);
        }
        positions.extend_from_slice(&headers.nameless);
        positions
    }

    /// Parsing every header would take too long, so only those are tried that mention the type or the trait.
    fn in_library(&self, krate: CrateId, ty: &Ty, related: Option<&Ty>, search: Search) -> Vec<usize> {
        let (of_type, of_trait) = (ty.declaration(), related.and_then(Ty::declaration));
        let mut positions = Vec::new();
        for id in [of_type, of_trait].into_iter().flatten().filter(|id| id.krate == krate) {
            match search {
                Search::Near => self.add_near_impls(self.item(id).parent, &self.item(id).name, &mut positions),
                Search::Far => positions.extend_from_slice(&self.far_impls(id)),
            }
        }
        if let Some(name) = related.map(|it| self.short_name(it)) {
            positions.retain(|&position| self.tree(krate).impls[position].heading.text.mentions(&name));
        }
        positions.order_by(|&position| position);
        positions.dedup();
        positions
    }

    fn add_near_impls(&self, module: ItemId, name: &str, positions: &mut Vec<usize>) {
        self.expand_calls(module, &|call| call.mentions(name));
        for child in self.children(module) {
            match child {
                Child::Impl(position) if self.tree(module.krate).impls[position].heading.text.mentions(name) => {
                    positions.push(position);
                }
                Child::Item(id) if self.module(id).is_some_and(|it| it.is_block) => {
                    self.add_near_impls(id, name, positions)
                }
                _ => {}
            }
        }
    }

    pub(super) fn far_impls(&self, id: ItemId) -> Rc<[usize]> {
        self.memo.far_impls.get_or(id, || {
            let name = &self.item(id).name;
            let expand = |module| _ = self.expand_calls(module, &|call| call.mentions(name) || call.mentions("mod"));
            let contents = self.walk(id.krate, &expand);
            let mut names = vec![name.clone()];
            for &other in &contents.items {
                match &self.item(other).kind {
                    ItemKind::Alias(alias) if alias.text.mentions(name) => names.push(self.item(other).name.clone()),
                    ItemKind::Module(module) => {
                        let content = module.content.borrow();
                        let renamed =
                            content.imports.iter().filter(|(new, it)| *new != name && it[0].path.last() == Some(name));
                        names.push_all(renamed.map(|(new, _)| new.clone()));
                    }
                    _ => {}
                }
            }
            let impls = &self.tree(id.krate).impls;
            contents
                .impls
                .into_iter()
                .filter(|&at| names.iter().any(|name| impls[at].heading.text.mentions(name)))
                .collect()
        })
    }

    fn matched(&self, krate: CrateId, position: usize, ty: &Ty, related: Option<&Ty>) -> Option<MatchedImpl<'_>> {
        let block = &self.tree(krate).impls[position];
        let mut sides = self.sides(krate, position, Depth::Local)?;
        let mut bindings = Vec::new();
        if !sides.self_ty.unify(ty, &mut bindings) {
            bindings.clear();
            let deeper = (ty.has_foreign_part() && sides.self_ty.has_foreign_part())
                .then(|| self.sides(krate, position, Depth::Libraries));
            sides = deeper.flatten().filter(|sides| sides.self_ty.unify(ty, &mut bindings))?;
        }
        if let Some((implemented, wanted)) = sides.implemented.as_ref().zip(related)
            && implemented.has_foreign_part()
            && (*wanted != wanted.as_written()
                || wanted.find(&Ty::is_in_library).is_some()
                || self.may_be_exported_as(implemented, wanted))
        {
            sides = self.sides(krate, position, Depth::Libraries)?;
        }
        let header = self.parsed(block.module, &block.heading)?;
        let is_wanted =
            related.is_some_and(|wanted| sides.implemented.as_ref().is_some_and(|it| it.has_shape_of(wanted)));
        let presence = match is_wanted {
            true => self.presence_of_unnamed(&block.gate, block.module, None),
            false if related.is_some() => block.gate.presence(&self.world),
            false => self.presence(&block.gate, block.module),
        };
        (presence != Answer::No).then(|| MatchedImpl {
            block,
            header,
            implemented: sides.implemented.clone(),
            bindings,
            presence,
        })
    }

    /// Whether a foreign trait may be a standard one, as `futures::Future` is.
    fn may_be_exported_as(&self, implemented: &Ty, wanted: &Ty) -> bool {
        wanted.is_std() && implemented.is_unseen() && self.short_name(implemented) == self.short_name(wanted)
    }

    /// The position of the one impl with this function for the type, whatever arguments that leaves out. An impl of no
    /// trait comes first.
    pub(super) fn impl_with(&self, ty: &Ty, name: &str) -> Option<usize> {
        let krate = ty.declaration()?.krate;
        let mut positions =
            if krate.is_library { self.in_library(krate, ty, None, Search::Near) } else { self.in_local(krate, ty) };
        let impls = &self.tree(krate).impls;
        positions.retain(|&position| {
            let fits = |sides: Rc<Sides>| sides.self_ty.has_shape_of(ty) && sides.self_ty.bind(ty, &mut Vec::new());
            let block = &impls[position];
            self.method_in(krate, position, name).is_some()
                && self.sides(krate, position, Depth::Libraries).is_some_and(fits)
                && self.presence(&block.gate, block.module) != Answer::No
        });
        if positions.iter().any(|&position| !impls[position].body.is_of_trait) {
            positions.retain(|&position| !impls[position].body.is_of_trait);
        }
        positions.pop().filter(|_| positions.is_empty())
    }

    /// Whether the type may implement the trait with some arguments: it has an impl or a derive of that name, or there
    /// is a blanket impl.
    pub fn may_ever_implement(&self, ty: &Ty, wanted: &Ty) -> bool {
        let Some(item) = ty.item() else { return true };
        let name = self.short_name(wanted);
        let has_impl = |krate: CrateId| {
            let sides = self.in_local(krate, ty).into_iter().filter_map(|at| self.sides(krate, at, Depth::Local));
            sides.into_iter().any(|sides| sides.implemented.as_ref().is_some_and(|it| self.short_name(it) == name))
        };
        [item.krate, self.application].into_iter().chain(wanted.item().map(|it| it.krate)).any(has_impl)
            || self.data(ty).is_some_and(|data| data.derive_names().any(|derive| derive == name))
    }

    /// The types that have an impl of this trait, for a hint: in the application, the crates near it and the trait's own.
    pub fn implementors(&self, of_trait: &Ty) -> Vec<Ty> {
        let mut found = self.all_implementors(of_trait);
        found.truncate(MAX_IMPLEMENTORS);
        found
    }

    /// Like [`implementors`](Self::implementors), however many there are.
    pub fn all_implementors(&self, of_trait: &Ty) -> Vec<Ty> {
        let mut places = Vec::new();
        for &krate in self.local_crates() {
            places.push_all(self.headers(krate).all.iter().map(|&position| (krate, position)));
        }
        if let Some(id) = of_trait.declaration().filter(|id| id.is_in_library()) {
            places.push_all(self.far_impls(id).iter().map(|&position| (id.krate, position)));
        }
        let (name, mut found) = (self.short_name(of_trait), Vec::new());
        for (krate, position) in places {
            let block = &self.tree(krate).impls[position];
            if !block.heading.text.mentions(&name) || block.gate.presence(&self.world) == Answer::No {
                continue;
            }
            let Some(sides) = self.sides(krate, position, Depth::Libraries) else { continue };
            let is_of_it = sides.implemented.as_ref().is_some_and(|it| it.bind(of_trait, &mut Vec::new()));
            let is_hidden = |id: ItemId| id.is_in_library() && self.library_path(id).is_none();
            if is_of_it
                && sides.self_ty.declaration().is_some_and(|id| !is_hidden(id))
                && !found.contains(&sides.self_ty)
            {
                found.push(sides.self_ty.clone());
            }
        }
        found
    }

    /// Whether the trait has an impl for a foreign type outside std that may be `ty` under another path.
    pub(super) fn has_impl_for_third_party(&self, ty: &Ty, wanted: &Ty) -> bool {
        let depth = if ty.is_in_library() { Depth::Libraries } else { Depth::Local };
        [self.application].into_iter().chain(wanted.item().map(|item| item.krate)).any(|krate| {
            self.headers(krate).foreign.iter().filter_map(|&position| self.sides(krate, position, depth)).any(|sides| {
                sides.implemented.as_ref().is_some_and(|it| it.has_shape_of(wanted))
                    && self.same(&sides.self_ty, ty) != Answer::No
            })
        })
    }
}
