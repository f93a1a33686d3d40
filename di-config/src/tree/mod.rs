//! The tree that says which settings exist, and its builder.

mod branches;
mod leaves;
mod node;
pub(crate) mod spec;
pub(crate) mod words;

use std::fmt;

pub use node::{Node, shape};

/// A named root [`Node`]. It checks and merges layers of settings, and describes itself.
///
/// ```
/// use di_config::{Node, Source, Tree, Value};
///
/// let tree = Tree::new(
///     "mail",
///     Node::map()
///         .child("host", Node::string().required())
///         .child("port", Node::integer().min(1).max(65535).default(25)),
/// );
/// let base = Value::from_yaml(&Source::new("base.yaml", "host: localhost"))?;
/// let local = Value::from_yaml(&Source::new("local.yaml", "port: 2525"))?;
///
/// let merged = tree.process([base, local])?;
/// assert_eq!(merged.get::<u16>("port")?, 2525);
/// # Ok::<(), di_config::Error>(())
/// ```
#[derive(Clone)]
pub struct Tree {
    pub(crate) name: String,
    pub(crate) root: spec::Spec,
}

impl Tree {
    /// Makes a tree. Messages start each key with its name, unless that is empty.
    pub fn new<S>(name: impl Into<String>, root: Node<S>) -> Self {
        Self { name: name.into(), root: root.spec }
    }

    /// The root's name.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tree").field("name", &self.name).finish_non_exhaustive()
    }
}

/// Whether any setting of the tree is a secret.
pub fn has_secrets(tree: &Tree) -> bool {
    tree.root.has_secrets()
}
