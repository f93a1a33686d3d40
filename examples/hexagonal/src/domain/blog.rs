use std::sync::Arc;

use anyhow::{Result, ensure};

use super::{Clock, Metrics, Moderator, Notifier, Publishing, Repository};

pub struct Blog<R: Repository, N: Notifier, D: Moderator, C: Clock, M: Metrics> {
    pub repository: R,
    pub notifier: N,
    pub moderator: D,
    pub clock: C,
    pub metrics: Arc<M>,
    pub longest_title: usize,
}

impl<R: Repository, N: Notifier, D: Moderator, C: Clock, M: Metrics> Publishing for Blog<R, N, D, C, M> {
    async fn publish(&self, title: &str) -> Result<()> {
        ensure!(title.chars().count() <= self.longest_title, "the title `{title}` is too long");
        self.moderator.check(title)?;
        self.repository.save(title, self.clock.now()).await?;
        self.metrics.count("posts");
        self.notifier.notify(format!("new post: {title}")).await
    }

    async fn titles(&self) -> Result<Vec<String>> {
        self.repository.titles().await
    }
}
