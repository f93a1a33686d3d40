//! `cargo di config`

use std::collections::BTreeMap;

use clap::{Args, ValueEnum};
use di_description::{Bundle, Description, SettingsService, SettingsText};
use serde::Serialize;
use serde_json::Value;

use crate::description::wording;
use crate::output::{self, FAINT, HEADING, NAME, Outcome, PLAIN, Row, WARNING, paint, refusal, table};
use crate::project::Selection;
use crate::settings::{self, keys};

#[derive(Args)]
pub struct Options {
    /// Show only the bundle with this key, or the settings service with this id
    key: Option<String>,
    /// Show every setting that there is, with its default and its comment
    #[arg(long)]
    reference: bool,
    /// How to print it
    #[arg(long, value_enum, default_value_t)]
    format: Syntax,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Syntax {
    /// Commented YAML
    #[default]
    #[value(alias = "yaml")]
    Text,
    /// Values and origins; with --reference, a JSON Schema
    Json,
    /// Commented XML, with --reference
    Xml,
    /// Commented TOML, with --reference, for a settings service
    Toml,
}

pub fn run(options: &Options) -> Outcome {
    let only_for_reference =
        [(Syntax::Xml, "XML"), (Syntax::Toml, "TOML")].into_iter().find(|(it, _)| *it == options.format);
    if let Some((_, name)) = only_for_reference.filter(|_| !options.reference) {
        return Err(refusal(format!("only the reference can be printed as {name}"), "add `--reference`"));
    }
    // A reference is the same whatever is wrong with the wiring.
    let describe = if options.reference { Selection::container_as_it_is } else { Selection::container_of };
    let container = describe(&options.selection, &options.selection.package()?)?;
    let is_asked = |key: &str| options.key.as_ref().is_none_or(|asked| asked == key);
    let bundles: Vec<&Bundle> = container.bundles.iter().filter(|it| is_asked(&it.key)).collect();
    let services: Vec<&SettingsService> = container.settings.iter().filter(|it| is_asked(&it.id)).collect();
    match &options.key {
        _ if !bundles.is_empty() || !services.is_empty() => {}
        Some(key) => {
            let keys =
                container.bundles.iter().map(|it| it.key.as_str()).chain(container.settings.iter().map(|it| &*it.id));
            let what = if container.settings.is_empty() { "bundle" } else { "bundle or settings service" };
            return Err(output::unknown(what, key, keys, "cargo di config"));
        }
        None if options.format != Syntax::Json => {
            return output::print("The build script adds no bundle, and no service has `settings`.\n");
        }
        None => {}
    }
    if options.reference {
        references(&bundles, &services, options.format)
    } else {
        merged(&container, &bundles, &services, options.format)
    }
}

fn references(bundles: &[&Bundle], services: &[&SettingsService], format: Syntax) -> Outcome {
    let trees = || services.iter().map(|service| settings::tree(service));
    let documents: Vec<String> = match format {
        Syntax::Text => {
            bundles.iter().map(|it| it.reference.clone()).chain(trees().map(|it| it.yaml_reference())).collect()
        }
        Syntax::Xml => {
            bundles.iter().map(|it| it.xml_reference.clone()).chain(trees().map(|it| it.xml_reference())).collect()
        }
        Syntax::Toml if services.is_empty() => {
            return Err(refusal(
                "a bundle's settings stand in service files, which are not TOML",
                "leave out `--format`",
            ));
        }
        Syntax::Toml => trees().map(|tree| tree.toml_reference()).collect(),
        Syntax::Json => {
            let mut schemas: BTreeMap<&str, Value> = bundles.iter().map(|it| (&*it.key, it.schema.clone())).collect();
            for (service, tree) in services.iter().zip(trees()) {
                schemas.insert(&service.id, serde_json::to_value(tree.json_schema().partial().to_value())?);
            }
            return output::print_json(&schemas);
        }
    };
    output::print_verbatim(&documents.join("\n"))
}

fn merged(container: &Description, bundles: &[&Bundle], services: &[&SettingsService], format: Syntax) -> Outcome {
    let of_bundles: Option<Vec<_>> = bundles.iter().map(|it| Some((&it.key, it.settings.as_ref()?))).collect();
    let of_bundles = of_bundles.ok_or_else(|| {
        let advice = "fix the errors above; `cargo di config --reference` shows what each bundle takes";
        wording::errors(container) + &refusal("the bundles' settings can't be merged", advice).to_string()
    })?;
    if format == Syntax::Json {
        let mut all: BTreeMap<&String, Entry<'_>> =
            of_bundles.into_iter().map(|(key, it)| (key, Entry::Bundle(it))).collect();
        all.extend(services.iter().map(|service| (&service.id, entry(container, service))));
        return output::print_json(&all);
    }
    output::print_verbatim(&of_bundles.iter().map(|(_, it)| it.text.as_str()).collect::<Vec<_>>().join("\n"))?;
    for (position, service) in services.iter().enumerate() {
        let gap = if position > 0 || !of_bundles.is_empty() { "\n" } else { "" };
        output::print(&format!("{gap}{}", listing(container, service)))?;
    }
    Ok(())
}

#[derive(Serialize)]
#[serde(untagged)]
enum Entry<'a> {
    Bundle(&'a di_description::Settings),
    Service { files: Vec<&'a str>, optional_files: Vec<&'a str>, env_prefix: Option<&'a str>, keys: Vec<keys::Key<'a>> },
}

fn entry<'a>(container: &'a Description, service: &'a SettingsService) -> Entry<'a> {
    Entry::Service {
        files: written(&service.files),
        optional_files: written(&service.optional_files),
        env_prefix: service.env_prefix.as_ref().map(|prefix| prefix.written.as_str()),
        keys: keys::all(container, service),
    }
}

fn written(paths: &[SettingsText]) -> Vec<&str> {
    paths.iter().map(|path| path.written.as_str()).collect()
}

/// The values are those of the machine that runs the program, so only the program can show them.
fn listing(container: &Description, service: &SettingsService) -> String {
    let optional = written(&service.optional_files).into_iter().map(|path| format!("{path} if it exists"));
    let sources: Vec<String> = written(&service.files)
        .into_iter()
        .map(str::to_owned)
        .chain(optional)
        .chain(["variables".to_owned()])
        .collect();
    let row = |key: keys::Key<'_>| -> Row {
        let users: Vec<String> = key.users.iter().map(|user| format!("{} ({})", user.service, user.via)).collect();
        let default = key.default.map_or((WARNING, "none".to_owned()), |default| (PLAIN, default));
        vec![(NAME, key.path), (PLAIN, key.ty), default, (PLAIN, key.variables.join(", ")), (FAINT, users.join(", "))]
    };
    let rows: Vec<Row> = keys::all(container, service).into_iter().map(row).collect();
    format!(
        "{}, which `build()` loads from {}\n{}The program shows their values with `Container::init().check_settings()`.\n",
        paint(HEADING, &service.id),
        sources.join(", "),
        table("  ", &["KEY", "TYPE", "DEFAULT", "VARIABLES", "USED BY"], &rows),
    )
}
