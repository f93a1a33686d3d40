//! Talks to Cargo: writes the output, says what to watch, and makes a failure fail the build.

use std::path::{Path, PathBuf};
use std::{fs, io};

use di_source::{Diagnostic, Error, Origin, Severity, Watch};

use crate::compiler::builder::ContainerBuilder;
use crate::compiler::pipeline::Compiled;
use crate::compiler::{emit, plan};
use crate::model::codes;

/// All that a run leaves behind.
pub struct Output {
    pub watches: Vec<Watch>,
    pub warnings: String,
    pub code: String,
    pub errors: String,
}

pub fn package_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").map_or_else(|| PathBuf::from("."), PathBuf::from)
}

#[track_caller]
pub fn finish(builder: &ContainerBuilder, name: &str, result: &Result<Compiled, Error>) {
    let (code, warnings, errors) = match result {
        Ok(compiled) => (compiled.code().to_owned(), warnings(compiled), String::new()),
        Err(faults) => (emit::stand_in(&plan::outline(&builder.registry)), String::new(), report(faults)),
    };
    let output = Output { watches: builder.host.watches(), warnings, code, errors };
    deliver(name, &output);

    // In source that doesn't parse, the include may be there unseen. rustc then fails the build itself.
    let will_be_shown = builder
        .program
        .as_ref()
        .is_some_and(|it| it.index.include_site(name).is_some() || !it.index.faults().is_empty());
    if result.is_err() && !will_be_shown {
        fail(&output.errors);
    }
}

#[track_caller]
pub fn deliver(name: &str, output: &Output) {
    println!("cargo::rerun-if-env-changed=DI_ENV");
    for path in crate::disk::paths_for_cargo(&output.watches) {
        // A line break would end the instruction, so such a path is watched through a folder above it.
        let printable = path.ancestors().filter_map(Path::to_str).find(|path| !path.contains(['\n', '\r']));
        println!("cargo::rerun-if-changed={}", printable.unwrap_or_default());
    }
    for line in output.warnings.lines() {
        println!("cargo::warning={line}");
    }
    if let Err(problem) = write(name, &output.code, &output.errors) {
        let fault = Diagnostic::error(codes::BUILD_SCRIPT, format!("cannot write the container `{name}`: {problem}"));
        fail(&fault.at(&Origin::caller(), "generated here").to_string());
    }
    println!("cargo::rustc-env=DI_CONTAINER_{name}={name}");
}

fn report(faults: &Error) -> String {
    let count = faults.diagnostics().iter().filter(|diagnostic| diagnostic.severity() == Severity::Error).count();
    format!("the container has {count} wiring error{}\n\n{faults}\n", if count == 1 { "" } else { "s" })
}

pub fn warnings(compiled: &Compiled) -> String {
    // Cargo starts each line with "warning:" itself.
    let text = |warning: &Diagnostic| warning.to_string().trim_start_matches("warning").trim_end().to_owned() + "\n";
    compiled.warnings().iter().map(text).collect()
}

/// Where a file of the container `name` goes.
pub fn output_path(name: &str, extension: &str) -> io::Result<PathBuf> {
    if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-')) {
        return Err(io::Error::other("a name has only letters, digits, `_` and `-`"));
    }
    let outside = || io::Error::other("`OUT_DIR` is not set; outside a build script, use `ContainerBuilder::compile`");
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").ok_or_else(outside)?).join("di");
    fs::create_dir_all(&folder)?;
    Ok(folder.join(format!("{name}.{extension}")))
}

fn write(name: &str, code: &str, errors: &str) -> io::Result<()> {
    for (extension, content) in [("rs", code), ("errors.txt", errors)] {
        let path = output_path(name, extension)?;
        if !fs::read(&path).is_ok_and(|old| old == content.as_bytes()) {
            fs::write(path, content)?;
        }
    }
    Ok(())
}

fn fail(message: &str) -> ! {
    eprintln!("{message}");
    std::process::exit(1)
}
