pub enum Retry {
    Times(u8),
    Until { seconds: u64 },
}

pub struct Client;

impl Client {
    pub fn new(first: Retry, later: Option<Retry>, make: fn(u8) -> Retry) -> Self {
        Self
    }
}
