use std::sync::Arc;

use di_core::Injectable;

pub trait Mailer: Send + Sync {}

pub struct Smtp(String, u16);

impl Smtp {
    pub fn new(host: String, port: u16) -> Self {
        Self(host, port)
    }
}

impl Mailer for Smtp {}

#[derive(Injectable)]
pub struct Receipts {
    mailer: Arc<dyn Mailer>,
    #[di(value = "%sender%")]
    sender: String,
}

pub struct Retrying(Arc<dyn Mailer>, u8);

impl Retrying {
    pub fn new(inner: Arc<dyn Mailer>, attempts: u8) -> Self {
        Self(inner, attempts)
    }
}

impl Mailer for Retrying {}
