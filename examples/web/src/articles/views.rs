//! An event, and two listeners that tags register.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use di_core::Injectable;
use web_kernel::{Listener, Propagation, async_trait};

pub struct ArticleViewed {
    pub id: i64,
    pub user_agent: String,
    /// The counter fills this in, if the event reaches it.
    pub views: Option<u64>,
}

#[derive(Injectable)]
#[di(tag("event_listener", event = "crate::articles::views::ArticleViewed", priority = 10))]
pub struct IgnoreRobots;

#[async_trait]
impl Listener<ArticleViewed> for IgnoreRobots {
    async fn on(&self, event: &mut ArticleViewed) -> Propagation {
        if event.user_agent.to_lowercase().contains("bot") { Propagation::Stop } else { Propagation::Continue }
    }
}

#[derive(Injectable)]
#[di(tag("event_listener", event = "crate::articles::views::ArticleViewed"))]
pub struct CountViews {
    #[di(default)]
    views: Mutex<HashMap<i64, u64>>,
}

#[async_trait]
impl Listener<ArticleViewed> for CountViews {
    async fn on(&self, event: &mut ArticleViewed) -> Propagation {
        let mut views = self.views.lock().unwrap_or_else(PoisonError::into_inner);
        event.views = Some(*views.entry(event.id).and_modify(|views| *views += 1).or_insert(1));
        Propagation::Continue
    }
}
