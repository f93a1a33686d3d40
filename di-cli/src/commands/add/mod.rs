//! `cargo di add`

mod bundle;
mod dependencies;
mod script;
mod settings;

use std::fs;

use clap::Args;

use self::bundle::Bundle;
use super::{leave_to_user, report};
use crate::output::{Outcome, refusal};
use crate::project::{Location, Package};

#[derive(Args)]
pub struct Options {
    /// The bundle's package, such as di-events, di-console or di-profiler
    name: String,
    #[command(flatten)]
    source: dependencies::Source,
    #[command(flatten)]
    location: Location,
}

pub fn run(options: &Options) -> Outcome {
    let package = Package::find(&options.location)?;
    let Some(script_path) = package.build_script().filter(|_| package.has_container()) else {
        return Err(refusal(format!("`{}` has no container yet", package.name), "run `cargo di init` first"));
    };
    let bundle = dependencies::add(&package, options)?;

    let mut by_hand = Vec::new();
    let script_name = script_path.strip_prefix(package.folder()).unwrap_or(script_path).display();
    let cannot_edit =
        |error| refusal(format!("cannot edit {script_name}: {error}"), "put that right, and run this again");
    let mut text = fs::read_to_string(script_path).map_err(cannot_edit)?;
    let call = format!("add_bundle({})", bundle.expression());
    if script::adds(&text, &bundle.name) {
        report("Kept", &script_name.to_string())?;
    } else if let Some(edited) = bundle.is_unit.then(|| script::with_call(&text, &call)).flatten() {
        fs::write(script_path, &edited).map_err(cannot_edit)?;
        report("Added", &format!("`{call}` to {script_name}"))?;
        text = edited;
    } else {
        by_hand.push(format!(
            "In {script_name}, call `.{call}` on the `ContainerBuilder`, before it generates the container"
        ));
    }
    by_hand.extend(settings::write(&package, &bundle, &text, by_hand.is_empty())?);
    if by_hand.is_empty() { Ok(()) } else { leave_to_user(&by_hand) }
}
