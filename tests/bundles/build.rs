//! Generates the container from the files by their conventional names, and a second one from XML.

use di_build::ContainerBuilder;

fn main() {
    let mut container = ContainerBuilder::new();
    container.set_environment("staging").load_project("config/services.yaml");
    container.add_bundle(trail::AuditBundle).add_bundle(trail::log::LogBundle).add_bundle(trail::AuditBundle);
    container.generate();

    ContainerBuilder::new().add_bundle(trail::AuditBundle).load("config/other.xml").generate_as("xml");
}
