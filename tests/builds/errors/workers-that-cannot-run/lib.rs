use std::sync::Arc;

use di_core::Stop;

pub struct Importer;

impl Importer {
    pub async fn all(self) {}
    pub async fn alone(&mut self, stop: Stop) {}
    pub async fn shared(&self, stop: Stop) {}
    pub fn with_size(&self, stop: Stop, size: usize) {}
    pub fn close(self: Arc<Self>) {}
}

pub struct Admin(pub Arc<Importer>);
