use di_core::Injectable;
use di_events::{Listener, Outcome, Propagation};
use web_kernel::{LoginFailed, LoginSucceeded};

/// Logs each login.
#[derive(Injectable)]
pub struct LoginAudit;

impl Listener<LoginSucceeded> for LoginAudit {
    fn on(&self, LoginSucceeded(login): &mut LoginSucceeded) -> Outcome {
        tracing::info!(username = login.username, address = %login.address, "logged in");
        Ok(Propagation::Continue)
    }
}

impl Listener<LoginFailed> for LoginAudit {
    // The username stays out, since people type their password there by mistake.
    fn on(&self, LoginFailed(login): &mut LoginFailed) -> Outcome {
        tracing::warn!(address = %login.address, "a login failed");
        Ok(Propagation::Continue)
    }
}
