use std::sync::Arc;
use std::time::Duration;

use axum::BoxError;
use redis::aio::MultiplexedConnection;
use redis::{AsyncConnectionConfig, Client, Cmd, RedisResult};
use tokio::sync::Mutex;
use web_kernel::async_trait;

use crate::{Admission, Policy, Store};

/// A client's attempts are a sorted set, scored by Redis's own clock so that instances need not agree on the time.
/// It returns the milliseconds to wait, or 0. Running it twice for one attempt counts that once.
const ADMIT: &str = "
    local key, attempt, limit, window = KEYS[1], ARGV[1], tonumber(ARGV[2]), tonumber(ARGV[3])
    local time = redis.call('TIME')
    local now = time[1] * 1000 + math.floor(time[2] / 1000)
    redis.call('ZREMRANGEBYSCORE', key, '-inf', now - window)
    local blocking = redis.call('ZRANGE', key, -limit, -limit, 'WITHSCORES')[2]
    if blocking and not redis.call('ZSCORE', key, attempt) then
        return blocking + window - now
    end
    redis.call('ZADD', key, now, attempt)
    redis.call('PEXPIRE', key, ARGV[3])
    return 0";

/// Counts in Redis, so that several instances share one count.
pub struct RedisStore {
    policy: Arc<Policy>,
    server: Client,
    prefix: String,
    timeout: Duration,
    connection: Mutex<Option<MultiplexedConnection>>,
}

impl RedisStore {
    /// It connects on first use, so the application starts while Redis is down.
    ///
    /// # Errors
    ///
    /// The URL is malformed.
    pub fn new(policy: Arc<Policy>, url: &str, prefix: String, timeout: Duration) -> RedisResult<Self> {
        Ok(Self { policy, server: Client::open(url)?, prefix, timeout, connection: Mutex::default() })
    }

    async fn connection(&self) -> RedisResult<MultiplexedConnection> {
        let mut kept = self.connection.lock().await;
        if let Some(connection) = &*kept {
            return Ok(connection.clone());
        }
        let untimed = AsyncConnectionConfig::new().set_connection_timeout(None).set_response_timeout(None);
        Ok(kept.insert(self.server.get_multiplexed_async_connection_with_config(&untimed).await?).clone())
    }

    async fn try_once(&self, command: &Cmd) -> Result<u64, BoxError> {
        let exchange = async { command.query_async(&mut self.connection().await?).await };
        let failure: BoxError = match tokio::time::timeout(self.timeout, exchange).await {
            Ok(Ok(reply)) => return Ok(reply),
            Ok(Err(error)) => error.into(),
            Err(_) => format!("Redis didn't answer within {:?}", self.timeout).into(),
        };
        // If the lock is held, someone is connecting anew already.
        if let Ok(mut kept) = self.connection.try_lock() {
            *kept = None;
        }
        Err(failure)
    }

    /// A kept connection may have died unnoticed, so a failure gets a second try on a new one.
    async fn run(&self, command: &Cmd) -> Result<u64, BoxError> {
        match self.try_once(command).await {
            Ok(reply) => Ok(reply),
            Err(_) => self.try_once(command).await,
        }
    }

    fn key(&self, client: &str) -> String {
        format!("{}{client}", self.prefix)
    }
}

#[async_trait]
impl Store for RedisStore {
    async fn admit(&self, client: &str, attempt: u64) -> Result<Admission, BoxError> {
        let (limit, window) = (self.policy.attempts, u64::try_from(self.policy.window.as_millis())?);
        let wait = self.run(redis::cmd("EVAL").arg((ADMIT, 1, self.key(client), attempt, limit, window))).await?;
        Ok(if wait == 0 { Admission::Counted } else { Admission::Refused(Duration::from_millis(wait)) })
    }

    async fn forget(&self, client: &str, attempt: u64) -> Result<(), BoxError> {
        self.run(redis::cmd("ZREM").arg((self.key(client), attempt))).await.map(drop)
    }
}
