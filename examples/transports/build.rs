//! Generates the container, with a pass that hands each tagged transport to the chain.

use di_build::{CompilerPass, ContainerBuilder, Error, Reference};

struct Transports;

impl CompilerPass for Transports {
    fn process(&self, container: &mut ContainerBuilder) -> Result<(), Error> {
        for tagged in container.find_tagged("transport") {
            let alias: String = tagged.attribute("alias")?;
            container.definition_mut("chain")?.add_call("add", (alias, Reference::new(tagged.id())));
        }
        Ok(())
    }
}

fn main() {
    let mut container = ContainerBuilder::new();
    container.load("config/services.yaml");
    container.set_parameter("charset", "UTF-8");
    container.register("chain", "crate::Chain").set_public(true).add_argument("%charset%");
    container.add_pass(Transports);
    container.generate();
}
