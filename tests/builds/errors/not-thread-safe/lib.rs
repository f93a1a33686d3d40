use std::cell::RefCell;
use std::sync::Arc;

pub trait Mailer {}

#[derive(di_core::Injectable)]
pub struct Smtp;

impl Mailer for Smtp {}

#[derive(di_core::Injectable)]
pub struct Newsletter {
    mailer: Arc<dyn Mailer>,
}

#[derive(di_core::Injectable)]
pub struct Counter {
    #[di(default)]
    count: RefCell<u32>,
}
