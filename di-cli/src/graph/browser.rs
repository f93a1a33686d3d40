//! Shows a page as `cargo doc --open` does.

use std::fs;
use std::process::{Command, Stdio};

use crate::output::{self, Outcome, refusal};
use crate::project::Package;

pub fn show(page: &str, package: &Package) -> Outcome {
    let folder = package.target_directory.join("di");
    let path = folder.join(format!("{}.html", package.name));
    fs::create_dir_all(&folder).and_then(|()| fs::write(&path, page)).map_err(|error| {
        refusal(format!("cannot write {}: {error}", path.display()), "`--format html` prints the page")
    })?;
    output::tell(&format!("Opening {}", path.display()));

    let usual = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    let program = std::env::var_os("BROWSER").filter(|name| !name.is_empty()).unwrap_or_else(|| usual.into());
    let problem = match Command::new(&program).arg(&path).stdin(Stdio::null()).status() {
        // Explorer's status says nothing.
        Ok(status) if status.success() || program == "explorer" => return Ok(()),
        Ok(status) => status.to_string(),
        Err(error) => error.to_string(),
    };
    Err(refusal(
        format!("`{}` could not show the page: {problem}", program.to_string_lossy()),
        "open that file yourself, or name a browser in the variable BROWSER",
    ))
}
