//! What `cfg` means in one crate.
//!
//! What Cargo tells, such as the target and the package's own features, is settled as the source is read. The rest stays
//! in a [`Gate`] on each item, and a [`World`] decides it.

mod formula;
mod gate;
mod target;

use di_source::KeySet;

pub use formula::{Flag, Formula};
pub use gate::{Gate, World};
pub use target::{Target, variable_name};

use crate::syntax::Tokens;

/// Conditions nest no deeper than this, since reading and judging them recurses.
const MAX_NESTING: usize = 64;

#[derive(Clone)]
pub struct Cfg {
    pub target: Target,
    /// The features that are on, each by its [`variable_name`].
    pub features: KeySet<String>,
    pub owner: Owner,
}

/// Whose crate it is.
#[derive(Clone, PartialEq)]
pub enum Owner {
    /// The package of the build script, whose features Cargo tells in full.
    Application,
    /// A package that may hold services. Another package of the workspace may turn on more of its features.
    Dependency { package: String, has_script: bool },
    /// A package whose features are as Cargo resolves them for the application.
    Library { package: String, has_script: bool },
}

impl Cfg {
    /// The condition that starts at `at`. One that isn't valid never holds, and is rustc's to report.
    pub fn condition(&self, tokens: &Tokens, at: usize) -> Formula {
        self.predicate(tokens, at, MAX_NESTING)
    }

    /// Whether a key of `[target.…]` in a manifest means this platform.
    pub fn is_platform(&self, key: &str) -> bool {
        let Some(tokens) = Tokens::of_text(key).filter(|tokens| tokens.word(0) == "cfg") else {
            return self.target.is_named(key);
        };
        tokens.inside(1).is_some_and(|inner| self.condition(&inner, 0).holds(&|_| false))
    }

    fn predicate(&self, tokens: &Tokens, at: usize, nesting: usize) -> Formula {
        let Some(name) = tokens.name(at).filter(|_| nesting > 0) else { return Formula::Is(false) };
        let Some(list) = tokens.inside(at + 1) else {
            let value = if tokens.is_mark(at + 1, b'=') { tokens.string(at + 2) } else { None };
            return self.option(name, value.as_deref());
        };
        let (mut parts, mut start) = (Vec::new(), 0);
        while start < list.len() {
            parts.push(self.predicate(&list, start, nesting - 1));
            start = list.find(start, b',') + 1;
        }
        match name {
            "all" => Formula::all(parts),
            "any" => Formula::any(parts),
            "not" => !Formula::all(parts),
            _ => Formula::Is(false),
        }
    }

    /// `cfg(name)`, or `cfg(name = "value")`.
    fn option(&self, name: &str, value: Option<&str>) -> Formula {
        let text = || Flag::text(name, value);
        let hidden = |package: &str| Formula::Flag(Flag::Hidden { package: package.into(), name: text() });
        match (name, &self.owner) {
            ("true" | "false", _) => Formula::Is(name == "true"),
            ("test", Owner::Application) => Formula::Flag(Flag::Test),
            ("feature", _) if value.is_some_and(|it| self.features.contains(&variable_name(it))) => Formula::Is(true),
            ("feature", Owner::Dependency { package, .. }) => hidden(package),
            // No program is built under the last five.
            ("test" | "feature" | "doc" | "docsrs" | "doctest" | "clippy" | "rustfmt", _) => Formula::Is(false),
            // An older Cargo doesn't tell, and none knows of rustc's own flags.
            ("debug_assertions", _) => Formula::Flag(Flag::DebugAssertions),
            _ if self.target.has(name, value) => Formula::Is(true),
            _ if Target::always_tells(name) => Formula::Is(false),
            (_, Owner::Application) => Formula::Flag(Flag::Name(text())),
            (_, Owner::Dependency { package, has_script: true } | Owner::Library { package, has_script: true }) => {
                hidden(package)
            }
            _ => Formula::Is(false),
        }
    }
}
