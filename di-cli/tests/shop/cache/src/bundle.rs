use di_build::{Bundle, ContainerBuilder, Error};

#[derive(di_config::Config)]
pub struct Settings {
    /// How many entries to keep.
    #[config(default = 100, min = 1)]
    pub entries: u32,
    /// What each key starts with.
    #[config(default = "shop")]
    pub prefix: String,
    #[config(secret)]
    pub password: String,
}

pub struct CacheBundle;

impl Bundle for CacheBundle {
    type Config = Settings;
    const KEY: &str = "cache";
    const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

    fn load(&self, _: Settings, _: &mut ContainerBuilder) -> Result<(), Error> {
        Ok(())
    }
}
