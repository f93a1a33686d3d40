//! Generates the container, with passes that collect the tagged commands and mappings.

use di_build::{ContainerBuilder, Diagnostic, Error, Reference, Tagged};

fn main() {
    container().generate();
}

pub(crate) fn container() -> ContainerBuilder {
    let mut container = ContainerBuilder::new();
    container.load("config/services.yaml").add_pass(list_commands).add_pass(collect_mappings);
    container
}

/// Copies each command's description from its tag, so that `--help` needs no command to be built.
fn list_commands(container: &mut ContainerBuilder) -> Result<(), Error> {
    for (name, tagged) in uniquely_tagged(container, "command", "name")? {
        let about: String = tagged.attribute("about")?;
        container.definition_mut("console")?.add_call("list", (name, about));
    }
    Ok(())
}

/// Adds an output column for each `mapping` tag.
fn collect_mappings(container: &mut ContainerBuilder) -> Result<(), Error> {
    for (to, tagged) in uniquely_tagged(container, "mapping", "to")? {
        // `from: ~` means that no column is read. Leaving it out is more likely a slip, so that fails.
        let from: Option<String> = match tagged.tag().get("from") {
            Some(_) => tagged.attribute("from")?,
            None => Some(tagged.attribute("from")?),
        };
        container.definition_mut("columns")?.add_call("add", (from, to, Reference::new(tagged.id())));
    }
    Ok(())
}

/// The uses of a tag, each with its value for `key`. A repeated value is reported.
fn uniquely_tagged(container: &mut ContainerBuilder, tag: &str, key: &str) -> Result<Vec<(String, Tagged)>, Error> {
    let mut found: Vec<(String, Tagged)> = Vec::new();
    for tagged in container.find_tagged(tag) {
        let value: String = tagged.attribute(key)?;
        if let Some((_, first)) = found.iter().find(|(taken, _)| *taken == value) {
            container.report(
                Diagnostic::error("CSV01", format!("two `{tag}` tags have `{key}: {value}`"))
                    .at(tagged.origin(), "repeated here")
                    .also(first.origin(), "first used here")
                    .help(format!("give each its own `{key}`")),
            );
        } else {
            found.push((value, tagged));
        }
    }
    Ok(found)
}
