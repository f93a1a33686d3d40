use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use axum::http::HeaderMap;
use axum::http::header::COOKIE;
use di_core::Stop;
use tokio::time::timeout;
use web_kernel::{Clock, HttpError, async_trait};

use super::User;
use crate::health::Health;

/// Who is logged in, by the random token in their cookie. It is kept in memory.
pub struct Sessions {
    clock: Arc<dyn Clock>,
    lifetime: Duration,
    is_secure: bool,
    open: Mutex<HashMap<String, (SystemTime, User)>>,
}

impl Sessions {
    pub fn new(clock: Arc<dyn Clock>, lifetime: Duration, is_secure: bool) -> Self {
        Self { clock, lifetime, is_secure, open: Mutex::default() }
    }

    /// Gives the value of a `Set-Cookie` header.
    pub fn begin(&self, user: User) -> Result<String, HttpError> {
        let token = new_token()?;
        self.open().insert(token.clone(), (self.clock.now() + self.lifetime, user));
        Ok(self.cookie(&token, self.lifetime))
    }

    pub fn user(&self, headers: &HeaderMap) -> Option<User> {
        let (expiry, user) = self.open().get(token(headers)?)?.clone();
        (self.clock.now() < expiry).then_some(user)
    }

    /// Gives the value of a `Set-Cookie` header.
    pub fn end(&self, headers: &HeaderMap) -> String {
        if let Some(token) = token(headers) {
            self.open().remove(token);
        }
        self.cookie("", Duration::ZERO)
    }

    /// The worker: it forgets the expired sessions once a minute.
    pub async fn sweep(&self, stop: Stop) {
        while timeout(Duration::from_secs(60), stop.requested()).await.is_err() {
            let now = self.clock.now();
            self.open().retain(|_, (expiry, _)| now < *expiry);
        }
    }

    fn cookie(&self, token: &str, lifetime: Duration) -> String {
        let secure = if self.is_secure { "; Secure" } else { "" };
        format!("session={token}; Max-Age={}; Path=/; HttpOnly; SameSite=Lax{secure}", lifetime.as_secs())
    }

    fn open(&self) -> MutexGuard<'_, HashMap<String, (SystemTime, User)>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[async_trait]
impl Health for Sessions {
    async fn check(&self) -> Result<(), HttpError> {
        new_token().map(drop)
    }
}

fn new_token() -> Result<String, HttpError> {
    let mut random = [0; 16];
    getrandom::fill(&mut random).map_err(HttpError::internal)?;
    Ok(format!("{:032x}", u128::from_le_bytes(random)))
}

fn token(headers: &HeaderMap) -> Option<&str> {
    let mut cookies = headers.get_all(COOKIE).iter().flat_map(|line| line.as_bytes().split(|&byte| byte == b';'));
    str::from_utf8(cookies.find_map(|cookie| cookie.trim_ascii().strip_prefix(b"session="))?).ok()
}
