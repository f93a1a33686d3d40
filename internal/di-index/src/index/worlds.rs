//! Decides the `cfg`s that Cargo leaves open, and notes each assumption that an answer rests on.
//!
//! Whoever has finished with the answers can then try each assumption the other way, and see whether it mattered.

use di_source::{CollectVec, Origin};

use super::Index;
use crate::answer::Answer;
use crate::cfg::{Flag, Gate};
use crate::ids::ItemId;
use crate::tree::Visibility;
use crate::ty::{Name, Ty};

/// With these flags the other way, something that was looked at would be there, or would be gone.
#[derive(Clone)]
pub struct Assumption {
    pub flags: Vec<Flag>,
    /// The `cfg`.
    pub origin: Origin,
    /// The type that it is on, if it is on one.
    pub item: Option<ItemId>,
}

/// A type that a dependency has only with some flags, by which code can tell whether they are on.
pub struct Probe {
    /// The last module on its path that is always there.
    pub module: Name,
    /// The rest of its path.
    pub segments: Vec<String>,
}

impl Index {
    /// The same source with each of these flags the other way.
    pub fn flipped(&self, flags: &[Flag]) -> Self {
        Self { world: self.world.flipped(flags), ..self.afresh() }
    }

    /// The same source with a flag that is known to be on.
    pub fn knowing(&self, flag: &Flag) -> Self {
        let mut index = if self.has(flag) { self.afresh() } else { self.flipped(std::slice::from_ref(flag)) };
        index.settled.push(flag.clone());
        index
    }

    pub fn has(&self, flag: &Flag) -> bool {
        self.world.has(flag)
    }

    /// The flags that are the other way in `other`.
    pub fn flips_from(&self, other: &Self) -> Vec<Flag> {
        self.world.flipped(&other.world.0).0
    }

    /// What an answer depends on besides the source: the target, the bundles and the flags.
    pub fn standpoint(&self) -> String {
        let crates = [self.application].into_iter().chain(self.bundles.iter().copied());
        format!("{:?}", (crates.map(|krate| &self.graph[krate].root).collect_vec(), &self.world.0, &self.settled))
    }

    /// Does some work whose assumptions are then forgotten. It must ask only indexes that are dropped with it.
    pub fn aside(&self, work: &mut dyn FnMut()) {
        let before = self.assumptions.borrow().clone();
        work();
        self.assumptions.replace(before);
    }

    /// Those of every index that shares this one's source.
    pub fn assumptions(&self) -> Vec<Assumption> {
        let is_open = |assumption: &&Assumption| assumption.flags.iter().all(|flag| !self.settled.contains(flag));
        self.assumptions.borrow().iter().filter(is_open).cloned().collect_vec()
    }

    /// Whether something is there that was asked for by its name. If a dependency's flags say otherwise, rustc does too.
    pub(super) fn presence(&self, gate: &Gate, near: ItemId) -> Answer {
        self.note(gate, near, None, &|flag| !flag.is_hidden());
        gate.presence(&self.world)
    }

    /// Whether something is there that nothing names, so that nobody would miss it.
    pub(super) fn presence_of_unnamed(&self, gate: &Gate, near: ItemId, item: Option<ItemId>) -> Answer {
        self.note(gate, near, item, &|_| true);
        gate.presence(&self.world)
    }

    fn note(&self, gate: &Gate, near: ItemId, item: Option<ItemId>, is_noted: &dyn Fn(&Flag) -> bool) {
        if gate.is_always_open() || near.is_in_library() {
            return;
        }
        let mut assumptions = self.assumptions.borrow_mut();
        for change in gate.changes(&self.world, &|flag| is_noted(flag) && !self.settled.contains(flag)) {
            // Each of these two is tried by itself, and the others in every such variant.
            let (alone, together): (Vec<Flag>, Vec<Flag>) =
                change.into_iter().partition(|flag| matches!(flag, Flag::Test | Flag::DebugAssertions));
            for flags in alone.into_iter().map(|flag| vec![flag]).chain([together]).filter(|it| !it.is_empty()) {
                match assumptions.iter_mut().find(|known| known.flags == flags) {
                    Some(known) if known.item.is_some_and(|it| self.probe(it).is_some()) || item.is_none() => {}
                    Some(known) => *known = Assumption { flags, origin: gate.origin(), item },
                    None => assumptions.push(Assumption { flags, origin: gate.origin(), item }),
                }
            }
        }
    }

    /// The `cfg` on an item or around it that the build script takes to be off, though it may be on.
    pub fn unknown_cfg(&self, id: ItemId) -> Option<Origin> {
        self.unknown_gate(&self.item(id).gate, id)
    }

    /// In a library, rustc is left to say whether such an item is there.
    pub(super) fn unknown_gate(&self, gate: &Gate, near: ItemId) -> Option<Origin> {
        (!near.is_in_library() && gate.presence(&self.world) == Answer::Unknown).then(|| gate.origin())
    }

    pub fn is_only_in_tests(&self, id: ItemId) -> bool {
        self.is_gated_by_test(&self.item(id).gate, true)
    }

    /// Whether a gate holds with `cfg(test)` as `in_tests` says, and only so.
    pub(super) fn is_gated_by_test(&self, gate: &Gate, in_tests: bool) -> bool {
        if !gate.flags().contains(&Flag::Test) {
            return false;
        }
        let (here, there) = (gate.holds_in(&self.world), gate.holds_in(&self.world.flipped(&[Flag::Test])));
        here != there && here == (self.has(&Flag::Test) == in_tests)
    }

    /// Whether an item is there in this world, without noting that somebody asked.
    pub fn exists(&self, id: ItemId) -> bool {
        self.item(id).gate.presence(&self.world) != Answer::No
    }

    /// Whether a type is missing here because it is only in tests, or only outside them. If so, with its `cfg`.
    pub fn is_of_other_variant(&self, ty: &Ty) -> Option<Origin> {
        let Ty::Named { name: Name::Unseen(module, path), .. } = ty.find(&Ty::is_unseen)? else { return None };
        let gates = self.gates_of_name(*module, path.split("::").next()?);
        let other = gates.iter().find(|gate| self.is_gated_by_test(gate, !self.has(&Flag::Test)))?;
        Some(other.origin())
    }

    /// Whether anything but the application's own manifest may turn on this package's flag.
    pub fn may_be_on(&self, flag: &Flag) -> bool {
        match flag {
            Flag::Hidden { package, name } => !name.starts_with("feature ") || self.graph.has_other_users(package),
            _ => true,
        }
    }

    /// `None` unless the type is public, and all its conditions are on one segment of its path.
    pub fn probe(&self, id: ItemId) -> Option<Probe> {
        let (gate, mut at, mut segments) = (&self.item(id).gate, id, Vec::new());
        if self.is_factory(id) {
            return None;
        }
        while !self.item(at).gate.is_always_open() {
            let item = self.item(at);
            if item.visibility != Visibility::Public || !item.gate.is_same(gate) {
                return None;
            }
            segments.insert(0, item.name.clone());
            at = item.parent;
        }
        let is_only_one = self.written_content(at)?.items.get(segments.first()?)?.len() == 1;
        is_only_one.then_some(Probe { module: Name::Item(at), segments })
    }
}
