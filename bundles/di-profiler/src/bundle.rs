//! The half that runs in the application's build script.

use std::collections::{BTreeMap, HashMap};

use di_build::{Bundle, ContainerBuilder, Diagnostic, Error, Reference, Tagged};
use di_config::{Config, Dynamic};

const COLLECTOR: &str = "profiler.collector";
const OBSERVER: &str = "crate::__private::Observer";

/// The settings under `profiler`.
#[derive(Config)]
pub struct Settings {
    /// Whether requests are recorded. Without it, they are in the environments `dev` and `test`.
    enabled: Option<bool>,
    /// How many profiles are kept.
    #[config(default = 100, min = 1)]
    max_profiles: u32,
    /// How many bytes of an HTML response a collector can read.
    #[config(default = 262_144)]
    max_html: u32,
    /// Further words that make a header or a field secret, if its name has one.
    #[config(singular = "secret")]
    secrets: Vec<String>,
    /// The addresses and networks that may see the profiles, besides loopback.
    allowed_clients: Dynamic<Vec<String>>,
    /// The names by which they may be asked for, besides `localhost` and addresses.
    allowed_hosts: Dynamic<Vec<String>>,
    /// The ids of the panels that the toolbar shows. Without any, it shows all.
    toolbar: Vec<String>,
}

/// Adds the public service `Profiler`, and where it is enabled, a panel for each `Collector`.
#[derive(Clone, Copy, Debug)]
pub struct ProfilerBundle;

impl Bundle for ProfilerBundle {
    type Config = Settings;
    const KEY: &str = "profiler";
    const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

    fn load(&self, settings: Settings, container: &mut ContainerBuilder) -> Result<(), Error> {
        let is_enabled = settings.enabled.unwrap_or(["dev", "test"].contains(&container.environment()));
        // Eager, so that its accessor has one signature in every environment.
        let profiler = container.define("crate::Profiler").set_public(true).set_eager(true);
        if !is_enabled {
            profiler.set_constructor("disabled");
            return Ok(());
        }
        profiler.set_constructor("enabled").add_argument(Reference::new(OBSERVER));
        let access = container.define("crate::__private::Access");
        access.add_argument("%profiler.allowed_clients%").add_argument("%profiler.allowed_hosts%");
        container.autoconfigure("crate::Collector").add_tag(COLLECTOR);
        container.add_pass(add_collectors);
        Ok(())
    }
}

/// Pairs each collector with its template.
fn add_collectors(container: &mut ContainerBuilder) -> Result<(), Error> {
    container.lint_unreached("crate::Collector", COLLECTOR);
    let mut templates: BTreeMap<String, Reference> = BTreeMap::new();
    for template in container.find_tagged("profiler.template") {
        templates.insert(template.attribute("name")?, Reference::new(template.id()).at(template.origin()));
    }

    let mut origins = HashMap::new();
    for collector in container.find_tagged(COLLECTOR) {
        let id = match collector.attribute("id")? {
            Some(id) => id,
            None => id_of(&collector),
        };
        let template = collector.attribute::<Option<String>>("template")?.unwrap_or_else(|| "table".to_owned());
        // The bundle's own rule has no place that the user knows.
        let is_written = collector.tag().attributes().len() > 0;
        let origin =
            if is_written { collector.origin() } else { container.definition(collector.id())?.origin() }.clone();
        let fault = |message: String| Diagnostic::error("PROFILER001", message).at(&origin, "this collector");
        // It becomes part of a URL.
        if id.is_empty() || !id.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-')) {
            container.report(fault(format!("`{id}` can't be a collector's id")).help("use letters, digits, _ and -"));
        } else if let Some(first) = origins.insert(id.clone(), origin.clone()) {
            let fault = fault(format!("two collectors have the id `{id}`")).also(&first, "the other one");
            container.report(fault.help(format!("tag one of them `{COLLECTOR}`, with another `id`")));
        } else if let Some(template) = templates.get(&template) {
            let arguments = (id, Reference::new(collector.id()).at(&origin), template.clone());
            container.definition_mut(OBSERVER)?.add_call("add", arguments);
        } else {
            let help = format!("use one of {}", templates.keys().cloned().collect::<Vec<_>>().join(", "));
            container.report(fault(format!("there is no template `{template}`")).help(help));
        }
    }
    check_toolbar(container, &origins.into_keys().collect::<Vec<_>>())
}

/// `page_title` for `crate::seo::PageTitleCollector`.
fn id_of(collector: &Tagged) -> String {
    let path = collector.id().split('<').next().unwrap_or_default();
    let name = path.rsplit("::").next().unwrap_or_default();
    let (mut id, mut is_in_word) = (String::new(), false);
    for letter in name.strip_suffix("Collector").filter(|rest| !rest.is_empty()).unwrap_or(name).chars() {
        if letter.is_ascii_uppercase() && is_in_word {
            id.push('_');
        }
        id.push(if letter.is_ascii_alphanumeric() { letter.to_ascii_lowercase() } else { '_' });
        is_in_word = letter.is_ascii_lowercase() || letter.is_ascii_digit();
    }
    id
}

fn check_toolbar(container: &mut ContainerBuilder, ids: &[String]) -> Result<(), Error> {
    let toolbar = container.parameter("profiler.toolbar")?;
    for wanted in toolbar.deserialize_into::<Vec<String>>()?.iter().filter(|wanted| !ids.contains(wanted)) {
        let fault = Diagnostic::error("PROFILER001", format!("no collector has the id `{wanted}`"));
        let advice = "`cargo di tags profiler.collector` lists the collectors";
        container
            .report(fault.at(&toolbar.origin().narrow(wanted), "wanted in the toolbar").suggest(wanted, ids, advice));
    }
    Ok(())
}
