//! Describes a container to `cargo di`, as JSON, in place of generating it. di-cli's `description.rs` reads it.
//!
//! An ordinary build only finds that [`request()`] is `None`. A description is made however broken the wiring is, and
//! it holds no secret.

mod arguments;
mod autowiring;
mod diagnostics;
mod history;
mod lints;
pub mod notes;
pub mod request;
mod secrets;
mod services;
mod settings;
mod tags;
mod text;
mod variables;

use di_config::__private::{Object, pretty_json};
use di_config::{Diagnostic, Origin, Value as Json};
use history::History;
use notes::Lookups;
pub use request::request;
use secrets::Secrets;

use crate::{ContainerBuilder, bundle};

/// What every part of the description is made from.
struct Subject<'a> {
    /// As the build script left it: before bundles and passes.
    written: &'a ContainerBuilder,
    history: History,
    lookups: &'a Lookups,
    secrets: Secrets,
}

pub fn answer(request: &request::Request, written: &ContainerBuilder, name: &str) {
    let mut last = written.clone();
    let (result, steps, lookups) = notes::during(|| last.run(name, crate::compiler::emit::format));
    let processed = bundle::process_settings(written).ok();
    let secrets = Secrets::find(written, processed.as_deref());
    let subject = Subject { written, history: History::new(steps, last), lookups: &lookups, secrets };

    let found: &[Diagnostic] = result.as_ref().map_or_else(|faults| faults.diagnostics(), |it| it.warnings());
    let description = Object::default()
        .with("version", env!("CARGO_PKG_VERSION"))
        .with("name", name)
        .with("environment", written.environment())
        .with("environments", list(lookups.environments.iter().map(String::as_str)))
        .with("services", services::all(&subject))
        .with("aliases", services::aliases(&subject))
        .with("spellings", services::spellings(&subject))
        .with("tags", tags::all(&subject))
        .with("autowiring", autowiring::all(&subject))
        .with("parameters", settings::parameters(&subject))
        .with("bundles", settings::bundles(&subject, processed.as_deref()))
        .with("diagnostics", list(found.iter().map(|it| diagnostics::describe(it, &subject.secrets))))
        .with("lints", lints::all(&subject, result.is_ok()))
        .with_some("code", result.as_ref().ok().map(|compiled| subject.secrets.hide_in_code(compiled.code())));
    notes::restore(lookups.clone());

    // Files are numbered, since a container's name may be any text.
    let number = request.folder.read_dir().map_or(0, Iterator::count);
    let file = request.folder.join(format!("{number:04}.json"));
    // An error makes Cargo stop once the script has ended: it compiles nothing more, and reruns the script next time.
    match std::fs::write(file, pretty_json(&description.into(), 0)) {
        Ok(()) => println!("cargo::error=stopped, since `cargo di` has its answer"),
        Err(problem) => println!("cargo::error=cannot answer `cargo di`: {problem}"),
    }
}

fn list<T: Into<Json>>(items: impl IntoIterator<Item = T>) -> Json {
    items.into_iter().collect::<Vec<_>>().into()
}

/// `file:line:column`, if it is known.
fn place(origin: &Origin) -> Option<String> {
    origin.file().map(|_| origin.to_string())
}
