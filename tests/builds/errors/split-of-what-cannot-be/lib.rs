pub struct Pool;

pub fn pool() -> Pool {
    Pool
}

pub fn pools() -> (Pool, Pool) {
    (Pool, Pool)
}
