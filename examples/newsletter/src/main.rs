//! Prints a newsletter as it would be sent. Run it with `SMTP_HOST=mail.example.test cargo run -p newsletter`.

mod mail;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use di_core::Injectable;
use mail::Mailer;

di_core::include_container!();

/// Rewrites a message before it is sent. `_instanceof` tags every implementation.
trait Filter: Send + Sync {
    fn apply(&self, text: String) -> String;
}

#[derive(Injectable)]
struct Signature {
    #[di(value = "%kernel.environment%")]
    environment: String,
}

impl Filter for Signature {
    fn apply(&self, text: String) -> String {
        format!("{text} (sent from {})", self.environment)
    }
}

#[derive(Injectable)]
#[di(tag("filter", priority = 10))]
struct Shout;

impl Filter for Shout {
    fn apply(&self, text: String) -> String {
        text.to_uppercase()
    }
}

/// Sends each issue through the filters and the mailer.
#[derive(Injectable)]
pub struct Newsletter {
    mailer: Arc<dyn Mailer>,
    #[di(tagged = "filter")]
    filters: Vec<Arc<dyn Filter>>,
    #[di(value = "%sender%")]
    sender: String,
    #[di(default)]
    sent: AtomicUsize,
}

impl Newsletter {
    fn send(&self, text: &str) {
        let text = self.filters.iter().fold(text.to_owned(), |text, filter| filter.apply(text));
        if self.mailer.send(&self.sender, &text) {
            println!("issues sent: {}", self.sent.fetch_add(1, Ordering::Relaxed) + 1);
        }
    }
}

fn main() -> Result<(), di_core::Error> {
    let container = Container::init().build()?;
    container.newsletter().send("Hello");
    Ok(())
}
