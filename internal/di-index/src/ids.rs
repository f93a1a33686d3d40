//! The numbers by which crates and items are known.

/// A crate's position in the crate graph. It stays valid when crates are added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CrateId(pub usize);

/// A module, a type, a trait, a function or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ItemId {
    pub(crate) krate: CrateId,
    /// Among the items of the crate's tree.
    pub(crate) position: usize,
}

impl ItemId {
    /// The module that `crate` means in this crate.
    pub(crate) fn root(krate: CrateId) -> Self {
        Self { krate, position: 0 }
    }

    pub(crate) fn is_root(self) -> bool {
        self.position == 0
    }
}
