//! Has the source read as far as a question needs it.

use std::cell::Ref;
use std::collections::VecDeque;
use std::rc::Rc;

use di_source::{CollectVec, Diagnostic, OrderBy, PushAll};

use super::Index;
use crate::answer::Answer;
use crate::ids::{CrateId, ItemId};
use crate::tree::{self, Body, Child, Content, Deferred, ItemKind, Lazy, Members, Module, Reader, Tree};

/// All of a crate, in the order of its source.
#[derive(Default)]
pub struct Contents {
    pub items: Vec<ItemId>,
    pub impls: Vec<usize>,
}

impl Index {
    pub(super) fn tree(&self, krate: CrateId) -> &Tree {
        while self.trees.len() <= krate.position {
            self.trees.push(Tree::default());
        }
        let tree = &self.trees[krate.position];
        if tree.items.len() == 0 {
            Reader { tree, krate: &self.graph[krate], host: &self.host }.add_root();
        }
        tree
    }

    pub(super) fn reader(&self, krate: CrateId) -> Reader<'_> {
        Reader { tree: self.tree(krate), krate: &self.graph[krate], host: &self.host }
    }

    pub(super) fn is_read(&self, krate: CrateId) -> bool {
        !self.tree(krate).files.borrow().is_empty()
    }

    pub(super) fn module(&self, id: ItemId) -> Option<&Module> {
        if let ItemKind::Module(module) = &self.item(id).kind { Some(module) } else { None }
    }

    pub(super) fn is_in_block(&self, id: ItemId) -> bool {
        self.module(self.item(id).parent).is_some_and(|parent| parent.is_block)
    }

    /// What a module has before any deferred call is expanded. Reading may add to it, so it must not be held long.
    pub(super) fn written_content(&self, id: ItemId) -> Option<Ref<'_, Content>> {
        let module = self.module(id)?;
        self.reader(id.krate).read_module(module);
        Some(module.content.borrow())
    }

    /// Like `written_content`, with what its macros make. In a library, a call is expanded only when it seems to matter.
    pub(super) fn content(&self, id: ItemId) -> Option<Ref<'_, Content>> {
        if !self.written_content(id)?.deferred.is_empty() && !id.is_in_library() {
            let may_declare_service = |call: &Deferred| ["Injectable", "di", "mod"].iter().any(|it| call.mentions(it));
            self.expand_calls(id, &|call| call.gate().presence(&self.world) != Answer::No || may_declare_service(call));
        }
        self.written_content(id)
    }

    /// Expands these of a module's deferred calls, and returns whether there were any.
    pub(super) fn expand_calls(&self, id: ItemId, is_wanted: &dyn Fn(&Deferred) -> bool) -> bool {
        let Some(module) = self.module(id) else { return false };
        let (reader, mut has_expanded) = (self.reader(id.krate), false);
        reader.read_module(module);
        loop {
            let mut content = module.content.borrow_mut();
            let wanted = content.deferred.extract_if(.., |call| is_wanted(call)).collect_vec();
            drop(content);
            if wanted.is_empty() {
                return has_expanded;
            }
            for call in wanted {
                reader.expand_deferred(call, &|module, path| self.find_macro(module, path));
            }
            has_expanded = true;
        }
    }

    /// Not for a library, which this would read whole.
    pub(super) fn contents(&self, krate: CrateId) -> Rc<Contents> {
        self.memo.contents.get_or(krate, || Rc::new(self.walk(krate, &|module| self.find_associated_factories(module))))
    }

    /// Reads every module of a crate. `prepare` may expand calls in each before its items are listed.
    pub(super) fn walk(&self, krate: CrateId, prepare: &dyn Fn(ItemId)) -> Contents {
        let (mut contents, mut pending) = (Contents::default(), vec![Child::Item(ItemId::root(krate))]);
        while let Some(child) = pending.pop() {
            match child {
                Child::Impl(position) => contents.impls.push(position),
                Child::Item(id) => {
                    contents.items.push(id);
                    if self.module(id).is_some() {
                        prepare(id);
                        pending.push_all(self.children(id).into_iter().rev());
                    }
                }
            }
        }
        contents
    }

    /// Reads the modules of a crate, the outer ones first, until the test passes.
    pub(super) fn read_until(&self, krate: CrateId, is_done: &dyn Fn() -> bool) {
        let tree = self.tree(krate);
        if tree.items_when_whole.get() == tree.items.len() {
            return;
        }
        let mut pending = VecDeque::from([ItemId::root(krate)]);
        while let Some(module) = pending.pop_front() {
            if is_done() {
                return;
            }
            for child in self.children(module) {
                if let Child::Item(id) = child
                    && self.module(id).is_some()
                {
                    pending.push_back(id);
                }
            }
        }
        tree.items_when_whole.set(tree.items.len());
    }

    pub(super) fn children(&self, module: ItemId) -> Vec<Child> {
        let mut children = self.written_content(module).map(|content| content.children.clone()).unwrap_or_default();
        if !children.is_sorted_by_key(|(order, _)| *order) {
            children.order_by(|(order, _)| *order);
        }
        children.into_iter().map(|(_, child)| child).collect_vec()
    }

    pub(super) fn members<'a>(&'a self, module: ItemId, body: &'a Body) -> &'a Members {
        self.reader(module.krate).members(body, &|module, path| self.find_macro(module, path))
    }

    /// Syntax in the crate of `near`. What doesn't parse is reported.
    pub(super) fn parsed<'a, T>(&'a self, near: ItemId, lazy: &'a Lazy<T>) -> Option<&'a T> {
        lazy.get().inspect_err(|error| self.report(near, &lazy.text, error)).ok()
    }

    /// In a library, what can't be parsed is only unknown.
    pub(super) fn report(&self, near: ItemId, text: &crate::syntax::Excerpt, error: &syn::Error) {
        let (mut faults, fault) = (
            self.tree(near.krate).faults.borrow_mut(),
            tree::unreadable(&error.to_string(), &text.origin_of(error.span())),
        );
        if !near.is_in_library() && faults.iter().all(|(_, known)| *known != fault) {
            faults.push((self.item(near).gate.clone(), fault));
        }
    }

    /// The source that couldn't be read so far. While there is any, the index's answers can't be trusted.
    pub fn faults(&self) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        for &krate in self.local_crates() {
            let all = self.tree(krate).faults.borrow();
            faults.push_all(all.iter().filter(|(gate, _)| gate.holds_in(&self.world)).map(|(_, fault)| fault.clone()));
        }
        faults
    }

    /// The syntax errors in the files that have been read, also in items that nothing has used. It takes a while, unless
    /// the names of the only `suspects` are known.
    pub fn syntax_faults(&self, suspects: Option<&[String]>) -> Vec<Diagnostic> {
        let is_suspect = |name: &str| suspects.is_none_or(|all| all.iter().any(|it| it == name));
        let mut faults = Vec::new();
        for &krate in self.local_crates() {
            for file in self.tree(krate).files.borrow().iter().filter(|file| file.gate.holds_in(&self.world)) {
                if is_suspect(file.text.origin().file().unwrap_or_default()) {
                    faults.push_all(tree::syntax_fault(&file.text));
                }
            }
        }
        faults
    }

    /// The names of the files of which the index has read only the [`Skeleton`](crate::skeleton::Skeleton)s.
    pub fn rust_files(&self) -> Vec<String> {
        let mut names = Vec::new();
        for position in 0..self.trees.len() {
            let files = self.trees[position].files.borrow();
            names.push_all(files.iter().filter_map(|file| file.text.origin().file().map(str::to_owned)));
        }
        let with_bodies = self.tree(self.application).files_with_read_bodies.borrow();
        names.retain(|name| !with_bodies.contains(name));
        names
    }
}
