//! The numbers by which crates and items are known.

/// A crate's position in the crate graph. It stays valid when crates are added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CrateId {
    pub position: usize,
    /// Whether it is from a registry or from git, or patches such a crate, and no bundle has brought it.
    pub is_library: bool,
}

/// A module, a type, a trait, a function, a constant or a macro.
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

    /// Whether its crate is one of which only the needed parts are read.
    pub fn is_in_library(self) -> bool {
        self.krate.is_library
    }

    pub(crate) fn is_root(self) -> bool {
        self.position == 0
    }
}
