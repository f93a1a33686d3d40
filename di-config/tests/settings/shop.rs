//! Settings with one of most things, shared by the tests.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use di_config::Config;

/// A shop's settings.
#[derive(Config, Debug, PartialEq)]
pub struct Shop {
    /// How often to try -- at most.
    #[config(default = 10, min = 1, max = 1000)]
    pub attempts: u32,
    #[config(default = "1h", min = "1s")]
    pub window: Duration,
    #[config(not_empty, example = "postgres://localhost/shop")]
    pub dsn: String,
    #[config(default = Level::Info)]
    pub log_level: Level,
    pub storage: Option<Storage>,
    pub pool: Pool,
    pub cache: Cache,
    #[config(singular = "host")]
    pub hosts: Vec<String>,
    /// Rate limits, by route.
    #[config(key = "name", singular = "rule")]
    pub rules: BTreeMap<String, Rule>,
    #[config(deprecated = "use `attempts`")]
    pub retries: Option<u8>,
}

#[derive(Config, Debug, PartialEq)]
pub enum Level {
    /// Everything.
    Debug,
    Info,
    OnlyErrors,
}

#[derive(Config, Debug, PartialEq)]
pub enum Storage {
    /// Lost at each restart.
    InMemory,
    Disk(PathBuf),
    Redis {
        url: String,
        #[config(default = 0)]
        database: u8,
    },
}

#[derive(Config, Debug, PartialEq)]
pub struct Pool {
    #[config(default = 4)]
    pub size: u16,
    #[config(default = 0.5, min = 0, max = 1)]
    pub idle_share: f32,
    #[config(default = "1.10")]
    pub protocol: String,
}

#[derive(Config, Debug, PartialEq)]
#[config(can_be_enabled)]
pub struct Cache {
    pub enabled: bool,
    #[config(default = 60)]
    pub ttl: u32,
}

#[derive(Config, Debug, PartialEq)]
pub struct Rule {
    /// Requests in one window.
    pub limit: u32,
    #[config(default)]
    pub is_strict: bool,
}
