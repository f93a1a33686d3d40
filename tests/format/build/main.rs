//! Generates a container for each `src/*/services.{yaml,xml}`, named like `imports_xml`.

mod texts;

use std::path::{Path, PathBuf};

use di_build::{ContainerBuilder, Error};

fn main() {
    let written = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    texts::write(&written);

    let mut empty = ContainerBuilder::new();
    empty.set_environment("test");
    for feature in [
        "collections",
        "decoration",
        "definitions",
        "implied",
        "entries",
        "imports",
        "inheritance",
        "settings",
        "synthetic",
        "text",
    ] {
        for syntax in ["yaml", "xml"] {
            let folder = if feature == "text" { written.clone() } else { Path::new("src").join(feature) };
            let mut container = empty.clone();
            container.load(folder.join(format!("services.{syntax}")));
            if feature == "definitions" {
                container.add_pass(complete);
            }
            container.generate_as(&format!("{feature}_{syntax}"));
        }
    }
}

fn complete(container: &mut ContainerBuilder) -> Result<(), Error> {
    container.definition_mut("completed_by_pass")?.set_argument(0, "from a pass");
    Ok(())
}
