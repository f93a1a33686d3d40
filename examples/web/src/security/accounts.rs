use std::collections::BTreeMap;
use std::sync::Arc;

use argon2::{Argon2, PasswordHash, PasswordVerifier};
use tokio::sync::Semaphore;
use web_kernel::HttpError;

use super::User;

/// A check takes about 20 MB, so only a few run at once.
const PARALLEL_CHECKS: usize = 4;

/// The usernames, with the Argon2 hashes of their passwords.
pub struct Accounts {
    hashes: BTreeMap<String, PasswordHash>,
    checks: Arc<Semaphore>,
}

impl Accounts {
    pub fn new(hashes: BTreeMap<String, String>) -> Result<Self, String> {
        let parse = |(name, hash): (String, String)| match PasswordHash::new(&hash) {
            Ok(hash) => Ok((name, hash)),
            Err(error) => Err(format!("the password hash of `{name}` is malformed: {error}")),
        };
        let hashes = hashes.into_iter().map(parse).collect::<Result<_, _>>()?;
        Ok(Self { hashes, checks: Arc::new(Semaphore::new(PARALLEL_CHECKS)) })
    }

    pub async fn verify(&self, name: &str, password: String) -> Result<Option<User>, HttpError> {
        // An unknown name is checked against another's hash, so that the time taken doesn't tell which names exist.
        let own = self.hashes.get(name);
        let Some(hash) = own.or(self.hashes.values().next()).cloned() else { return Ok(None) };
        let permit = self.checks.clone().acquire_owned().await?;
        let check = tokio::task::spawn_blocking(move || {
            let _permit = permit;
            Argon2::default().verify_password(password.as_bytes(), &hash).is_ok()
        });
        Ok((check.await? && own.is_some()).then(|| User { name: name.to_owned() }))
    }
}
