#[cfg(feature = "build")]
pub mod bundle;

#[derive(di_core::Injectable)]
pub struct Cache {
    #[di(value = "%cache.entries%")]
    pub entries: u32,
    #[di(value = "%cache.password%")]
    pub password: String,
}
