//! Who the user is. These services are wired in `config/security.xml`.

mod accounts;
pub mod audit;
mod middleware;
mod sessions;

pub use accounts::Accounts;
pub use middleware::{Authentication, SameOrigin};
pub use sessions::Sessions;

#[derive(Clone)]
pub struct User {
    pub name: String,
}
