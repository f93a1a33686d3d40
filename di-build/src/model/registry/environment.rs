//! The environment that is built for, such as `dev`, and the parameters that tell of it.

use di_source::{KeyMap, Origin};

use super::Registry;
use crate::model::definition::Value;

#[derive(Clone, Debug, Default)]
pub struct Environment {
    pub name: String,
    /// The first place whose meaning depended on it.
    pub first_use: Option<Origin>,
    /// Each environment that something is meant for, and the first such place.
    pub named: KeyMap<String, Origin>,
}

impl Environment {
    pub fn used_at(&mut self, origin: &Origin) {
        self.first_use.get_or_insert_with(|| origin.clone());
    }
}

impl Registry {
    pub fn enter(&mut self, environment: String) {
        self.set_parameter("kernel.environment".to_owned(), Value::text(&environment));
        self.set_parameter("kernel.debug".to_owned(), (environment != "prod").into());
        self.environment.name = environment;
    }

    /// Whether something that is meant for the environment `name` applies.
    pub fn is_environment(&mut self, name: &str, origin: &Origin) -> bool {
        self.lookups.environment(name);
        self.environment.used_at(origin);
        self.environment.named.entry(name.to_owned()).or_insert_with(|| origin.clone());
        !name.is_empty() && self.environment.name == name
    }
}
