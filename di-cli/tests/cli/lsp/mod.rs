//! The language server, through its protocol and through real editors.

mod answers;
mod client;
mod editors;
mod fixes;
mod life;
mod mutations;

use builds::{Application, checkout};

use crate::support::{files_below, folder, shop};

const YAML: &str = "config/services.yaml";
const XML: &str = "config/packages/office.xml";
const RUST: &str = "src/office.rs";

/// The shop, with XML, settings, factories and a crate from a registry.
fn office() -> Application {
    let (application, source) = (shop(), folder("tests/office"));
    for file in files_below(&source) {
        application.write(file.strip_prefix(&source).unwrap(), std::fs::read(&file).unwrap());
    }
    let lines = format!("di-config = {{ path = {:?} }}\nfastrand = '2'\ndi-core", checkout().join("di-config"));
    application.edit("Cargo.toml", "di-core", &lines).edit(
        "src/lib.rs",
        "pub mod sales;",
        "pub mod office;\npub mod sales;",
    );
    application
        .edit(YAML, "parameters:", "imports:\n  - parts/office.yaml\n\nparameters:")
        .edit(YAML, "discont", "discount");
    application.edit(YAML, "    deprecated: 'take cards instead of %service_id%'\n", "");
    application
}
