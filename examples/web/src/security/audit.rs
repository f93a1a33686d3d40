use di_core::Injectable;
use web_kernel::{Listener, LoginFailed, LoginSucceeded, Propagation, Subscriber, Subscriptions, async_trait};

/// Logs each login. As a subscriber, it needs no tag.
#[derive(Injectable)]
pub struct LoginAudit;

impl Subscriber for LoginAudit {
    fn subscribe(events: &mut Subscriptions<'_, Self>) {
        events.on::<LoginSucceeded>(0).on::<LoginFailed>(0);
    }
}

#[async_trait]
impl Listener<LoginSucceeded> for LoginAudit {
    async fn on(&self, LoginSucceeded(login): &mut LoginSucceeded) -> Propagation {
        tracing::info!(username = login.username, address = %login.address, "logged in");
        Propagation::Continue
    }
}

#[async_trait]
impl Listener<LoginFailed> for LoginAudit {
    // The username stays out, since people type their password there by mistake.
    async fn on(&self, LoginFailed(login): &mut LoginFailed) -> Propagation {
        tracing::warn!(address = %login.address, "a login failed");
        Propagation::Continue
    }
}
