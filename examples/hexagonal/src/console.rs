//! The inbound adapter.

use std::sync::Arc;

use crate::{Metrics, Publishing};

pub struct Console<P: Publishing, M: Metrics> {
    pub blog: P,
    pub metrics: Arc<M>,
}

impl<P: Publishing, M: Metrics> Console<P, M> {
    pub async fn run(&self, titles: impl Iterator<Item = String>) -> anyhow::Result<()> {
        for title in titles {
            self.blog.publish(&title).await?;
        }
        println!("posts: {}", self.blog.titles().await?.join(", "));
        println!("{}", self.metrics.report());
        Ok(())
    }
}
