use anyhow::Result;
use tokio::sync::Mutex;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

use crate::Notifier;

#[di_core::factory(split)]
pub fn mails() -> (UnboundedSender<String>, UnboundedReceiver<String>) {
    unbounded_channel()
}

/// Queues mail, so that publishing doesn't wait for it.
pub struct Outbox {
    pub mails: UnboundedSender<String>,
}

impl Notifier for Outbox {
    async fn notify(&self, text: String) -> Result<()> {
        Ok(self.mails.send(text)?)
    }
}

pub struct Postman(Mutex<UnboundedReceiver<String>>);

impl Postman {
    pub fn new(mails: UnboundedReceiver<String>) -> Self {
        Self(Mutex::new(mails))
    }

    pub async fn deliver(&self) {
        let mut mails = self.0.lock().await;
        while let Ok(text) = mails.try_recv() {
            println!("mailed: {text}");
        }
    }
}
