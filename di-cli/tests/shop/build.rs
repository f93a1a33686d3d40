use di_build::{ContainerBuilder, Error, Reference};

fn add_payments(container: &mut ContainerBuilder) -> Result<(), Error> {
    for tagged in container.find_tagged("payment") {
        let name: String = tagged.attribute("method")?;
        container.definition_mut("checkout")?.add_call("accept", (name, Reference::new(tagged.id())));
    }
    Ok(())
}

fn main() {
    let mut container = ContainerBuilder::new();
    container.add_bundle(cache::bundle::CacheBundle).add_pass(add_payments);
    container.load_project("config/services.yaml").generate();
}
