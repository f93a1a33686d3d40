//! An event, and its two listeners.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use di_core::Injectable;
use di_events::{Listener, Outcome, Propagation};

pub struct ArticleViewed {
    pub id: i64,
    pub user_agent: String,
    /// The counter fills this in, if the event reaches it.
    pub views: Option<u64>,
}

#[derive(Injectable)]
pub struct IgnoreRobots;

impl Listener<ArticleViewed> for IgnoreRobots {
    const PRIORITY: i32 = 10;

    fn on(&self, event: &mut ArticleViewed) -> Outcome {
        Ok(if event.user_agent.to_lowercase().contains("bot") { Propagation::Stop } else { Propagation::Continue })
    }
}

#[derive(Injectable)]
pub struct CountViews {
    #[di(default)]
    views: Mutex<HashMap<i64, u64>>,
}

impl Listener<ArticleViewed> for CountViews {
    fn on(&self, event: &mut ArticleViewed) -> Outcome {
        let mut views = self.views.lock().unwrap_or_else(PoisonError::into_inner);
        event.views = Some(*views.entry(event.id).and_modify(|views| *views += 1).or_insert(1));
        Ok(Propagation::Continue)
    }
}
