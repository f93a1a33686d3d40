//! Adds di-core and di-build with `cargo add`, which keeps the manifest's layout and comments.

use std::path::{Path, PathBuf};

use clap::Args;

use super::report;
use crate::output::{Outcome, refusal};
use crate::project::{Package, cargo};

/// Each with the kind of dependency that it is.
const CRATES: [(&str, Option<&str>); 2] = [("di-core", None), ("di-build", Some("build"))];

#[derive(Args)]
#[group(multiple = false)]
pub struct Source {
    /// Depend on the crates in this checkout of the di repository
    #[arg(long, value_name = "DIR")]
    path: Option<PathBuf>,
    /// Depend on the crates in the repository at this URL
    #[arg(long, value_name = "URL")]
    git: Option<String>,
}

pub fn add(package: &Package, source: &Source) -> Outcome {
    for (name, kind) in CRATES {
        if package.depends_on(name, kind) {
            report("Kept", &format!("the dependency on {name}"))?;
            continue;
        }
        let (flag, place) = match &source.git {
            Some(url) => ("--git", PathBuf::from(url)),
            None => ("--path", checkout(source)?.join(name)),
        };
        cargo(|command| {
            command.args(["add", name, "--package", &package.name, "--manifest-path"]).arg(&package.manifest_path);
            command.args(kind.map(|kind| format!("--{kind}"))).arg(flag).arg(&place)
        })?;
        report("Added", &format!("{name} from {} to Cargo.toml", place.display()))?;
    }
    Ok(())
}

/// The crates aren't in a registry. Without `--path`, they come from the checkout that this tool was built in.
fn checkout(source: &Source) -> Outcome<&Path> {
    let is_checkout = |folder: &&Path| CRATES.iter().all(|(name, _)| folder.join(name).join("Cargo.toml").is_file());
    match source.path.as_deref() {
        Some(folder) => Some(folder).filter(is_checkout).ok_or_else(|| {
            let message = format!("`{}` has no `di-core` and `di-build`", folder.display());
            refusal(message, "`--path` takes the top folder of a checkout of the di repository")
        }),
        None => {
            // Cargo marks its own copies, which it may delete at any time.
            let own = Path::new(env!("CARGO_MANIFEST_DIR")).parent().filter(|it| !it.join(".cargo-ok").exists());
            own.filter(is_checkout).ok_or_else(|| {
                refusal("it is not known where di-core and di-build come from", "pass `--git URL` or `--path DIR`")
            })
        }
    }
}
