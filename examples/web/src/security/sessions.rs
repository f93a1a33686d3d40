use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use axum::http::HeaderMap;
use axum::http::header::COOKIE;
use web_kernel::{Clock, HttpError};

use super::User;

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
        let mut random = [0; 16];
        getrandom::fill(&mut random).map_err(HttpError::internal)?;
        let (token, now) = (format!("{:032x}", u128::from_le_bytes(random)), self.clock.now());
        let mut open = self.open();
        open.retain(|_, (expiry, _)| now < *expiry);
        open.insert(token.clone(), (now + self.lifetime, user));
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

    fn cookie(&self, token: &str, lifetime: Duration) -> String {
        let secure = if self.is_secure { "; Secure" } else { "" };
        format!("session={token}; Max-Age={}; Path=/; HttpOnly; SameSite=Lax{secure}", lifetime.as_secs())
    }

    fn open(&self) -> MutexGuard<'_, HashMap<String, (SystemTime, User)>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn token(headers: &HeaderMap) -> Option<&str> {
    let mut cookies = headers.get_all(COOKIE).iter().flat_map(|line| line.as_bytes().split(|&byte| byte == b';'));
    str::from_utf8(cookies.find_map(|cookie| cookie.trim_ascii().strip_prefix(b"session="))?).ok()
}
