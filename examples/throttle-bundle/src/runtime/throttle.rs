use std::net::{IpAddr, Ipv6Addr};
use std::sync::Arc;

use axum::http::StatusCode;
use di_core::Injectable;
use di_events::{AsyncListener, Outcome, Propagation};
use web_kernel::{HttpError, LoginAttempted, LoginSucceeded, async_trait};

use crate::{Admission, Policy, Store, WhenDown};

/// Counts each login as failed until it succeeds, so that parallel attempts can't pass the limit together.
#[derive(Injectable)]
pub struct Throttle {
    pub(super) store: Arc<dyn Store>,
    pub(super) policy: Arc<Policy>,
}

impl AsyncListener<LoginAttempted> for Throttle {
    const PRIORITY: i32 = 1000;

    async fn on(&self, event: &mut LoginAttempted) -> Outcome {
        let admission = self.store.admit(&client(event.login.address), event.login.id).await;
        let admission = admission.inspect_err(|error| tracing::error!("cannot count a login: {error}"));
        event.refusal = Some(match (admission, self.policy.when_down) {
            (Ok(Admission::Counted), _) | (Err(_), WhenDown::Allow) => return Ok(Propagation::Continue),
            (Ok(Admission::Refused(wait)), _) => {
                HttpError::new(StatusCode::TOO_MANY_REQUESTS, "Too many logins have failed. Try again later.")
                    .retry_after(wait)
            }
            (Err(_), WhenDown::Refuse) => {
                HttpError::new(StatusCode::SERVICE_UNAVAILABLE, "Logging in is not possible at the moment.")
            }
        });
        Ok(Propagation::Stop)
    }
}

impl AsyncListener<LoginSucceeded> for Throttle {
    const PRIORITY: i32 = 1000;

    // Earlier failures stay, or whoever has one account could reset the count between guesses at another.
    async fn on(&self, LoginSucceeded(login): &mut LoginSucceeded) -> Outcome {
        if let Err(error) = self.store.forget(&client(login.address), login.id).await {
            tracing::error!("a successful login stays counted: {error}");
        }
        Ok(Propagation::Continue)
    }
}

/// For a caller that has the kernel's own trait. The throttle logs its faults, so it never fails.
#[async_trait]
impl<E: Send> web_kernel::Listener<E> for Throttle
where
    Self: AsyncListener<E>,
{
    async fn on(&self, event: &mut E) -> Propagation {
        AsyncListener::on(self, event).await.unwrap_or(Propagation::Stop)
    }
}

/// An IPv6 client has a whole /64 to choose its address from.
fn client(address: IpAddr) -> String {
    match address.to_canonical() {
        IpAddr::V4(address) => address.to_string(),
        IpAddr::V6(address) => format!("{}/64", Ipv6Addr::from_bits(address.to_bits() >> 64 << 64)),
    }
}
