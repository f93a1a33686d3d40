//! The half that runs in the application's build script.

mod inputs;
mod listeners;
mod routes;

use di_build::{Bundle, ContainerBuilder, Error, Phase};
use di_config::{Config, Dynamic};

/// The settings under `web`.
#[derive(Config)]
pub struct Settings {
    /// `off`, `error`, `warn`, `info`, `debug` or `trace`.
    #[config(default = "info")]
    log_level: String,
    /// The addresses and networks of the proxies whose `X-Forwarded-For` is believed.
    trusted_proxies: Dynamic<Vec<String>>,
}

/// Adds the kernel, the dispatcher and the passes that fill them.
pub struct KernelBundle;

impl Bundle for KernelBundle {
    type Config = Settings;
    const KEY: &str = "web";
    const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

    fn add_dependencies(&self, container: &mut ContainerBuilder) {
        container.add_bundle(di_events::EventsBundle);
    }

    fn load(&self, _: Settings, container: &mut ContainerBuilder) -> Result<(), Error> {
        container.define("crate::ClientAddress").add_argument("%web.trusted_proxies%").add_tag("value_resolver");
        // Eager, so that a faulty address stops the application from starting.
        container.definition_mut("crate::ClientAddress")?.set_eager(true).add_tag(inputs::RESOLVER);

        container.autoconfigure("crate::Middleware").add_tag("middleware");
        container.autoconfigure("crate::ValueResolver").add_tag("value_resolver");
        container.autoconfigure("crate::PathResolver").add_tag(inputs::RESOLVER);
        container.autoconfigure("crate::Resolver").add_tag(inputs::RESOLVER);
        container.autoconfigure("crate::Subscriber").add_tag("event_subscriber");
        container.autoconfigure("crate::LogLayer").add_tag("log_layer");
        container.add_pass(routes::add_routes).add_pass(inputs::add_inputs).add_pass(listeners::add_listeners);
        container.add_pass_at(Phase::Optimize, -50, listeners::join);
        container.add_pass_at(Phase::Optimize, -60, listeners::start_with_own_listeners);
        Ok(())
    }
}
