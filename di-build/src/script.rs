//! Talks to Cargo: writes the output, says what to watch, and makes a failure fail the build.

use std::path::{Path, PathBuf};
use std::{fs, io};

use di_source::{Diagnostic, Error, Origin, Watch};

use crate::compiler::builder::ContainerBuilder;
use crate::compiler::variants::{Compiled, report};
use crate::compiler::{emit, plan};
use crate::model::codes;
use crate::output::output_path;
use crate::watches;

/// All that a run leaves behind.
pub struct Output {
    pub watches: Vec<Watch>,
    pub warnings: String,
    pub code: String,
    pub errors: String,
    /// The code of each target, by its name, if `code` only chooses among those.
    pub of_targets: Vec<(String, String)>,
}

pub fn package_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").map_or_else(|| PathBuf::from("."), PathBuf::from)
}

pub fn output(builder: &ContainerBuilder, result: &Result<Compiled, Error>) -> Output {
    let (code, warnings, errors) = match result {
        Ok(compiled) => (compiled.code().to_owned(), warnings(compiled), compiled.failures.clone()),
        Err(faults) => {
            (emit::stand_in(&plan::outline(&builder.registry)), String::new(), report("the container", faults))
        }
    };
    let of_targets = result.as_ref().map(|compiled| compiled.of_targets.clone()).unwrap_or_default();
    Output { watches: builder.host.watches(), warnings, code, errors, of_targets }
}

#[track_caller]
pub fn finish(builder: &ContainerBuilder, name: &str, result: &Result<Compiled, Error>) {
    let output = output(builder, result);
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
    for path in watches::paths_for_cargo(name, &output.watches) {
        // A line break would end the instruction, so such a path is watched through a folder above it.
        let printable = path.ancestors().filter_map(Path::to_str).find(|path| !path.contains(['\n', '\r']));
        println!("cargo::rerun-if-changed={}", printable.unwrap_or_default());
    }
    for line in output.warnings.lines() {
        println!("cargo::warning={line}");
    }
    if let Err(problem) = write(name, output) {
        let fault = Diagnostic::error(codes::BUILD_SCRIPT, format!("cannot write the container `{name}`: {problem}"));
        fail(&fault.at(&Origin::caller(), "generated here").to_string());
    }
    println!("cargo::rustc-env=DI_CONTAINER_{name}={name}");
}

/// `option` is `name` or `name = "value"`.
pub fn set_cfg(option: &str) {
    match option.split_once(" = ") {
        Some((name, value)) => {
            println!("cargo::rustc-check-cfg=cfg({name}, values({value}))\ncargo::rustc-cfg={name}={value}")
        }
        None => println!("cargo::rustc-check-cfg=cfg({option})\ncargo::rustc-cfg={option}"),
    }
}

pub fn warnings(compiled: &Compiled) -> String {
    // Cargo starts each line with "warning:" itself.
    let text = |warning: &Diagnostic| warning.to_string().trim_start_matches("warning").trim_end().to_owned() + "\n";
    compiled.warnings().iter().map(text).collect()
}

fn write(name: &str, output: &Output) -> io::Result<()> {
    let mut files = vec![("rs".to_owned(), &output.code), ("errors.txt".to_owned(), &output.errors)];
    for (target, code) in &output.of_targets {
        files.push((format!("{target}.rs"), code));
    }
    for (extension, content) in files {
        let path = output_path(name, &extension)?;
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
