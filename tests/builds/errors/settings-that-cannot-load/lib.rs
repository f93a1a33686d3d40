pub struct Plain {
    pub port: u16,
}

#[derive(di_config::Config)]
pub struct Settings {
    pub profile: String,
}

#[derive(di_config::Config)]
pub struct Built {
    pub size: u8,
}
