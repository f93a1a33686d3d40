//! A crate's modules, and what the paths in them lead to.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Edge, Graph};

/// A module's names from the crate's root, which has none.
pub type ModulePath = Vec<String>;

/// A path's segments as they stand in the source, such as `super`, `plan`, `Plan`.
pub type WrittenPath = Vec<String>;

/// The modules of one crate, without those for tests.
#[derive(Default)]
pub struct Modules {
    pub(crate) by_path: BTreeMap<ModulePath, Module>,
}

#[derive(Default)]
pub struct Module {
    /// The names of its own items.
    pub items: BTreeSet<String>,
    pub imports: BTreeMap<String, WrittenPath>,
    /// What stands before each `::*`.
    pub globs: Vec<WrittenPath>,
    pub mentions: Vec<Mention>,
}

pub struct Mention {
    pub path: WrittenPath,
    /// As `file:line`.
    pub place: String,
}

/// What a path of this crate leads to.
struct Found {
    /// The modules on the way, those of re-exports included.
    trail: Vec<ModulePath>,
    /// Set if the path names a module, and not an item in one.
    module: Option<ModulePath>,
}

/// The lookups that are under way. Globs may import each other, and `use log::log` names itself.
type Pending = Vec<(ModulePath, String)>;

impl Modules {
    /// The graph of a module's children: `&[]` for the top level, `&["compiler"]` for those in `crate::compiler`.
    pub fn graph(&self, parent: &[&str]) -> Graph {
        let parent: ModulePath = parent.iter().map(ToString::to_string).collect();
        assert!(self.by_path.contains_key(&parent), "there is no module `{}`", parent.join("::"));
        let child_around = |module: &ModulePath| module.strip_prefix(parent.as_slice())?.first().cloned();

        let children: BTreeSet<String> = self.by_path.keys().filter_map(child_around).collect();
        let mut graph = Graph::new(children.into_iter());
        for (path, module) in &self.by_path {
            let Some(from) = child_around(path) else { continue };
            for mention in &module.mentions {
                let Some(found) = self.resolve(path, &mention.path, &mut Pending::new()) else { continue };
                // If that sibling only re-exports the item, the rest of the trail is its own edge.
                if let Some(to) = found.trail.iter().filter_map(child_around).find(|to| *to != from) {
                    graph.add(Edge { from: from.clone(), to, place: mention.place.clone() });
                }
            }
        }
        graph
    }

    /// Gives nothing for a path that starts outside the crate, or at a local name.
    fn resolve(&self, start: &ModulePath, path: &[String], pending: &mut Pending) -> Option<Found> {
        let mut found = Found { trail: Vec::new(), module: Some(start.clone()) };
        for (position, segment) in path.iter().enumerate() {
            let Some(module) = found.module.take() else { break };
            match segment.as_str() {
                "crate" => found.module = Some(ModulePath::new()),
                "self" => found.module = Some(module),
                "super" => found.module = Some(module.split_last()?.1.to_vec()),
                name => match self.look_up(&module, name, pending) {
                    Some(next) => {
                        found.trail.extend(next.trail);
                        found.module = next.module;
                    }
                    None if position == 0 => return None,
                    // A macro may have made the item.
                    None => break,
                },
            }
        }
        Some(found)
    }

    fn look_up(&self, path: &ModulePath, name: &str, pending: &mut Pending) -> Option<Found> {
        let lookup = (path.clone(), name.to_owned());
        if pending.contains(&lookup) {
            return None;
        }
        pending.push(lookup);
        let found = self.find_in(path, name, pending);
        pending.pop();
        found
    }

    fn find_in(&self, path: &ModulePath, name: &str, pending: &mut Pending) -> Option<Found> {
        let mut child = path.clone();
        child.push(name.to_owned());
        if self.by_path.contains_key(&child) {
            return Some(Found { trail: vec![child.clone()], module: Some(child) });
        }
        let module = &self.by_path[path];
        if module.items.contains(name) {
            return Some(Found { trail: vec![path.clone()], module: None });
        }
        if let Some(import) = module.imports.get(name) {
            return self.resolve(path, import, pending);
        }
        for glob in &module.globs {
            if let Some(Found { module: Some(imported), mut trail }) = self.resolve(path, glob, pending)
                && let Some(found) = self.look_up(&imported, name, pending)
            {
                trail.extend(found.trail);
                return Some(Found { trail, module: found.module });
            }
        }
        None
    }
}
