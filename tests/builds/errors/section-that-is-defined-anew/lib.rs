use di_config::{Config, Secret};

#[derive(Config)]
pub struct Settings {
    pub primary: Database,
    pub replica: Database,
    #[config(default = "hunter2")] pub password: Secret<String>,
    pub shards: u8,
}

#[derive(Config, Default)]
pub struct Database {
    pub size: u8,
}

pub struct Login(pub u8);
