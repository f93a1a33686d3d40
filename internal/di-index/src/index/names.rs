//! Resolves paths through modules, imports and globs, in rustc's order.

use std::cell::Ref;
use std::rc::Rc;

use di_source::{KeySet, OrderBy};

use super::Index;
use crate::answer::Answer;
use crate::cfg::{Flag, Gate};
use crate::expand::CRATE_PREFIX;
use crate::ids::{CrateId, ItemId};
use crate::std_names;
use crate::tree::{Content, Import, ItemKind, Visibility};
use crate::ty::Name;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    Types,
    Values,
    Macros,
}

/// How far a path is followed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Depth {
    /// It ends as a foreign path where it enters a library, so nothing more is read and Cargo isn't asked.
    Local,
    Libraries,
    /// Into libraries too, while modules are still being read. So it expands no call, and takes what any world has.
    Reading,
}

/// The question of what a name means in a module.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Lookup {
    module: ItemId,
    name: String,
    namespace: Namespace,
    depth: Depth,
}

#[derive(Clone)]
pub struct Found {
    pub name: Name,
    pub visibility: Visibility,
    /// The name by which code reaches it whichever import rustc has, if a dependency's flags choose among several.
    spelling: Option<Name>,
}

/// What a path leads to, and how many segments at its end belong to that item: `Type::new` leaves one.
pub struct Resolved {
    pub name: Name,
    pub rest: usize,
    pub spelling: Option<Name>,
}

impl Resolved {
    pub fn whole(name: Name) -> Self {
        Self { name, rest: 0, spelling: None }
    }

    pub fn is_seen(&self) -> bool {
        !matches!(self.name, Name::Unseen(..))
    }
}

/// One resolution. It remembers what it is trying, since imports may form cycles.
pub struct Resolver<'a> {
    index: &'a Index,
    depth: Depth,
    tried: KeySet<Attempt>,
    /// How often it has come back to an attempt. What wasn't found for that reason may yet be found from elsewhere.
    cycles: usize,
    /// Whether a macro is looked for in the modules that haven't been read yet.
    pub reads_crates_for_macros: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum Attempt {
    Member(Lookup),
    ForeignGlob { module: ItemId, name: String },
}

impl Index {
    pub(super) fn resolver(&self, depth: Depth) -> Resolver<'_> {
        Resolver { index: self, depth, tried: KeySet::new(), cycles: 0, reads_crates_for_macros: true }
    }
}

impl Resolver<'_> {
    pub fn path(&mut self, module: ItemId, path: &[String], is_absolute: bool, namespace: Namespace) -> Resolved {
        let namespace_at = |position: usize| if position + 1 == path.len() { namespace } else { Namespace::Types };
        let Some(Found { mut name, mut spelling, .. }) = self.first(module, path, is_absolute, namespace_at(0)) else {
            return Resolved::whole(Name::Unseen(self.index.named_module(module), path.join("::")));
        };
        for (position, segment) in path.iter().enumerate().skip(1) {
            if matches!(name, Name::Item(id) if self.index.module(id).is_none()) {
                return Resolved { name, rest: path.len() - position, spelling };
            }
            if let Some(Name::Unseen(_, spelt)) = &mut spelling {
                *spelt = format!("{spelt}::{segment}");
            }
            name = match name {
                Name::Foreign(prefix) => Name::Foreign(std_names::normalize(format!("{prefix}::{segment}"))),
                Name::Unseen(module, prefix) => Name::Unseen(module, format!("{prefix}::{segment}")),
                Name::Item(id) if segment == "super" => Name::Item(self.index.item(id).parent),
                Name::Item(id) => match self.member(id, segment, namespace_at(position)) {
                    Some(found) => {
                        spelling = spelling.or(found.spelling);
                        found.name
                    }
                    None => self
                        .unlisted(id, segment, namespace_at(position))
                        .unwrap_or_else(|| Name::Unseen(id, segment.clone())),
                },
            };
        }
        Resolved { name, rest: 0, spelling }
    }

    fn first(&mut self, module: ItemId, path: &[String], is_absolute: bool, namespace: Namespace) -> Option<Found> {
        let (index, name) = (self.index, path.first()?.as_str());
        let public = |name: Name| Found { name, visibility: Visibility::Public, spelling: None };
        let anchor = match name {
            "crate" => Some(ItemId::root(module.krate)),
            "self" => Some(index.named_module(module)),
            "super" => Some(index.item(index.named_module(module)).parent),
            _ => name.strip_prefix(CRATE_PREFIX).and_then(|number| index.numbered_crate(number)).map(ItemId::root),
        };
        if let Some(anchor) = anchor {
            return Some(public(Name::Item(anchor)));
        }
        let is_crate = namespace == Namespace::Types && index.extern_crate(module.krate, name, Depth::Local).is_some();
        let mut local = None;
        if !(is_absolute && is_crate) {
            local = self.member(module, name, namespace);
        }
        if local.is_none() && index.module(module).is_some_and(|it| it.is_block) {
            return self.first(index.item(module).parent, path, is_absolute, namespace);
        }
        let is_primitive =
            path.len() == 1 && matches!(name.as_bytes(), [b'a'..=b'z', ..]) && std_names::PRIMITIVES.contains(&name);
        let local = local.filter(|local| match local.name {
            // A foreign import may be only a macro or a module: `use anyhow::anyhow`, `use std::str`.
            Name::Foreign(_) | Name::Unseen(..) => !is_primitive && (!is_crate || path.len() == 1),
            Name::Item(id) => !is_primitive || index.module(id).is_none(),
        });
        match local {
            Some(found) if !matches!(found.name, Name::Unseen(..)) || !module.is_in_library() => Some(found),
            _ if is_crate => index.extern_crate(module.krate, name, self.depth).map(public),
            unseen => self.outside(module, path, namespace).map(public).or(unseen),
        }
    }

    /// What the first segment of a path means if its module has no such name.
    fn outside(&mut self, module: ItemId, path: &[String], namespace: Namespace) -> Option<Name> {
        let (index, name) = (self.index, path[0].as_str());
        if let Some(path) = std_names::prelude(name).filter(|_| namespace != Namespace::Macros) {
            return Some(Name::Foreign(path));
        }
        let mut found = self.renamed_crate(module.krate, name);
        if found.is_none() && index.graph[module.krate].is_2015() && !module.is_root() && module.is_in_library() {
            found = self.member(ItemId::root(module.krate), name, namespace).map(|found| found.name);
        }
        // A library's name may differ from its package's.
        let may_be_crate = namespace == Namespace::Types && name.starts_with(char::is_lowercase);
        if found.is_none() && may_be_crate && self.depth != Depth::Local {
            found = index.library_root(module.krate, name);
        }
        found.or_else(|| self.unlisted(module, name, namespace))
    }

    /// `extern crate a as b;` at the root names the crate in every module.
    fn renamed_crate(&mut self, krate: CrateId, name: &str) -> Option<Name> {
        let root = ItemId::root(krate);
        let imports = self.index.written_content(root)?.imports.get(name)?.clone();
        let import = imports.iter().find(|import| matches!(import.path.as_slice(), [only] if only != name))?;
        let original = &import.path[0];
        if original == "crate" { Some(Name::Item(root)) } else { self.index.extern_crate(krate, original, self.depth) }
    }

    /// What `name` means in a module: its own item, else a named import, else a glob import.
    pub fn member(&mut self, module: ItemId, name: &str, namespace: Namespace) -> Option<Found> {
        let depth = if module.is_in_library() && self.depth == Depth::Local { Depth::Libraries } else { self.depth };
        let lookup = Lookup { module, name: name.to_owned(), namespace, depth };
        if let Some(found) = self.index.memo.members.borrow().get(&lookup) {
            return Some(found.clone());
        }
        self.index.module(module)?;
        if !self.tried.insert(Attempt::Member(lookup.clone())) {
            self.cycles += 1;
            return None;
        }
        let cycles_before = self.cycles;
        // No macro can declare a type again that the module has in every build.
        let is_written = namespace == Namespace::Types
            && name.starts_with(char::is_uppercase)
            && self.index.always_has(module, name);
        if module.is_in_library() && depth != Depth::Reading && !is_written {
            self.index.expand_calls(module, &|call| call.mentions(name));
        }
        let declared = self.declared(module, name, namespace).or_else(|| self.imported(module, name, namespace));
        let mut found = match declared {
            Some(Found { name: Name::Unseen(..), .. }) | None => self.globbed(module, name, namespace).or(declared),
            declared => declared,
        };
        // `#[macro_export]` puts a macro at the root, wherever it is defined.
        if found.is_none() && namespace == Namespace::Macros && module.is_root() && self.reads_crates_for_macros {
            self.index.read_until(module.krate, &|| self.declared(module, name, namespace).is_some());
            found = self.declared(module, name, namespace);
        }
        let found = found?;
        if depth == Depth::Reading {
            self.tried.swap_remove(&Attempt::Member(lookup));
        } else if self.cycles == cycles_before || !matches!(found.name, Name::Unseen(..)) {
            self.index.memo.members.borrow_mut().insert(lookup, found.clone());
        }
        Some(found)
    }

    fn content(&self, module: ItemId) -> Option<Ref<'_, Content>> {
        if self.depth == Depth::Reading { self.index.written_content(module) } else { self.index.content(module) }
    }

    fn presence(&self, gate: &Gate, module: ItemId) -> Answer {
        if self.depth == Depth::Reading {
            return gate.presence(&self.index.world).max(Answer::Unknown);
        }
        self.index.presence(gate, module)
    }

    fn declared(&self, module: ItemId, name: &str, namespace: Namespace) -> Option<Found> {
        let mut ids = self.content(module)?.items.get(name)?.clone();
        ids.retain(|&id| match self.index.item(id).kind {
            ItemKind::Function(_) | ItemKind::Constant(_) => namespace == Namespace::Values,
            ItemKind::Macro(_) => namespace == Namespace::Macros,
            _ => namespace == Namespace::Types,
        });
        let mut best = (Answer::No, None);
        for id in ids {
            let presence = self.presence(&self.index.item(id).gate, module);
            if presence > best.0 {
                best = (presence, Some(id));
            }
        }
        let (id, item) = (best.1?, self.index.item(best.1?));
        // Of an alias, generated code would name the target, which may be another in the build.
        let is_alias = matches!(item.kind, ItemKind::Alias(_));
        let spelling = spelling(&item.gate, item.visibility, module, name).filter(|_| is_alias);
        Some(Found { name: Name::Item(id), visibility: item.visibility, spelling })
    }

    fn imported(&mut self, module: ItemId, name: &str, namespace: Namespace) -> Option<Found> {
        let imports: Vec<Rc<Import>> = self.content(module)?.imports.get(name)?.clone();
        let mut candidates = Vec::new();
        for import in imports {
            let presence = self.presence(&import.gate, module);
            if presence == Answer::No {
                continue;
            }
            let resolved = self.path(module, &import.path, import.is_absolute, namespace);
            if resolved.rest == 0 {
                let spelling = spelling(&import.gate, import.visibility, module, name).or(resolved.spelling);
                candidates.push((presence, Found { name: resolved.name, visibility: import.visibility, spelling }));
            }
        }
        // Of several imports under one name, all but one are macros. An import from std is the least likely to be one.
        let best = candidates.into_iter().min_by_key(|(presence, found)| match &found.name {
            Name::Item(_) => (!*presence, 0),
            Name::Foreign(path) if std_names::is_std(path) => (!*presence, 1),
            Name::Foreign(_) => (!*presence, 2),
            Name::Unseen(..) => (Answer::Yes, 3),
        });
        best.map(|(_, found)| found)
    }

    fn globbed(&mut self, module: ItemId, name: &str, namespace: Namespace) -> Option<Found> {
        let globs = if self.depth == Depth::Local {
            self.index.globs_for(module, name)
        } else {
            self.content(module)?.globs.clone()
        };
        let mut best = (Answer::No, None);
        for glob in globs {
            if best.0 == Answer::Yes {
                break;
            }
            let Some(Name::Item(source)) = self.import(module, &glob, Namespace::Types) else { continue };
            let found = self.member(source, name, namespace);
            let Some(found) = found.filter(|found| self.index.is_visible(found.visibility, module)) else { continue };
            // Whether a glob is there matters only if it has the name.
            let mut presence = self.presence(&glob.gate, module);
            if matches!(found.name, Name::Unseen(..)) {
                presence = presence.min(Answer::Unknown);
            }
            if presence > best.0 {
                let visibility = match glob.visibility {
                    Visibility::Within(within) if self.index.is_visible(found.visibility, within) => glob.visibility,
                    _ => found.visibility,
                };
                let spelling = spelling(&glob.gate, visibility, module, name).or(found.spelling);
                best = (presence, Some(Found { name: found.name, visibility, spelling }));
            }
        }
        best.1
    }

    pub fn import(&mut self, module: ItemId, import: &Import, namespace: Namespace) -> Option<Name> {
        let resolved = self.path(module, &import.path, import.is_absolute, namespace);
        (resolved.rest == 0).then_some(resolved.name)
    }

    /// A name that nothing is seen to declare. In a library, it may yet come from a call that doesn't mention it.
    fn unlisted(&mut self, module: ItemId, name: &str, namespace: Namespace) -> Option<Name> {
        if namespace == Namespace::Macros || !self.tried.insert(Attempt::ForeignGlob { module, name: name.to_owned() })
        {
            return None;
        }
        // Values and macros are imported under the same names as types, and mostly in lower case.
        let may_be_made = namespace == Namespace::Values || name.starts_with(char::is_uppercase);
        if module.is_in_library()
            && self.depth != Depth::Reading
            && may_be_made
            && self.index.expand_calls(module, &|_| true)
            && let Some(found) = self.index.resolver(self.depth).member(module, name, namespace)
        {
            return Some(found.name);
        }
        self.through_foreign_glob(module, name)
    }

    /// A name that comes through a glob import: from a macro that mentions it, or from a foreign module, if it is known
    /// to or there is only one.
    fn through_foreign_glob(&mut self, module: ItemId, name: &str) -> Option<Name> {
        let index = self.index;
        let (mut modules, mut paths, mut has_macros) = (vec![module], Vec::new(), false);
        let mut next = 0;
        while let Some(&module) = modules.get(next) {
            next += 1;
            let Some(globs) = self.content(module).map(|content| content.globs.clone()) else { continue };
            if next > 1 && index.macro_may_declare(module, name) {
                return Some(Name::Unseen(module, name.to_owned()));
            }
            has_macros |= self.depth != Depth::Reading && index.may_hide_items(module);
            for glob in globs.iter().filter(|glob| glob.gate.presence(&index.world) != Answer::No) {
                match self.import(module, glob, Namespace::Types) {
                    Some(Name::Item(source)) if !modules.contains(&source) => modules.push(source),
                    Some(Name::Foreign(source)) if !std_names::has_no_types(&source) || is_trait_of_io(name) => {
                        paths.push(std_names::normalize(format!("{source}::{name}")));
                    }
                    _ => {}
                }
            }
        }
        paths.order_by(Clone::clone);
        paths.dedup();
        if let Some(known) = std_names::common(name).filter(|path| paths.contains(path)) {
            return Some(Name::Foreign(known));
        }
        if paths.len() == 1 && !has_macros { paths.pop().map(Name::Foreign) } else { None }
    }
}

fn is_trait_of_io(name: &str) -> bool {
    matches!(name, "Read" | "Write" | "Seek" | "BufRead")
}

/// The public name of an import or an alias that rustc may not have, since it depends on a dependency's flags.
fn spelling(gate: &Gate, visibility: Visibility, module: ItemId, name: &str) -> Option<Name> {
    let is_uncertain = gate.flags().iter().any(Flag::is_hidden) && !module.is_in_library();
    (is_uncertain && visibility == Visibility::Public).then(|| Name::Unseen(module, name.to_owned()))
}
