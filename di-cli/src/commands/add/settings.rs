//! Writes a bundle's settings as a file of comments, so that it changes nothing until the user does.

use std::fs;
use std::path::Path;

use super::{Bundle, report, script};
use crate::output::{Outcome, refusal};
use crate::project::{Package, ask};

/// Returns what is left to do by hand. Only a script that adds the bundle can tell its settings.
pub fn write(package: &Package, bundle: &Bundle, script: &str, is_added: bool) -> Outcome<Vec<String>> {
    let is_file_name = |key: &&str| key.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    let Some(key) = bundle.key.as_deref().filter(is_file_name) else {
        return Ok(vec!["See its settings with `cargo di config --reference`".to_owned()]);
    };
    let project = script::project(script);
    let folder = Path::new(project.as_deref().unwrap_or("config/services.yaml")).with_file_name("packages");
    let name = folder.join(format!("{key}.yaml"));
    let (path, shown) = (package.folder().join(&name), name.to_string_lossy().replace('\\', "/"));

    let heading = format!("## The settings of `{}`. `cargo di config {key} --reference` lists them.\n", bundle.name);
    let is_users = |extension| {
        let path = path.with_extension(extension);
        path.exists() && !fs::read_to_string(path).is_ok_and(|content| content == heading)
    };
    if ["yaml", "yml", "xml"].into_iter().any(is_users) {
        return report("Kept", &format!("the settings in {}", folder.display())).map(|()| Vec::new());
    }

    let mut by_hand = Vec::new();
    let reference = if is_added { reference(package, key) } else { Err("Then".to_owned()) };
    let content = match reference {
        Ok(reference) => heading + &commented(&reference),
        Err(first) => {
            by_hand.push(format!("{first} run this command again, to list the settings in {shown}"));
            heading
        }
    };
    let written = fs::create_dir_all(package.folder().join(folder)).and_then(|()| fs::write(&path, content));
    written.map_err(|error| refusal(format!("cannot write {shown}: {error}"), "put that right, and run this again"))?;
    report("Created", &shown)?;
    if project.is_none() {
        by_hand.push(format!(
            "Have the build script load {shown}: `load_project` in place of `load` takes all of that folder"
        ));
    }
    Ok(by_hand)
}

/// The error says what must happen first.
fn reference(package: &Package, key: &str) -> Result<String, String> {
    let containers = ask(package, None, &[]).map_err(|_| "Fix what `cargo di lint` reports, and")?;
    let bundle = containers.into_iter().flat_map(|container| container.bundles).find(|bundle| bundle.key == key);
    Ok(bundle.ok_or("With a `DI_ENV` in which the build script adds the bundle,")?.reference)
}

/// The defaults stay the bundle's own, so that a later version can change them.
fn commented(reference: &str) -> String {
    if reference.lines().all(|line| !line.starts_with(' ')) {
        return "## It has none.\n".to_owned();
    }
    let line = |line: &str| {
        let text = line.trim_start();
        let mark = if text.is_empty() || text.starts_with('#') { "" } else { "# " };
        format!("{}{mark}{text}\n", &line[..line.len() - text.len()])
    };
    reference.lines().map(line).collect()
}
