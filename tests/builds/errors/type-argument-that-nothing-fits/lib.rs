use std::sync::Arc;

use di_core::Injectable;

pub trait Repository {}
pub trait Codec {
    type Output;
}

#[derive(Injectable)]
pub struct Sqlite;
impl Repository for Sqlite {}

pub struct Postgres;
impl Repository for Postgres {}

#[derive(Injectable)]
pub struct Json;
impl Codec for Json {
    type Output = String;
}

pub struct Blog<R: Repository + Clone> {
    pub repository: Arc<R>,
}

pub struct Wire<C: Codec<Output = Vec<u8>>> {
    pub codec: Arc<C>,
}

pub struct Ring<const SIZE: usize>;
