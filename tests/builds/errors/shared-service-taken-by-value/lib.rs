pub trait Store: Send + Sync {}

pub struct Disk;

impl Store for Disk {}

#[derive(di_core::Injectable)]
pub struct Owner(Disk);

#[derive(di_core::Injectable)]
pub struct Boxer(Box<dyn Store>);
