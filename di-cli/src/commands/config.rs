//! `cargo di config`

use std::collections::BTreeMap;

use clap::{Args, ValueEnum};
use di_description::Bundle;

use crate::description::wording;
use crate::output::{self, Outcome, refusal};
use crate::project::Selection;

#[derive(Args)]
pub struct Options {
    /// Show only the bundle with this key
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
}

pub fn run(options: &Options) -> Outcome {
    if options.format == Syntax::Xml && !options.reference {
        return Err(refusal("only the reference can be printed as XML", "add `--reference`"));
    }
    // A reference is the same whatever is wrong with the wiring.
    let describe = if options.reference { Selection::container_as_it_is } else { Selection::container_of };
    let container = describe(&options.selection, &options.selection.package()?)?;
    let is_asked = |bundle: &&Bundle| options.key.as_ref().is_none_or(|key| *key == bundle.key);
    let bundles: Vec<&Bundle> = container.bundles.iter().filter(is_asked).collect();
    match &options.key {
        Some(key) if bundles.is_empty() => {
            let keys = container.bundles.iter().map(|bundle| bundle.key.as_str());
            return Err(output::unknown("bundle", key, keys, "cargo di config"));
        }
        None if bundles.is_empty() && options.format != Syntax::Json => {
            return output::print("The build script adds no bundle.\n");
        }
        _ => {}
    }
    if options.reference {
        return match options.format {
            Syntax::Text => print_each(bundles.iter().map(|bundle| &bundle.reference)),
            Syntax::Xml => print_each(bundles.iter().map(|bundle| &bundle.xml_reference)),
            Syntax::Json => {
                output::print_json(&bundles.iter().map(|it| (&it.key, &it.schema)).collect::<BTreeMap<_, _>>())
            }
        };
    }
    let settings: Option<Vec<_>> = bundles.iter().map(|it| Some((&it.key, it.settings.as_ref()?))).collect();
    let settings = settings.ok_or_else(|| {
        let advice = "fix the errors above; `cargo di config --reference` shows what each bundle takes";
        wording::errors(&container) + &refusal("the bundles' settings can't be merged", advice).to_string()
    })?;
    match options.format {
        Syntax::Json => output::print_json(&settings.into_iter().collect::<BTreeMap<_, _>>()),
        _ => print_each(settings.iter().map(|(_, settings)| &settings.text)),
    }
}

fn print_each<'a>(documents: impl Iterator<Item = &'a String>) -> Outcome {
    output::print_verbatim(&documents.map(String::as_str).collect::<Vec<_>>().join("\n"))
}
