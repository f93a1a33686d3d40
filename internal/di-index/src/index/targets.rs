//! Which of the package's targets include a container.

use di_source::CollectVec;

use super::Index;
use crate::cfg::{Flag, Gate};
use crate::graph::Role;
use crate::ids::{CrateId, ItemId};

impl Index {
    pub(super) fn includes_any(&self, krate: CrateId) -> bool {
        self.contents(krate);
        self.tree(krate).includes.borrow().iter().any(|include| include.gate.holds_in(&self.world))
    }

    /// Each module of a crate that includes this container, and when.
    fn includes(&self, krate: CrateId, container: &str) -> Vec<(ItemId, Gate)> {
        self.contents(krate);
        let includes = self.tree(krate).includes.borrow();
        includes.iter().filter(|it| it.container == container).map(|it| (it.module, it.gate.clone())).collect_vec()
    }

    /// The module that includes the container of this name, if the index sees one.
    pub fn include_site(&self, container: &str) -> Option<ItemId> {
        let includes = self.includes(self.application, container);
        let present = includes.iter().find(|(_, gate)| gate.holds_in(&self.world));
        present.or(includes.first()).map(|(module, _)| *module)
    }

    /// An index for each target that includes the container of this name. If the library does, that one serves all.
    /// So does a single binary, which spares reading the examples and tests.
    pub fn for_container(&self, container: &str) -> Vec<Self> {
        let including = |crates: &[CrateId]| {
            crates.iter().copied().filter(|&krate| !self.includes(krate, container).is_empty()).collect_vec()
        };
        let mut crates = including(self.graph.library.as_slice());
        if crates.is_empty() {
            crates = including(&self.graph.binaries);
            self.host.watch(&self.host.package().join("src/bin"));
        }
        if crates.len() != 1 {
            crates.append(&mut including(self.graph.other_targets()));
            for folder in ["examples", "tests", "benches"] {
                self.host.watch(&self.host.package().join(folder));
            }
        }
        crates.into_iter().map(|krate| self.for_target(krate, container)).collect_vec()
    }

    /// The names in the `include_container!`s of the targets that have been read, or with `reads_all`, of all.
    pub fn included_containers(&self, reads_all: bool) -> Vec<String> {
        let mut crates = self.graph.own_crates();
        if reads_all {
            crates.extend_from_slice(self.graph.other_targets());
            for folder in ["src/bin", "examples", "tests", "benches"] {
                self.host.watch(&self.host.package().join(folder));
            }
        } else {
            crates.retain(|krate| krate.position < self.trees.len() && self.trees[krate.position].items.len() > 0);
        }
        let mut names = Vec::new();
        for krate in crates {
            self.contents(krate);
            for include in self.tree(krate).includes.borrow().iter() {
                if !names.contains(&include.container) {
                    names.push(include.container.clone());
                }
            }
        }
        names
    }

    fn for_target(&self, application: CrateId, container: &str) -> Self {
        let index = if application == self.application { self.clone() } else { Self { application, ..self.afresh() } };
        let only_in_tests = self.includes(application, container).iter().all(|(_, it)| self.is_gated_by_test(it, true));
        if only_in_tests || self.graph[application].role == Role::Test { index.knowing(&Flag::Test) } else { index }
    }

    /// Whether both see the same target in the same world.
    pub fn sees_as(&self, other: &Self) -> bool {
        self.application == other.application && self.world == other.world
    }

    pub fn has_target_of(&self, other: &Self) -> bool {
        self.application == other.application
    }

    /// What rustc calls the application's crate.
    pub fn target_name(&self) -> &str {
        &self.graph[self.application].target_name
    }

    /// Whether the package's library is among the application's dependencies, and not the application itself.
    pub(super) fn separate_library(&self) -> Option<CrateId> {
        self.graph.library.filter(|&library| library != self.application)
    }
}
