//! The events of a login. They are here so that a bundle can listen without knowing the application.

use std::net::IpAddr;

use crate::HttpError;

/// One try at logging in.
#[derive(Clone, Debug)]
pub struct Login {
    /// A random number that all events of this try share.
    pub id: u64,
    /// The client's, from [`ClientAddress`](crate::ClientAddress).
    pub address: IpAddr,
    /// As it was typed. There may be no such user.
    pub username: String,
}

/// The password is about to be checked.
pub struct LoginAttempted {
    /// The try.
    pub login: Login,
    /// If a listener sets this, it is the answer, and the password is not checked.
    pub refusal: Option<HttpError>,
}

/// The password was right.
pub struct LoginSucceeded(pub Login);

/// The username or the password was wrong.
pub struct LoginFailed(pub Login);
