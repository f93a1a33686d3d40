use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use di_core::Injectable;

use super::Profile;

/// A late collector that takes longer is shown as it was before.
const PATIENCE: Duration = Duration::from_secs(10);

/// The latest profiles, in memory.
#[derive(Injectable)]
pub struct Storage {
    #[di(value = "%profiler.max_profiles%")]
    max_profiles: usize,
    #[di(default)]
    kept: Mutex<Kept>,
    #[di(default)]
    collected: Condvar,
}

#[derive(Default)]
struct Kept {
    newest_first: VecDeque<Arc<Profile>>,
    /// The tokens whose late collectors are at work.
    collecting: Vec<String>,
}

/// Readers of one profile wait for as long as this lives.
pub struct Collecting {
    storage: Arc<Storage>,
    token: String,
}

impl Storage {
    fn kept(&self) -> MutexGuard<'_, Kept> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn add(&self, profile: Arc<Profile>) {
        let profiles = &mut self.kept().newest_first;
        profiles.push_front(profile);
        profiles.truncate(self.max_profiles);
    }

    /// One that has been pushed out meanwhile stays out.
    pub(super) fn replace(&self, profile: Profile) {
        if let Some(kept) = self.kept().newest_first.iter_mut().find(|kept| kept.token == profile.token) {
            *kept = Arc::new(profile);
        }
    }

    pub(super) fn begin_collecting(self: &Arc<Self>, token: &str) -> Collecting {
        self.kept().collecting.push(token.to_owned());
        Collecting { storage: Arc::clone(self), token: token.to_owned() }
    }

    /// It blocks while the profile's late collectors are at work.
    pub(super) fn get(&self, token: &str) -> Option<Arc<Profile>> {
        let is_collecting = |kept: &mut Kept| kept.collecting.iter().any(|other| other == token);
        let waited = self.collected.wait_timeout_while(self.kept(), PATIENCE, is_collecting);
        let (kept, _) = waited.unwrap_or_else(PoisonError::into_inner);
        kept.newest_first.iter().find(|profile| profile.token == token).cloned()
    }

    pub(super) fn newest_first(&self) -> VecDeque<Arc<Profile>> {
        self.kept().newest_first.clone()
    }
}

impl Drop for Collecting {
    fn drop(&mut self) {
        self.storage.kept().collecting.retain(|token| *token != self.token);
        self.storage.collected.notify_all();
    }
}
