//! The half that runs in the application's build script.

use std::collections::{BTreeMap, HashMap};

use di_build::{Bundle, ContainerBuilder, Diagnostic, Error, Reference};
use di_config::Config;

/// The settings under `profiler`.
#[derive(Config)]
pub struct Settings {
    /// How many profiles are kept.
    #[config(default = 100, min = 1)]
    max_profiles: u32,
    /// Further words that make a header or a field secret, if its name has one.
    #[config(singular = "secret")]
    secrets: Vec<String>,
}

/// Adds the profiler's middleware, pages and collectors.
pub struct ProfilerBundle;

impl Bundle for ProfilerBundle {
    type Config = Settings;
    const KEY: &str = "profiler";
    const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

    fn add_dependencies(&self, container: &mut ContainerBuilder) {
        container.add_bundle(web_kernel::KernelBundle);
    }

    fn load(&self, _: Settings, container: &mut ContainerBuilder) -> Result<(), Error> {
        container.add_pass(add_collectors);
        Ok(())
    }
}

/// Pairs each collector with its template.
fn add_collectors(container: &mut ContainerBuilder) -> Result<(), Error> {
    let templates = container.find_tagged("profiler.template").into_iter();
    let templates = templates.map(|template| Ok((template.attribute("name")?, Reference::new(template.id()))));
    let templates: BTreeMap<String, Reference> = templates.collect::<Result<_, Error>>()?;

    let mut origins = HashMap::new();
    for collector in container.find_tagged("profiler.collector") {
        let (id, template): (String, String) = (collector.attribute("id")?, collector.attribute("template")?);
        let fault = |message: String| Diagnostic::error("PROFILER001", message).at(collector.origin(), "this tag");
        // It becomes part of a URL.
        if id.is_empty() || !id.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-')) {
            container.report(fault(format!("`{id}` can't be a collector's id")).help("use letters, digits, _ and -"));
        } else if let Some(first) = origins.insert(id.clone(), collector.origin().clone()) {
            container.report(fault(format!("two collectors have the id `{id}`")).also(&first, "the other one"));
        } else if let Some(template) = templates.get(&template) {
            let arguments = (id, Reference::new(collector.id()), template.clone());
            container.definition_mut("crate::Profiler")?.add_call("add", arguments);
        } else {
            let help = format!("use one of {}", templates.keys().cloned().collect::<Vec<_>>().join(", "));
            container.report(fault(format!("there is no template `{template}`")).help(help));
        }
    }
    Ok(())
}
