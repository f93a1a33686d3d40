//! Generates the container, with a pass that collects the tagged mappings.

use di_build::{ContainerBuilder, Diagnostic, Error, Origin, Reference};

fn main() {
    container().generate();
}

pub(crate) fn container() -> ContainerBuilder {
    let mut container = ContainerBuilder::new();
    container.add_bundle(di_console::ConsoleBundle).load("config/services.yaml").add_pass(collect_mappings);
    container
}

/// Adds an output column for each `mapping` tag.
fn collect_mappings(container: &mut ContainerBuilder) -> Result<(), Error> {
    let mut taken: Vec<(String, Origin)> = Vec::new();
    for tagged in container.find_tagged("mapping") {
        let to: String = tagged.attribute("to")?;
        if let Some((_, first)) = taken.iter().find(|(name, _)| *name == to) {
            container.report(
                Diagnostic::error("CSV01", format!("two `mapping` tags have `to: {to}`"))
                    .at(tagged.origin(), "repeated here")
                    .also(first, "first used here")
                    .help("give each its own `to`"),
            );
            continue;
        }
        taken.push((to.clone(), tagged.origin().clone()));
        // `from: ~` means that no column is read. Leaving it out is more likely a slip, so that fails.
        let from: Option<String> = match tagged.tag().get("from") {
            Some(_) => tagged.attribute("from")?,
            None => Some(tagged.attribute("from")?),
        };
        container.definition_mut("columns")?.add_call("add", (from, to, Reference::new(tagged.id())));
    }
    Ok(())
}
