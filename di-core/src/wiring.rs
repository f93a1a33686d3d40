//! The table from which `build()` learns what is needed.

use crate::input::Input;
use crate::settings::AllSettings;

/// The graph, as far as `build()` needs it. Nodes and inputs are named by position.
pub struct Wiring {
    /// The services.
    pub nodes: &'static [Node],
    /// The values that are read at run time.
    pub inputs: &'static [Input],
    /// The settings services, if there are any.
    pub settings: Option<AllSettings>,
}

impl Wiring {
    pub(crate) fn with_role(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(move |&node| self.nodes[node].role == role)
    }
}

/// One service of a [`Wiring`].
pub struct Node {
    /// Why it might be built.
    pub role: Role,
    /// The services that it builds first.
    pub needs: &'static [usize],
    /// The services behind its handles.
    pub handles: &'static [usize],
    /// Its run-time values.
    pub inputs: &'static [usize],
    /// Its cases, if it is a `select`.
    pub choice: Option<Choice>,
}

/// Why a service might be built.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// For its own sake: it is public, or eager with no user.
    Root,
    /// In `build()`, as long as a user remains.
    Eager,
    /// For its users.
    Dependency,
    /// Only in a slice.
    Member,
}

/// A `select`.
pub struct Choice {
    /// The input that names the case.
    pub input: usize,
    /// Each case and its service, if it has one.
    pub cases: &'static [(&'static str, Option<usize>)],
    /// Whether the last case is `otherwise`.
    pub has_otherwise: bool,
}
