//! Finds what certainly keeps a type from being `Send + Sync`. When in doubt it finds nothing, and rustc decides.

use di_source::{KeySet, Origin};

use super::Index;
use super::impls::Search;
use super::names::Depth;
use crate::ids::ItemId;
use crate::tree::Field;
use crate::ty::Ty;

/// The names of the standard types that keep a library's type on one thread.
const ON_ONE_THREAD: [&str; 5] = ["Rc", "Cell", "RefCell", "OnceCell", "Receiver"];

/// A type that can't be shared between threads, and the field that holds it.
pub struct Culprit {
    pub ty: Ty,
    pub field: Origin,
}

/// A type that must be `Send`, and perhaps `Sync`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Requirement {
    ty: Ty,
    needs_sync: bool,
}

#[derive(Default)]
struct Walk {
    seen: KeySet<Requirement>,
    /// The structs and enums that lead to the present type.
    path: Vec<ItemId>,
}

impl Walk {
    /// Each service is checked itself, so a long chain of them needn't be followed from its top. And a generic type
    /// that holds itself with growing arguments never ends.
    fn is_too_deep_for(&self, item: ItemId) -> bool {
        self.path.len() > 64 || self.path.iter().filter(|&&outer| outer == item).count() > 2
    }
}

impl Index {
    pub fn thread_culprit(&self, ty: &Ty) -> Option<Culprit> {
        let mut walk = Walk::default();
        let culprit = self.culprit(&ty.as_written(), true, &mut walk);
        if culprit.is_none() {
            self.memo.thread_safe.borrow_mut().extend(walk.seen);
        }
        culprit
    }

    /// The field that keeps a library's type on one thread. Only the type's own fields are read.
    pub fn library_thread_culprit(&self, ty: &Ty) -> Option<Culprit> {
        let id = ty.declaration().filter(|id| id.is_in_library())?;
        let text = self.item(id).parsed_text();
        // Resolving every field would read much of the library.
        let is_suspect = |field: &&Field| {
            let written = text.part(field.ranges().ty);
            ON_ONE_THREAD.iter().any(|name| written.mentions(name))
        };
        if !ON_ONE_THREAD.iter().any(|name| text.mentions(name)) {
            return None;
        }
        let scope = self.scope_inside(id, ty).local();
        let culprit = self.data(ty)?.fields.iter().filter(is_suspect).find_map(|field| {
            let held = scope.ty(&field.ty);
            let found = self.culprit(&held, true, &mut Walk::default()).filter(|found| found.ty.is_std())?;
            Some(Culprit { field: self.origin_of_type(id, field), ..found })
        })?;
        (!self.vouches_for_threads(ty, Search::Far)).then_some(culprit)
    }

    fn vouches_for_threads(&self, ty: &Ty, search: Search) -> bool {
        let vouches = |it: &Ty| it.is("std::marker::Send") || it.is("std::marker::Sync");
        self.impls_for(ty, None, search).iter().any(|found| found.implemented.as_ref().is_some_and(vouches))
    }

    /// Whether a trait object is `Send + Sync` without saying so, as far as the index can tell.
    pub fn inherits_thread_safety(&self, principal: &Ty) -> bool {
        self.inherits(principal, "std::marker::Send") && self.inherits(principal, "std::marker::Sync")
    }

    fn inherits(&self, principal: &Ty, marker: &str) -> bool {
        self.with_supertraits(principal, Depth::Local)
            .iter()
            .any(|known| known.is(marker) || (known.item().is_none() && !known.is_std()))
    }

    fn culprit(&self, ty: &Ty, needs_sync: bool, walk: &mut Walk) -> Option<Culprit> {
        let asked = Requirement { ty: ty.clone(), needs_sync };
        let is_too_deep = ty.item().is_some_and(|item| walk.is_too_deep_for(item));
        if is_too_deep || self.memo.thread_safe.borrow().contains(&asked) || !walk.seen.insert(asked) {
            return None;
        }
        let guilty = || Some(Culprit { ty: ty.clone(), field: Origin::default() });
        if let Ty::Dyn { principal, .. } = ty {
            let is_send = ty.markers().send || self.inherits(principal, "std::marker::Send");
            let is_sync = ty.markers().sync || self.inherits(principal, "std::marker::Sync");
            return if is_send && (is_sync || !needs_sync) { None } else { guilty() };
        }
        if let Some((id, data)) = ty.item().zip(self.data(ty)) {
            if self.vouches_for_threads(ty, Search::Near) {
                return None;
            }
            let scope = self.scope_inside(id, ty).local();
            walk.path.push(id);
            let found = data.fields.iter().find_map(|field| {
                let found = self.culprit(&scope.ty(&field.ty), needs_sync, walk)?;
                let has_field = found.field.file().is_some();
                Some(if has_field { found } else { Culprit { field: self.origin_of_type(id, field), ..found } })
            });
            walk.path.pop();
            return found;
        }
        let parts_need_sync = match ty.foreign_path() {
            Some("std::rc::Rc" | "std::rc::Weak") => return guilty(),
            Some("std::cell::Cell" | "std::cell::RefCell" | "std::cell::OnceCell" | "std::sync::mpsc::Receiver")
                if needs_sync =>
            {
                return guilty();
            }
            Some("std::sync::Mutex") => false,
            Some(Ty::ARC) => true,
            Some(Ty::BOX | Ty::OPTION | Ty::VEC | "std::sync::RwLock") => needs_sync,
            Some(path) if path.starts_with("std::collections::") => needs_sync,
            None if matches!(ty, Ty::Tuple(_) | Ty::Array { .. } | Ty::Slice(_)) => needs_sync,
            _ => return None,
        };
        ty.parts().into_iter().find_map(|part| self.culprit(part, parts_need_sync, walk))
    }
}
