use std::collections::BTreeMap;

use di_config::{Config, Secret};

mod settings {
    use super::*;

    #[derive(Config)]
    pub struct Settings {
        pub mail: Mail,
        pub primary: Pool,
        pub replica: Pool,
        pub limits: BTreeMap<String, u32>,
        pub password: Secret<String>,
        hidden: u16,
    }
}

#[derive(Config)]
pub struct Mail {
    pub host: String,
    pub port: u16,
    pub login: Option<String>,
}

#[derive(Config, Clone)]
pub struct Pool {
    pub size: u32,
}

#[derive(Config)]
pub struct Other {
    pub password: String,
}

pub struct Port(pub u16);
pub struct Text(pub String);
pub struct Database(pub Pool);
