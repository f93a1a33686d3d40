use std::sync::Arc;

use di_core::Injectable;

pub trait Repository {}
pub trait Pages {}

#[derive(Injectable)]
pub struct Blog<R: Repository>(Arc<R>);
impl<R: Repository> Pages for Blog<R> {}

pub struct Sqlite;
impl Repository for Sqlite {}

#[derive(Injectable)]
#[di(public)]
pub struct Server<P: Pages>(Arc<P>);
