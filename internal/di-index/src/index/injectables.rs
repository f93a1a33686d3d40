//! Finds the structs that derive `Injectable`, the factories, and those that a `resource:` can't have.

use std::ffi::OsStr;
use std::path::Path;
use std::rc::Rc;

use di_attrs::ServiceAttribute;
use di_source::{CollectVec, KeySet, OrderBy, Origin, PathKind, PushAll};

use super::Index;
use crate::answer::Answer;
use crate::graph::ExternTarget;
use crate::ids::{CrateId, ItemId};
use crate::syntax::{Excerpt, Keyword, RawItem, Tokens, split_items};
use crate::tree::ItemKind;

/// A struct with `#[derive(Injectable)]`, or a function with `#[factory]`.
pub struct Injectable<'a> {
    pub item: ItemId,
    pub attribute: &'a ServiceAttribute,
}

/// Why an `Injectable` type in a chosen file is no service.
#[derive(Clone, Copy)]
pub enum LeftOut {
    /// A call that couldn't be expanded seems to declare it.
    InMacro,
    /// The library includes the container, and can't name it.
    InBinary,
    /// It is inside a `const _`.
    InBlock,
    /// No `mod` leads to its file.
    Undeclared,
}

impl Index {
    pub fn injectable(&self, id: ItemId) -> Option<Injectable<'_>> {
        let attribute = match &self.item(id).kind {
            ItemKind::Data(data) if data.may_be_service => self.data_of(id)?.service.as_ref()?,
            ItemKind::Marker(_) => &self.factory_attribute(id)?.service,
            _ => return None,
        };
        Some(Injectable { item: id, attribute })
    }

    /// The injectable types of the crate with this root, in the chosen files.
    pub fn injectables_of(&self, root: ItemId, is_chosen: &dyn Fn(&Path) -> bool) -> Vec<Injectable<'_>> {
        let mut found = self.all_injectables(root.krate, is_chosen);
        found.retain(|it| !self.is_in_block(it.item));
        found.retain(|it| self.presence_of_unnamed(&self.item(it.item).gate, root, Some(it.item)) != Answer::No);
        found
    }

    /// Also those that this world lacks.
    fn all_injectables(&self, krate: CrateId, is_chosen: &dyn Fn(&Path) -> bool) -> Vec<Injectable<'_>> {
        let (mut found, mut last_file): (_, Option<(&Rc<Path>, bool)>) = (Vec::new(), None);
        for &id in &self.contents(krate).items {
            let item = self.item(id);
            if !matches!(&item.kind, ItemKind::Data(data) if data.may_be_service) && !self.is_factory(id) {
                continue;
            }
            let known = last_file.filter(|(file, _)| Rc::ptr_eq(file, &item.file));
            let (_, is_wanted) = *last_file.insert(known.unwrap_or_else(|| (&item.file, is_chosen(&item.file))));
            found.push_all(is_wanted.then(|| self.injectable(id)).flatten());
        }
        found
    }

    /// The injectable types in the chosen files at or below `path`.
    pub fn injectables_near(&self, path: &Path, is_chosen: &dyn Fn(&Path) -> bool) -> Vec<Injectable<'_>> {
        self.crates_near(path)
            .into_iter()
            .flat_map(|krate| self.injectables_of(ItemId::root(krate), is_chosen))
            .collect_vec()
    }

    /// The application, and each of its dependencies and bundles whose source may lie at or below `path`.
    fn crates_near(&self, path: &Path) -> Vec<CrateId> {
        let overlaps = |folder: &Path| folder.starts_with(path) || path.starts_with(folder);
        let is_near = |krate: CrateId| self.graph[krate].root.parent().is_some_and(overlaps);
        let is_direct =
            |krate| self.name_in_application(&ExternTarget::Indexed(krate)).is_some() || self.bundles.contains(&krate);
        let mut near = self.local_crates().to_vec();
        near.retain(|&krate| krate == self.application || (is_direct(krate) && is_near(krate)));
        near.order_by(|&krate| self.place_in_order(krate));
        // A patched or vendored crate may lie there too, but it takes Cargo to tell.
        let is_known = self.local_crates().iter().any(|&krate| is_near(krate))
            || self.graph[self.application].dependency_folders().into_iter().any(overlaps);
        if !is_known {
            let libraries = self.graph.libraries_of(self.application).into_iter().map(|(.., library)| library);
            let is_near =
                |library: &CrateId| self.host.canonical(&self.graph[*library].root).parent().is_some_and(overlaps);
            near.push_all(libraries.filter(is_near));
        }
        near
    }

    /// Path dependencies come first, each before those that it brings, then the package's own crates, and last the
    /// bundles from elsewhere.
    fn place_in_order(&self, krate: CrateId) -> (usize, usize) {
        let (mut order, mut pending) = (Vec::new(), vec![self.application]);
        while let Some(next) = pending.pop() {
            if !order.contains(&next) {
                order.push(next);
                let indexed = self.graph.externs(next).values().filter_map(|known| match known.target {
                    ExternTarget::Indexed(other) => Some(other),
                    ExternTarget::Foreign(_) => None,
                });
                pending.push_all(indexed.rev());
            }
        }
        match order.iter().position(|&known| known == krate) {
            _ if self.graph[krate].folder() == self.host.package() => (1, krate.position),
            Some(position) => (0, position),
            None => (2, krate.position),
        }
    }

    /// Each type in the chosen files at or below `path` that can't be a service, and where it is.
    pub fn left_out(&self, path: &Path, is_chosen: &dyn Fn(&Path) -> bool) -> Vec<(LeftOut, Origin)> {
        let mut found = Vec::new();
        for krate in self.crates_near(path) {
            for call in self.unexpanded_calls(krate) {
                if (call.mentions("Injectable") || marks_factory(&call.arguments)) && is_chosen(&call.file) {
                    found.push((LeftOut::InMacro, call.path.origin()));
                }
            }
            let in_blocks = self.all_injectables(krate, is_chosen).into_iter().map(|it| it.item);
            found.push_all(
                in_blocks
                    .filter(|&id| self.is_in_block(id) && self.exists(id))
                    .map(|id| (LeftOut::InBlock, self.origin(id))),
            );
            found.push_all(self.undeclared(krate, path, is_chosen).into_iter().map(|at| (LeftOut::Undeclared, at)));
        }
        // A binary that declares the library's modules again has their types twice.
        let is_its_own = |file: &Path| is_chosen(file) && !self.has_file(self.application, file);
        for &binary in self.graph.binaries.iter().filter(|_| self.graph.library == Some(self.application)) {
            let ids = self.all_injectables(binary, &is_its_own).into_iter().map(|it| it.item);
            found.push_all(ids.filter(|&id| self.exists(id)).map(|id| (LeftOut::InBinary, self.origin(id))));
        }
        found
    }

    /// Whether a `mod` of this crate leads to the file, if only under a `cfg` that is off.
    fn has_file(&self, krate: CrateId, file: &Path) -> bool {
        self.contents(krate);
        let (tree, real) = (self.tree(krate), self.host.canonical(file));
        let is_it = |known: &Path| known.file_name() == file.file_name() && self.host.canonical(known) == real;
        tree.files.borrow().iter().any(|known| is_it(&known.path) || *known.path == *file)
            || tree.unread_paths.borrow().iter().any(|unread| file.starts_with(unread))
    }

    /// The first `Injectable` of each chosen file beside a crate's root that no target of its package has.
    fn undeclared(&self, krate: CrateId, path: &Path, is_chosen: &dyn Fn(&Path) -> bool) -> Vec<Origin> {
        // A package's own folder also holds its tests, and perhaps all that Cargo builds.
        let Some(source) = self.graph[krate].root.parent().filter(|it| *it != self.graph[krate].folder()) else {
            return Vec::new();
        };
        if !source.starts_with(path) && !path.starts_with(source) {
            return Vec::new();
        }
        let files = self.tree(krate).files.borrow();
        let read: KeySet<&OsStr> = files.iter().map(|file| file.path.as_os_str()).collect();
        let mut listed = self.host.list(if path.starts_with(source) { path } else { source }, usize::MAX);
        listed.retain(|it| it.kind == PathKind::File && !read.contains(it.path.as_os_str()));
        drop(files);

        let is_own = self.graph[krate].folder() == self.host.package();
        let mut found = Vec::new();
        for file in
            listed.iter().map(|it| &it.path).filter(|it| it.extension().is_some_and(|it| it == "rs") && is_chosen(it))
        {
            let of_other_target = !is_own && (file.starts_with(source.join("bin")) || file.ends_with("main.rs"));
            let Ok(source) = self.host.source(file) else { continue };
            let Some(origin) = first_injectable(&Excerpt::of_file(source)).filter(|_| !of_other_target) else {
                continue;
            };
            let mut targets = vec![krate];
            if is_own {
                targets.push_all(self.graph.own_crates());
                targets.push_all(
                    self.graph.other_targets().iter().copied().filter(|_| !self.graph.own_crates().contains(&krate)),
                );
            }
            if !targets.into_iter().any(|target| self.has_file(target, file)) {
                found.push(origin);
            }
        }
        found
    }
}

/// The name of the first `Injectable` or factory of a file, or of what is around it.
fn first_injectable(text: &Excerpt) -> Option<Origin> {
    let tokens = Tokens::of(text).filter(|_| text.mentions("Injectable") || marks_factory(text))?;
    let (_, items) = split_items(&tokens);
    let derives = |item: &&RawItem<'_>| match item.keyword {
        Keyword::Data => item.attributes.iter().any(|attribute| attribute.written.mentions("Injectable")),
        Keyword::Function => item.attributes.iter().any(|attribute| attribute.name() == "factory"),
        Keyword::Module | Keyword::Impl => item
            .body()
            .is_some_and(|body| (body.mentions("Injectable") && body.mentions("derive")) || marks_factory(&body)),
        _ => false,
    };
    let item = items.iter().find(derives)?;
    Some(tokens.span(item.name, item.name + 1).origin())
}

fn marks_factory(text: &Excerpt) -> bool {
    text.mentions("factory") && ["[factory", "di_core::factory"].iter().any(|written| text.text().contains(written))
}
