pub struct Pool;

pub fn pools() -> (Pool, Pool) {
    (Pool, Pool)
}

pub struct App {
    pub pool: std::sync::Arc<Pool>,
}
