//! What differs between deployments. `web --check` shows the values.

use di_config::{Config, Secret};

/// The hash of the password in the README.
const DEMO_HASH: &str =
    "$argon2id$v=19$m=19456,t=2,p=1$Z78m7z0CxHFyGJZh/vqNVQ$9CV07J5rO8HmZx1zL+ZwJOwJgcEdpWHqLON5pXg2pTI";

#[derive(Config)]
pub struct Settings {
    /// The address to serve.
    #[config(env = "LISTEN", default = "127.0.0.1:8000")]
    pub listen: String,
    /// Where the articles are.
    #[config(env = "DATABASE_URL", default = "sqlite::memory:")]
    pub database_url: Secret<String>,
    /// `off`, `error`, `warn`, `info`, `debug` or `trace`.
    #[config(env = "LOG_LEVEL", default = "info")]
    pub log_level: String,
    /// The addresses or networks whose `X-Forwarded-For` counts.
    #[config(env = "TRUSTED_PROXIES")]
    pub trusted_proxies: Vec<String>,
    pub login: Login,
    pub throttle: Throttle,
}

#[derive(Config)]
pub struct Login {
    /// An Argon2 hash. Set it before others can reach the site.
    #[config(env = "DEMO_PASSWORD_HASH", secret, default = DEMO_HASH.to_owned())]
    pub demo_password_hash: String,
    /// `true` behind HTTPS.
    #[config(env = "SECURE_COOKIE", default = false)]
    pub secure_cookie: bool,
}

#[derive(Config)]
#[config(validate = has_its_server)]
pub struct Throttle {
    /// `redis` lets several instances share one count of failed logins.
    #[config(env = "THROTTLE_STORE", default = "memory")]
    pub store: Store,
    /// Needed for that store only.
    #[config(env = "REDIS_URL", default = "")]
    pub redis_url: Secret<String>,
    /// While Redis is down, `refuse` answers logins with a 503, and `allow` lets them pass uncounted.
    #[config(env = "THROTTLE_WHEN_DOWN", default = "refuse")]
    pub when_down: Outage,
}

#[derive(Config)]
pub enum Store {
    Memory,
    Redis,
}

#[derive(Config)]
pub enum Outage {
    Refuse,
    Allow,
}

fn has_its_server(throttle: &Throttle) -> Result<(), &'static str> {
    match (&throttle.store, throttle.redis_url.expose().as_str()) {
        (Store::Redis, "") => Err("the store `redis` needs `redis_url`, or the variable `REDIS_URL`"),
        _ => Ok(()),
    }
}
