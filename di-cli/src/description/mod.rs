//! A container as the build script describes it. di-build's `describe` module writes this.

mod links;
mod service;

use std::collections::BTreeMap;

pub use links::{Links, reach};
use serde::{Deserialize, Serialize};
pub use service::{Alias, Argument, Change, Chosen, Dependency, Service, VariableUse};

use crate::output::{self, Outcome};

#[derive(Deserialize)]
pub struct Description {
    pub name: String,
    pub environment: String,
    /// Those that the files and attributes mention.
    pub environments: Vec<String>,
    /// Removed ones too.
    pub services: Vec<Service>,
    pub aliases: Vec<Alias>,
    /// From another path of a type to the id that it has.
    spellings: BTreeMap<String, String>,
    pub tags: Vec<TagUsage>,
    pub autowiring: Vec<Resolution>,
    pub parameters: Vec<Parameter>,
    pub bundles: Vec<Bundle>,
    pub diagnostics: Vec<Diagnostic>,
    pub lints: Vec<Lint>,
    /// `None` if there are errors.
    pub code: Option<String>,
}

#[derive(Deserialize, Serialize)]
pub struct TagUsage {
    pub name: String,
    pub consumers: Vec<String>,
    pub services: Vec<Tagged>,
}

#[derive(Deserialize, Serialize)]
pub struct Tagged {
    pub id: String,
    pub priority: i64,
    pub attributes: BTreeMap<String, String>,
    pub origin: Option<String>,
}

#[derive(Deserialize, Serialize)]
pub struct Resolution {
    #[serde(rename = "type")]
    pub ty: String,
    pub service: Option<String>,
    pub reason: Chosen,
    pub candidates: Vec<String>,
}

#[derive(Deserialize, Serialize)]
pub struct Parameter {
    pub name: String,
    pub value: serde_json::Value,
    #[serde(skip_serializing)]
    pub text: String,
    pub origin: Option<String>,
}

#[derive(Deserialize)]
pub struct Bundle {
    pub key: String,
    /// `None` if any bundle's are faulty.
    pub settings: Option<Settings>,
    pub reference: String,
    pub xml_reference: String,
    pub schema: serde_json::Value,
}

#[derive(Deserialize, Serialize)]
pub struct Settings {
    #[serde(skip_serializing)]
    pub text: String,
    pub values: serde_json::Value,
    pub origins: BTreeMap<String, String>,
}

#[derive(Deserialize, Serialize, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: String,
    pub message: String,
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
    pub rendered: String,
}

#[derive(Clone, Copy, Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    Warning,
    Error,
}

#[derive(Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub end_column: usize,
    pub text: String,
}

/// Something that was looked at, such as a service that may be unused.
#[derive(Deserialize)]
pub struct Lint {
    pub subject: String,
    pub warning: Option<Diagnostic>,
}

impl Description {
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// The errors as a build shows them.
    pub fn rendered_errors(&self) -> String {
        self.errors().map(|error| format!("{}\n\n", error.rendered)).collect()
    }

    pub fn alias(&self, id: &str) -> Option<&Alias> {
        self.aliases.iter().find(|alias| alias.id == id)
    }

    /// The aliases from an id that a user typed, and the service that they lead to, if they do.
    pub fn resolve(&self, typed: &str) -> Outcome<(Vec<&Alias>, Option<&Service>)> {
        let service = |id: &str| self.services.iter().find(|service| service.id == id);
        let bare = typed.strip_prefix('@').unwrap_or(typed);
        let spellings = [typed, bare].into_iter().chain(self.spellings.get(bare).map(String::as_str));
        let Some(id) = spellings.into_iter().find(|id| service(id).is_some() || self.alias(id).is_some()) else {
            let of_class = self.services.iter().filter(|it| it.class.as_deref() == Some(bare));
            let ids: Vec<&str> = of_class.map(|service| service.id.as_str()).collect();
            if !ids.is_empty() {
                let help = format!("that is the class of `{}`", ids.join("`, `"));
                return Err(output::refusal(format!("there is no service `{typed}`"), help));
            }
            let known = self.services.iter().map(|it| &it.id).chain(self.aliases.iter().map(|it| &it.id));
            return Err(output::unknown("service", bare, known.map(String::as_str), "cargo di services"));
        };
        let mut chain: Vec<&Alias> = Vec::new();
        let mut end = id;
        while let Some(alias) = self.alias(end).filter(|alias| chain.iter().all(|known| known.id != alias.id)) {
            chain.push(alias);
            end = &alias.target;
        }
        Ok((chain, service(end)))
    }

    /// The service that a typed id leads to.
    pub fn service(&self, typed: &str) -> Outcome<&Service> {
        self.resolve(typed)?.1.ok_or_else(|| {
            output::refusal(format!("the alias `{typed}` leads to no service"), "`cargo di show` says where it ends")
        })
    }
}
