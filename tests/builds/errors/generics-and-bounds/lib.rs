use std::sync::Arc;

pub trait Repo: Send + Sync {}
pub struct Db;
pub struct Handler<R>(Arc<R>);

impl<R: Repo> Handler<R> {
    pub fn new() -> Self {}
}

pub trait Fetch: Send + Sync {
    async fn fetch(&self);
}

impl Fetch for Db {}

impl Db {
    pub fn part(&self) -> &Db {}
}
