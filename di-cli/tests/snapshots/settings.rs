use std::collections::BTreeMap;
use std::sync::Arc;

use di_config::{Config, Secret};
use di_core::Injectable;

di_core::include_container!();

#[derive(Config, Injectable)]
#[di(id = "settings", settings(files = ["app.toml"], optional_files = ["app.%env(PROFILE)%.toml"], env_prefix = "APP"))]
pub struct Settings {
    /// Where the data is.
    #[config(env = "DATABASE_URL")]
    pub database_url: Secret<String>,
    #[config(secret, default = "hunter2")]
    pub pepper: String,
    #[config(default = "memory")]
    pub store: Store,
    pub mail: Mail,
    pub limits: BTreeMap<String, u32>,
}

#[derive(Config)]
pub enum Store {
    Memory,
    Postgres,
}

#[derive(Config)]
pub struct Mail {
    pub host: String,
    /// The server's port.
    #[config(default = 25, min = 1)]
    pub port: u16,
}

#[derive(Injectable)]
#[di(public)]
pub struct Smtp {
    pub mail: Arc<Mail>,
    #[di(value = "%setting(database_url)%")]
    pub url: String,
    #[di(value = "hunter2")]
    pub key: Secret<String>,
}
