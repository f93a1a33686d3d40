//! Finds errors, services and aliases in a description.

use di_description::{Alias, Description, Diagnostic, Service, Severity};

use crate::output::{self, Outcome};

/// Where an id leads.
pub struct Resolved<'a> {
    /// The aliases on the way, in order.
    pub aliases: Vec<&'a Alias>,
    /// `None` if the aliases form a cycle, or end at an id that nothing has.
    pub service: Option<&'a Service>,
}

pub fn errors(container: &Description) -> impl Iterator<Item = &Diagnostic> {
    container.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
}

pub fn alias<'a>(container: &'a Description, id: &str) -> Option<&'a Alias> {
    container.aliases.iter().find(|alias| alias.id == id)
}

/// Follows an id that a user typed, with or without `@`.
pub fn resolve<'a>(container: &'a Description, typed: &str) -> Outcome<Resolved<'a>> {
    let service = |id: &str| container.services.iter().find(|service| service.id == id);
    let bare = typed.strip_prefix('@').unwrap_or(typed);
    let spellings = [typed, bare].into_iter().chain(container.spellings.get(bare).map(String::as_str));
    let Some(id) = spellings.into_iter().find(|id| service(id).is_some() || alias(container, id).is_some()) else {
        let of_class = container.services.iter().filter(|it| it.class.as_deref() == Some(bare));
        let ids: Vec<&str> = of_class.map(|service| service.id.as_str()).collect();
        if !ids.is_empty() {
            let help = format!("that is the class of `{}`", ids.join("`, `"));
            return Err(output::refusal(format!("there is no service `{typed}`"), help));
        }
        let known = container.services.iter().map(|it| &it.id).chain(container.aliases.iter().map(|it| &it.id));
        return Err(output::unknown("service", bare, known.map(String::as_str), "cargo di services"));
    };
    let mut chain: Vec<&Alias> = Vec::new();
    let mut end = id;
    while let Some(alias) = alias(container, end).filter(|alias| chain.iter().all(|known| known.id != alias.id)) {
        chain.push(alias);
        end = &alias.target;
    }
    Ok(Resolved { aliases: chain, service: service(end) })
}

/// The service that a typed id leads to.
pub fn service<'a>(container: &'a Description, typed: &str) -> Outcome<&'a Service> {
    resolve(container, typed)?.service.ok_or_else(|| {
        output::refusal(format!("the alias `{typed}` leads to no service"), "`cargo di show` says where it ends")
    })
}
