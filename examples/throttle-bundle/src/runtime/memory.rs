use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use axum::BoxError;
use web_kernel::{Clock, async_trait};

use crate::{Admission, Policy, Store};

struct Attempt {
    id: u64,
    time: SystemTime,
}

/// Counts within one process. When it is full, it forgets the client whose last counted attempt is the oldest.
pub struct MemoryStore {
    policy: Arc<Policy>,
    clock: Arc<dyn Clock>,
    max_addresses: usize,
    /// Each client's attempts, oldest first.
    clients: Mutex<HashMap<String, Vec<Attempt>>>,
}

impl MemoryStore {
    /// An empty store.
    pub fn new(policy: Arc<Policy>, clock: Arc<dyn Clock>, max_addresses: NonZeroUsize) -> Self {
        Self { policy, clock, max_addresses: max_addresses.get(), clients: Mutex::default() }
    }
}

#[async_trait]
impl Store for MemoryStore {
    async fn admit(&self, client: &str, id: u64) -> Result<Admission, BoxError> {
        let mut clients = self.clients.lock().unwrap_or_else(PoisonError::into_inner);
        if clients.len() >= self.max_addresses && !clients.contains_key(client) {
            let stalest = clients.iter().min_by_key(|(_, attempts)| attempts.last().map(|attempt| attempt.time));
            if let Some(stalest) = stalest.map(|(client, _)| client.clone()) {
                clients.remove(&stalest);
            }
        }

        let now = self.clock.now();
        let age = |attempt: &Attempt| now.duration_since(attempt.time).unwrap_or_default();
        let attempts = clients.entry(client.to_owned()).or_default();
        attempts.retain(|attempt| age(attempt) < self.policy.window);
        if let Some(oldest) = attempts.first().filter(|_| attempts.len() >= self.policy.attempts) {
            return Ok(Admission::Refused(self.policy.window - age(oldest)));
        }
        attempts.push(Attempt { id, time: now });
        Ok(Admission::Counted)
    }

    async fn forget(&self, client: &str, id: u64) -> Result<(), BoxError> {
        if let Some(attempts) = self.clients.lock().unwrap_or_else(PoisonError::into_inner).get_mut(client) {
            attempts.retain(|attempt| attempt.id != id);
        }
        Ok(())
    }
}
