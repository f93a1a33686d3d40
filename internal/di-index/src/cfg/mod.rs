//! What `cfg` means in one crate.

mod attributes;
mod target;

use std::collections::HashSet;

pub use attributes::Presence;
pub use target::{Target, variable_name};

use crate::answer::Answer;

#[derive(Clone)]
pub struct Cfg {
    target: Target,
    /// The features that are on, each by its [`variable_name`].
    features: HashSet<String>,
    /// Whether any other feature is on.
    other_features: Answer,
    /// Whether the crate is also compiled with `cfg(test)`.
    is_tested: bool,
}

impl Cfg {
    /// For the package of the build script, whose features Cargo tells in full.
    pub fn of_own_package(target: Target) -> Self {
        Self { target, features: HashSet::new(), other_features: Answer::No, is_tested: true }
    }

    /// For a dependency, of which a crate that the index doesn't see may turn on more features.
    pub fn of_dependency(target: Target) -> Self {
        Self { target, features: HashSet::new(), other_features: Answer::Unknown, is_tested: false }
    }

    /// Turns on a feature, and returns whether that is new.
    pub fn enable(&mut self, feature: &str) -> bool {
        self.features.insert(variable_name(feature))
    }

    /// Whether `cfg(name)` or `cfg(name = "value")` holds.
    fn option(&self, name: &str, value: Option<&str>, build: Build) -> Answer {
        match (name, value) {
            ("test", None) => Answer::from(build == Build::Test && self.is_tested),
            ("feature", Some(feature)) if self.features.contains(&variable_name(feature)) => Answer::Yes,
            ("feature", _) => self.other_features,
            _ => self.target.has(name, value).into(),
        }
    }
}

/// How the application is compiled.
#[derive(Clone, Copy, PartialEq)]
enum Build {
    Normal,
    Test,
}
