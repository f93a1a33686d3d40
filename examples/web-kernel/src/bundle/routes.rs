//! Checks the `route` tags, and gives them to the kernel. What would make axum panic at start-up fails the build.

use std::collections::HashMap;

use di_build::{ContainerBuilder, Diagnostic, Error, Reference, Tagged, Value};
use matchit::InsertError;

const METHODS: [&str; 7] = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

pub fn add_routes(container: &mut ContainerBuilder) -> Result<(), Error> {
    let mut table = Table::default();
    for route in container.find_tagged("route") {
        let path: String = route.attribute("path")?;
        let method = route.attribute::<Option<String>>("method")?.unwrap_or_else(|| "GET".to_owned());
        if let Err(fault) = table.add(&method, &path, &route) {
            container.report(fault);
            continue;
        }
        let arguments = (method, Value::text(&path), Value::text(route.id()), Reference::new(route.id()));
        container.definition_mut("crate::Kernel")?.add_call("route", arguments);
    }
    Ok(())
}

#[derive(Default)]
struct Table {
    /// The matcher that axum uses, so that both see the same conflicts.
    matcher: matchit::Router<()>,
    methods_by_path: HashMap<String, Vec<(String, Tagged)>>,
}

impl Table {
    fn add(&mut self, method: &str, path: &str, route: &Tagged) -> Result<(), Diagnostic> {
        let fault = |code, message: String| Diagnostic::error(code, message).at(route.origin(), "this route");
        if !METHODS.contains(&method) {
            let help = format!("use one of {}", METHODS.join(", "));
            return Err(fault("WEB001", format!("`{method}` is not a method")).help(help));
        }
        let invalid = || fault("WEB001", format!("`{path}` is not a route's path")).help("write it as `/users/{id}`");
        if !path.starts_with('/') || path.contains("/:") || path.contains("/*") {
            return Err(invalid());
        }
        if !self.methods_by_path.contains_key(path) {
            self.matcher.insert(path, ()).map_err(|error| match error {
                InsertError::Conflict { with } => {
                    let others = self.methods_by_path.get(&with).into_iter().flatten();
                    let fault = fault("WEB002", format!("`{path}` matches the same requests as `{with}`"));
                    others.fold(fault, |fault, (_, other)| fault.also(other.origin(), "the other route"))
                }
                _ => invalid().note(error.to_string()),
            })?;
        }
        let methods = self.methods_by_path.entry(path.to_owned()).or_default();
        if let Some((_, first)) = methods.iter().find(|(known, _)| known == method) {
            let message = format!("`{}` and `{}` both have the route `{method} {path}`", first.id(), route.id());
            return Err(fault("WEB002", message).also(first.origin(), "the other route"));
        }
        methods.push((method.to_owned(), route.clone()));
        Ok(())
    }
}
