#[derive(di_config::Config)]
pub struct Settings {
    pub store: Kind,
    pub hosts: Vec<String>,
}

#[derive(di_config::Config)]
pub enum Kind {
    InMemory,
    Postgres,
    Redis { url: String },
}

pub struct Store;
