//! The rules, on the memory store. `examples/web` tests whole logins, and Redis.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use axum::response::IntoResponse;
use web_kernel::{Clock, Listener, Login, LoginAttempted, LoginSucceeded};

use crate::{MemoryStore, Policy, Throttle, WhenDown};

#[derive(Default)]
struct Seconds(AtomicU64);

impl Clock for Seconds {
    fn now(&self) -> SystemTime {
        UNIX_EPOCH + Duration::from_secs(self.0.load(Relaxed))
    }
}

/// Two attempts a minute, for up to two addresses.
struct Door {
    clock: Arc<Seconds>,
    throttle: Throttle,
}

impl Door {
    fn new() -> Self {
        let two = 2.try_into().unwrap();
        let policy = Arc::new(Policy::new(two, Duration::from_secs(60), WhenDown::Refuse).unwrap());
        let clock = Arc::new(Seconds::default());
        let store = Arc::new(MemoryStore::new(policy.clone(), clock.clone(), two));
        Self { clock, throttle: Throttle { store, policy } }
    }

    /// The login if it may go on, else its `Retry-After`.
    async fn knock(&self, second: u64, address: &str) -> Result<Login, String> {
        self.clock.0.store(second, Relaxed);
        let login = Login { id: second, address: address.parse().unwrap(), username: "demo".into() };
        let mut event = LoginAttempted { login, refusal: None };
        self.throttle.on(&mut event).await;
        let Some(refusal) = event.refusal else { return Ok(event.login) };
        Err(refusal.into_response().headers()["retry-after"].to_str().unwrap().to_owned())
    }
}

#[tokio::test]
async fn the_window_slides_and_a_refusal_does_not_prolong_it() {
    let door = Door::new();
    door.knock(0, "192.0.2.1").await.unwrap();
    door.knock(20, "192.0.2.1").await.unwrap();
    assert_eq!(door.knock(59, "192.0.2.1").await.unwrap_err(), "1");
    door.knock(60, "192.0.2.1").await.unwrap();
    assert_eq!(door.knock(61, "192.0.2.1").await.unwrap_err(), "19");
}

#[tokio::test]
async fn a_success_takes_back_only_itself() {
    let door = Door::new();
    door.knock(0, "192.0.2.1").await.unwrap();
    door.throttle.on(&mut LoginSucceeded(door.knock(1, "192.0.2.1").await.unwrap())).await;
    door.knock(2, "192.0.2.1").await.unwrap();
    assert_eq!(door.knock(3, "192.0.2.1").await.unwrap_err(), "57");
}

#[tokio::test]
async fn an_ipv6_network_is_one_client() {
    let door = Door::new();
    door.knock(0, "2001:db8::1").await.unwrap();
    door.knock(1, "2001:db8::2").await.unwrap();
    assert!(door.knock(2, "2001:db8::ffff:3").await.is_err());
    assert!(door.knock(3, "2001:db8:0:1::1").await.is_ok());
}

#[tokio::test]
async fn a_full_store_forgets_the_stalest_client() {
    let door = Door::new();
    for (second, address) in (0..).zip(["192.0.2.1", "192.0.2.1", "192.0.2.2", "192.0.2.2", "192.0.2.3"]) {
        door.knock(second, address).await.unwrap();
    }
    assert!(door.knock(5, "192.0.2.2").await.is_err());
    assert!(door.knock(6, "192.0.2.1").await.is_ok());
}
