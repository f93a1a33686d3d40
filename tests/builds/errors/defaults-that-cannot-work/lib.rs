#[derive(di_config::Config)]
pub struct Settings {
    #[config(default = "disk")]
    pub store: String,
}

pub struct Port(pub u16);
