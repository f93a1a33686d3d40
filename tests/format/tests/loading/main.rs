//! What files load as, without compiling the generated code.

mod corners;
mod encodings;
mod ignored;
mod limits;
mod mutations;
mod twins;

use std::path::Path;

use builds::{Package, SHOP};
use di_build::__private::{Stage, dump};

fn package() -> Package {
    Package::new(SHOP, "")
}

/// The wiring of a file in the package as JSON text, which keeps the order of keys, or what the user is told.
fn wiring(package: &Package, file: &str, stage: Stage) -> Result<String, String> {
    let dumped = dump(&package.path(""), Path::new(file), stage, Some("test")).map_err(|faults| faults.to_string())?;
    Ok(serde_json::to_string(&dumped.wiring).unwrap())
}

/// The service files of this crate's features.
fn samples(syntax: &str) -> impl Iterator<Item = String> {
    ["collections", "decoration", "definitions", "imports"].into_iter().map(move |feature| {
        std::fs::read_to_string(format!("{}/src/{feature}/services.{syntax}", env!("CARGO_MANIFEST_DIR"))).unwrap()
    })
}
