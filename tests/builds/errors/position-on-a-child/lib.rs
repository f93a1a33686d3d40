use std::sync::Arc;

pub struct Smtp;

impl Smtp {
    pub fn new(host: &str, port: u16) -> Self {
        Self
    }

    pub fn copy(&self) -> Smtp {
        Self
    }
}

pub struct Wrap;

impl Wrap {
    pub fn new(inner: Arc<Smtp>) -> Self {
        Self
    }
}
