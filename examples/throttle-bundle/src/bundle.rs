//! The half that runs in the application's build script.

use std::time::Duration;

use di_build::{Bundle, ContainerBuilder, Error};
use di_config::{Config, Dynamic};

/// The settings under `throttle`. Each may be an `%env(…)%` or a `%setting(…)%`.
#[derive(Config)]
pub struct Settings {
    /// How many logins from one address may fail within the window.
    #[config(default = 10, min = 1, max = 1000)]
    attempts: Dynamic<u32>,
    /// How long a failure counts.
    #[config(default = "1h", min = "1s")]
    window: Dynamic<Duration>,
    /// Where failures are counted.
    #[config(default = "memory")]
    store: Dynamic<StoreKind>,
    /// What happens to a login while the store can't be reached.
    #[config(default = "refuse")]
    when_down: Dynamic<Outage>,
    /// How many addresses the `memory` store keeps.
    #[config(default = 10000, min = 1)]
    max_addresses: Dynamic<u32>,
    /// The server of the `redis` store.
    #[config(default = "%env(REDIS_URL)%", secret)]
    redis_url: String,
    /// What its keys start with.
    #[config(default = "throttle:")]
    redis_prefix: String,
    /// How long Redis may take before it counts as down.
    #[config(default = "1s", min = "1ms")]
    redis_timeout: Dynamic<Duration>,
}

#[derive(Config)]
enum StoreKind {
    Memory,
    Redis,
}

#[derive(Config)]
enum Outage {
    Refuse,
    Allow,
}

/// Adds a listener for the login events, and its stores.
pub struct ThrottleBundle;

impl Bundle for ThrottleBundle {
    type Config = Settings;
    const KEY: &str = "throttle";
    const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

    fn add_dependencies(&self, container: &mut ContainerBuilder) {
        container.add_bundle(web_kernel::KernelBundle);
    }

    fn load(&self, _: Settings, container: &mut ContainerBuilder) -> Result<(), Error> {
        container.load("config/services.yaml");
        Ok(())
    }
}
