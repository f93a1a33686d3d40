//! The same program without the container, for `tests/compare.rs`.

use std::env::{self, VarError};
use std::sync::Arc;

use anyhow::Context;
use hexagonal::{BannedWords, Blog, Console, Counters, Measured, Outbox, Postman, Sqlite, SystemClock, pool};
use tokio::sync::mpsc::unbounded_channel;

fn variable(name: &str, default: &str) -> anyhow::Result<String> {
    match env::var(name) {
        Err(VarError::NotPresent) => Ok(default.to_owned()),
        found => found.with_context(|| format!("can't read `{name}`")),
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> anyhow::Result<()> {
    let longest_title = variable("LONGEST_TITLE", "40")?.parse().context("`LONGEST_TITLE` is not a number")?;
    let words = variable("BANNED_WORDS", "spam,scam")?.split(',').map(String::from).collect();
    let pool = pool(&variable("DATABASE_URL", "sqlite::memory:")?).await.context("can't open the database")?;
    let (mails, queued) = unbounded_channel();
    let postman = Postman::new(queued);
    let metrics = Arc::new(Counters::default());
    let repository = Measured { inner: Sqlite { pool: pool.clone() }, metrics: Arc::clone(&metrics) };
    let blog = Blog {
        repository,
        notifier: Outbox { mails },
        moderator: BannedWords { words },
        clock: SystemClock,
        metrics: Arc::clone(&metrics),
        longest_title,
    };
    let console = Console { blog, metrics };

    let outcome = console.run(env::args().skip(1)).await;
    postman.deliver().await;
    pool.close().await;
    outcome
}
