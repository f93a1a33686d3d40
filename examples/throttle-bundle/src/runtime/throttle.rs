use std::net::{IpAddr, Ipv6Addr};
use std::sync::Arc;

use axum::http::StatusCode;
use di_core::Injectable;
use web_kernel::{
    HttpError, Listener, LoginAttempted, LoginSucceeded, Propagation, Subscriber, Subscriptions, async_trait,
};

use crate::{Admission, Policy, Store, WhenDown};

/// Counts each login as failed until it succeeds, so that parallel attempts can't pass the limit together.
#[derive(Injectable)]
pub struct Throttle {
    pub(super) store: Arc<dyn Store>,
    pub(super) policy: Arc<Policy>,
}

impl Subscriber for Throttle {
    fn subscribe(events: &mut Subscriptions<'_, Self>) {
        events.on::<LoginAttempted>(1000).on::<LoginSucceeded>(1000);
    }
}

#[async_trait]
impl Listener<LoginAttempted> for Throttle {
    async fn on(&self, event: &mut LoginAttempted) -> Propagation {
        let admission = self.store.admit(&client(event.login.address), event.login.id).await;
        let admission = admission.inspect_err(|error| tracing::error!("cannot count a login: {error}"));
        event.refusal = Some(match (admission, self.policy.when_down) {
            (Ok(Admission::Counted), _) | (Err(_), WhenDown::Allow) => return Propagation::Continue,
            (Ok(Admission::Refused(wait)), _) => {
                HttpError::new(StatusCode::TOO_MANY_REQUESTS, "Too many logins have failed. Try again later.")
                    .retry_after(wait)
            }
            (Err(_), WhenDown::Refuse) => {
                HttpError::new(StatusCode::SERVICE_UNAVAILABLE, "Logging in is not possible at the moment.")
            }
        });
        Propagation::Stop
    }
}

#[async_trait]
impl Listener<LoginSucceeded> for Throttle {
    // Earlier failures stay, or whoever has one account could reset the count between guesses at another.
    async fn on(&self, LoginSucceeded(login): &mut LoginSucceeded) -> Propagation {
        if let Err(error) = self.store.forget(&client(login.address), login.id).await {
            tracing::error!("a successful login stays counted: {error}");
        }
        Propagation::Continue
    }
}

/// An IPv6 client has a whole /64 to choose its address from.
fn client(address: IpAddr) -> String {
    match address.to_canonical() {
        IpAddr::V4(address) => address.to_string(),
        IpAddr::V6(address) => format!("{}/64", Ipv6Addr::from_bits(address.to_bits() >> 64 << 64)),
    }
}
