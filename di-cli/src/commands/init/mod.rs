//! `cargo di init`

mod dependencies;

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use clap::Args;
use walkdir::{DirEntry, WalkDir};

use super::{report, schema};
use crate::output::{self, Outcome, refusal};
use crate::project::{Location, Package};

const SERVICES: &str = "config/services.yaml";
const SCHEMA: &str = "config/services.schema.json";
const MODELINE: &str = "# yaml-language-server: $schema=services.schema.json";
const COMPILE: &str = "di_build::compile(\"config/services.yaml\");";
const INCLUDE: &str = "di_core::include_container!();";

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    source: dependencies::Source,
    #[command(flatten)]
    location: Location,
}

struct Setup<'a> {
    package: &'a Package,
    by_hand: Vec<String>,
}

pub fn run(options: &Options) -> Outcome {
    let package = Package::find(&options.location)?;
    let root = package.crate_root().ok_or_else(|| {
        refusal(format!("`{}` has no library or program", package.name), "add `src/lib.rs` or `src/main.rs`")
    })?;
    dependencies::add(&package, &options.source)?;

    let mut setup = Setup { package: &package, by_hand: Vec::new() };
    setup.service_file(root)?;
    setup.create(SCHEMA, &schema::with_bundles([])?)?;
    let is_generated = setup.build_script(&options.location)?;
    setup.include(root, is_generated)?;
    if setup.by_hand.is_empty() {
        return output::print(include_str!("next.txt"));
    }
    super::leave_to_user(&setup.by_hand)
}

impl Setup<'_> {
    fn name(&self, path: &Path) -> String {
        path.strip_prefix(self.package.folder()).unwrap_or(path).to_string_lossy().replace('\\', "/")
    }

    /// Says whether the file is new.
    fn create(&self, name: &str, content: &str) -> Outcome<bool> {
        let path = self.package.folder().join(name);
        fs::create_dir_all(path.parent().unwrap_or(&path)).map_err(|error| cannot_write(name, &error))?;
        match fs::File::create_new(&path).and_then(|mut file| file.write_all(content.as_bytes())) {
            Ok(()) => report("Created", name).map(|()| true),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => report("Kept", name).map(|()| false),
            Err(error) => Err(cannot_write(name, &error)),
        }
    }

    fn service_file(&mut self, root: &Path) -> Outcome {
        let source = self.name(root.parent().unwrap_or(root));
        let base = if Path::new(&source).is_absolute() { "" } else { "../" };
        let resource = format!("'{base}{}'", source.replace('\'', "''").replace('%', "%%"));
        let content = format!("{MODELINE}\n{}", include_str!("services.yaml").replace("RESOURCE", &resource));
        if !self.create(SERVICES, &content)? && !mentions(&self.package.folder().join(SERVICES), "$schema") {
            self.by_hand.push(format!("For help in the editor, start {SERVICES} with `{MODELINE}`"));
        }
        Ok(())
    }

    /// Says whether a container is generated now.
    fn build_script(&mut self, location: &Location) -> Outcome<bool> {
        let step = if let Some(script) = self.package.build_script() {
            report("Kept", &self.name(script))?;
            let is_done = mentions(script, "di_build");
            (!is_done).then(|| format!("Call `{COMPILE}` in `main` of {}", self.name(script)))
        } else {
            let is_new =
                self.create("build.rs", &format!("//! Generates the container.\n\nfn main() {{\n    {COMPILE}\n}}\n"))?;
            let is_done = is_new && Package::find(location)?.build_script().is_some();
            (!is_done).then(|| format!("Remove `build = false` from Cargo.toml, and have build.rs call `{COMPILE}`"))
        };
        let is_done = step.is_none();
        self.by_hand.extend(step);
        Ok(is_done)
    }

    /// Without a container to include, the line would break the package.
    fn include(&mut self, root: &Path, is_generated: bool) -> Outcome {
        let name = self.name(root);
        if mentions(root.parent().unwrap_or(root), "include_container!") {
            return report("Kept", &name);
        }
        let source = fs::read_to_string(root).map_err(|error| cannot_write(&name, &error))?;
        let mut code = source.lines().flat_map(|line| line.split("//").next());
        if code.any(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == "Container")) {
            self.by_hand.push(format!("{name} has a `Container` already, so put `{INCLUDE}` in a module of its own"));
        } else if !is_generated {
            self.by_hand.push(format!("Then add `{INCLUDE}` to {name}"));
        } else {
            let newline = if source.contains("\r\n") { "\r\n" } else { "\n" };
            let gap = if source.is_empty() { 0 } else { 2 - usize::from(source.ends_with('\n')) };
            let addition = format!("{}{INCLUDE}{newline}", newline.repeat(gap));
            let appended =
                OpenOptions::new().append(true).open(root).and_then(|mut it| it.write_all(addition.as_bytes()));
            appended.map_err(|error| cannot_write(&name, &error))?;
            report("Added", &format!("`{INCLUDE}` to the end of {name}"))?;
        }
        Ok(())
    }
}

/// Whether a file, or any Rust file below a folder, has this text.
fn mentions(path: &Path, text: &str) -> bool {
    let is_wanted = |entry: &DirEntry| match entry.file_type().is_dir() {
        _ if entry.depth() == 0 => true,
        true => entry.file_name() != "target",
        false => entry.path().extension().is_some_and(|extension| extension == "rs"),
    };
    let mut entries = WalkDir::new(path).into_iter().filter_entry(is_wanted).flatten();
    entries.any(|entry| fs::read_to_string(entry.path()).is_ok_and(|content| content.contains(text)))
}

fn cannot_write(name: &str, error: &io::Error) -> Box<dyn std::error::Error> {
    refusal(
        format!("cannot write {name}: {error}"),
        "put that right and run `cargo di init` again; it keeps what is there",
    )
}
