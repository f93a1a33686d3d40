use di_build::{Bundle, ContainerBuilder, Error, OtherBundles, Value};
use di_config::Config;

/// The settings under `audit`.
#[derive(Config)]
pub struct Settings {
    #[config(default = "audit")]
    channel: String,
}

/// Adds an `Auditor`, and a channel to the log.
pub struct AuditBundle;

impl Bundle for AuditBundle {
    type Config = Settings;
    const KEY: &str = "audit";
    const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

    fn add_dependencies(&self, container: &mut ContainerBuilder) {
        container.add_bundle(log_bundle::LogBundle);
    }

    fn prepend(&self, settings: &Settings, others: &mut OtherBundles) {
        let channels = Value::from([&settings.channel]);
        others.prepend("log", Value::map([("prefix", "audit: ".into()), ("channels", channels)]));
    }

    fn load(&self, settings: Settings, container: &mut ContainerBuilder) -> Result<(), Error> {
        container.define("crate::Name").add_argument(settings.channel);
        Ok(())
    }
}
