pub mod v1 {
    pub struct Client;
}

pub mod v2 {
    pub struct Client;
}

use v2::*;

#[derive(di_core::Injectable)]
pub struct Api(std::sync::Arc<Client>);
