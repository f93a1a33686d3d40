//! `cargo di env`

mod check;
mod dotenv;
mod reader;
mod settings;

use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use di_description::{Description, Service, VariableUse};
use serde::Serialize;

use super::or_nothing;
use crate::output::{self, FAINT, NAME, Outcome, PLAIN, Row, WARNING, refusal, table};
use crate::project::Selection;
use crate::settings::keys;

#[derive(Args)]
pub struct Options {
    /// How to print it
    #[arg(long, value_enum, default_value_t)]
    format: Syntax,
    /// Test the present environment, and fail if a variable is missing or malformed
    #[arg(long)]
    check: bool,
    /// With --check, also read this file, as `env_file` does. May repeat
    #[arg(long, value_name = "PATH", requires = "check")]
    env_file: Vec<PathBuf>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Syntax {
    /// For people
    #[default]
    Text,
    /// For programs
    Json,
    /// A template for a `.env` file
    Dotenv,
}

#[derive(Serialize)]
struct Variable<'a> {
    name: String,
    types: Vec<String>,
    /// `None` if one of its uses has no default.
    default: Option<String>,
    #[serde(skip)]
    default_text: Option<&'a str>,
    users: Vec<User<'a>>,
    /// The key that it sets, which a file may set instead.
    #[serde(skip_serializing_if = "Option::is_none")]
    setting: Option<String>,
}

#[derive(Serialize)]
struct User<'a> {
    service: &'a str,
    via: &'a str,
    fallback_for: &'a Option<String>,
    origin: &'a Option<String>,
}

pub fn run(options: &Options) -> Outcome {
    if options.check && options.format == Syntax::Dotenv {
        return Err(refusal("a check can't be printed as a `.env` file", "to test such a file, use `--env-file PATH`"));
    }
    let container = options.selection.container()?;
    let variables = variables(&container);
    match options.format {
        _ if options.check => check::run(&container, &options.env_file, options.format == Syntax::Json),
        Syntax::Json => output::print_json(&variables),
        Syntax::Dotenv => output::print_verbatim(&dotenv::template(&variables)),
        Syntax::Text => {
            let rows: Vec<Row> = variables.iter().map(row).collect();
            output::print(&or_nothing(
                table("", &["NAME", "TYPE", "DEFAULT", "SETTING", "USED BY"], &rows),
                "variables",
                None,
            ))
        }
    }
}

/// By name, the uses in the services that the container has.
fn uses(container: &Description) -> BTreeMap<&str, Vec<(&Service, &VariableUse)>> {
    let mut all: BTreeMap<&str, Vec<_>> = BTreeMap::new();
    for service in container.services.iter().filter(|service| service.removed.is_none()) {
        service.variables.iter().for_each(|used| all.entry(&used.name).or_default().push((service, used)));
    }
    all
}

fn variables(container: &Description) -> Vec<Variable<'_>> {
    let variables = uses(container).into_iter().map(|(name, uses)| {
        let mut types: Vec<String> = uses.iter().map(|(service, used)| type_of(service, used)).collect();
        types.sort();
        types.dedup();
        let optional = uses.first().map(|(_, used)| used).filter(|_| uses.iter().all(|(_, it)| it.default.is_some()));
        let users = uses.iter().map(|(service, used)| User {
            service: &service.id,
            via: &used.via,
            fallback_for: &used.fallback_for,
            origin: &used.origin,
        });
        Variable {
            name: name.to_owned(),
            types,
            setting: None,
            default: optional.and_then(|used| used.default.clone()),
            default_text: optional.and_then(|used| used.default_text.as_deref()),
            users: users.collect(),
        }
    });
    variables.chain(of_settings(container)).collect()
}

fn of_settings(container: &Description) -> Vec<Variable<'_>> {
    let mut all = Vec::new();
    for key in container.settings.iter().flat_map(|service| keys::all(container, service)) {
        all.extend(key.variables.iter().map(|name| {
            Variable {
                name: name.clone(),
                types: vec![key.ty.clone()],
                default: key.default.clone(),
                default_text: None,
                users: key
                    .users
                    .iter()
                    .map(|it| User { service: it.service, via: it.via, fallback_for: &None, origin: key.origin })
                    .collect(),
                setting: Some(key.path.clone()),
            }
        }));
    }
    all
}

fn type_of(service: &Service, used: &VariableUse) -> String {
    let ty = match &service.select {
        Some(select) => {
            let cases =
                select.cases.iter().map(|case| case.name.as_str()).chain(select.otherwise.as_ref().map(|_| "…"));
            cases.collect::<Vec<_>>().join(" | ")
        }
        None => used.ty.clone().unwrap_or_else(|| "text".to_owned()),
    };
    let processors = used.processors.iter().flat_map(|it| [&it.name].into_iter().chain(&it.argument));
    let processors: String = processors.map(|word| format!("{word}:")).collect();
    if processors.is_empty() { ty } else { format!("{ty} through {processors}") }
}

impl Variable<'_> {
    fn users_text(&self) -> String {
        let each = self.users.iter().map(|user| match user.fallback_for {
            Some(other) => format!("{} ({}, without {other})", user.service, user.via),
            None => format!("{} ({})", user.service, user.via),
        });
        each.collect::<Vec<_>>().join(", ")
    }
}

fn row(variable: &Variable<'_>) -> Row {
    let default = variable.default.clone().map_or((WARNING, "none".to_owned()), |default| (PLAIN, default));
    let setting = (PLAIN, variable.setting.clone().unwrap_or_default());
    vec![
        (NAME, variable.name.clone()),
        (PLAIN, variable.types.join(", ")),
        default,
        setting,
        (FAINT, variable.users_text()),
    ]
}
