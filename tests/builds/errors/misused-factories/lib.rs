use di_core::factory;

pub struct Pool;

#[factory]
fn pool() -> Pool {
    Pool
}

#[factory]
fn another_pool() -> Pool {
    Pool
}

pub struct Client;

mod hidden {
    #[di_core::factory(public)]
    fn client() -> super::Client {
        super::Client
    }
}

pub struct Proxy;

#[factory]
fn proxy() -> Option<Proxy> {
    None
}

#[derive(di_core::Injectable)]
#[di(public)]
pub struct Browser(Option<std::sync::Arc<Proxy>>);
