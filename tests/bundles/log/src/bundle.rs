use di_build::{Bundle, ContainerBuilder, Error, Reference};
use di_config::{Config, Dynamic};

/// The settings under `log`.
#[derive(Config)]
pub struct Settings {
    prefix: String,
    #[config(default = 80, min = 10)]
    width: Dynamic<u16>,
    #[config(singular = "channel")]
    channels: Vec<String>,
    file: Option<String>,
    #[config(default = true)]
    store: bool,
}

/// Adds a `Logger` with every `Sink`.
pub struct LogBundle;

impl Bundle for LogBundle {
    type Config = Settings;
    const KEY: &str = "log";
    const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

    fn load(&self, settings: Settings, container: &mut ContainerBuilder) -> Result<(), Error> {
        container.load("services.yaml").add_pass(add_sinks).add_env_processor("shout", "crate::shout");
        container.autoconfigure("crate::Sink").add_tag("log.sink");
        if !settings.store {
            container.remove_definition("crate::Store");
        }
        Ok(())
    }
}

fn add_sinks(container: &mut ContainerBuilder) -> Result<(), Error> {
    for sink in container.find_tagged("log.sink") {
        container.definition_mut("crate::Logger")?.add_call("add", [Reference::new(sink.id())]);
    }
    Ok(())
}
