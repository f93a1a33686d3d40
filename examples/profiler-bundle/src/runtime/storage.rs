use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use axum::http::StatusCode;
use di_core::Injectable;

use crate::{Panel, PanelTemplate};

pub(super) struct Profile {
    pub token: String,
    /// The method and the path.
    pub title: String,
    pub status: StatusCode,
    pub sections: Vec<Section>,
}

pub(super) struct Section {
    pub id: &'static str,
    pub panel: Panel,
    pub template: Arc<dyn PanelTemplate>,
}

/// The latest profiles, in memory.
#[derive(Injectable)]
pub struct Storage {
    #[di(value = "%profiler.max_profiles%")]
    max_profiles: usize,
    #[di(default)]
    newest_first: Mutex<VecDeque<Arc<Profile>>>,
}

impl Storage {
    pub(super) fn add(&self, profile: Arc<Profile>) {
        let mut profiles = self.newest_first.lock().unwrap_or_else(PoisonError::into_inner);
        profiles.push_front(profile);
        profiles.truncate(self.max_profiles);
    }

    pub(super) fn newest_first(&self) -> VecDeque<Arc<Profile>> {
        self.newest_first.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
