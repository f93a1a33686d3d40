use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use jiff::civil::Date;
use web_kernel::{Clock, async_trait};

use super::{Article, Repository};

/// Remembers each article that was found, for a while. It decorates the repository in `prod`.
pub struct CachingRepository {
    inner: Arc<dyn Repository>,
    clock: Arc<dyn Clock>,
    lifetime: Duration,
    found: Mutex<HashMap<i64, (SystemTime, Article)>>,
}

impl CachingRepository {
    /// An empty cache.
    pub fn new(inner: Arc<dyn Repository>, clock: Arc<dyn Clock>, lifetime: Duration) -> Self {
        Self { inner, clock, lifetime, found: Mutex::default() }
    }

    fn found(&self) -> MutexGuard<'_, HashMap<i64, (SystemTime, Article)>> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[async_trait]
impl Repository for CachingRepository {
    async fn find(&self, id: i64) -> sqlx::Result<Option<Article>> {
        let now = self.clock.now();
        if let Some((_, article)) = self.found().get(&id).filter(|(expiry, _)| now < *expiry) {
            return Ok(Some(article.clone()));
        }
        let article = self.inner.find(id).await?;
        let mut found = self.found();
        found.retain(|_, (expiry, _)| now < *expiry);
        found.extend(article.clone().map(|article| (id, (now + self.lifetime, article))));
        Ok(article)
    }

    async fn published_until(&self, day: Date) -> sqlx::Result<Vec<Article>> {
        self.inner.published_until(day).await
    }
}
