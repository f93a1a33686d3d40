use std::sync::Arc;

use di_core::Injectable;

pub trait Repository {}
pub trait Mailer {}

#[derive(Injectable)]
pub struct Sqlite;
impl Repository for Sqlite {}

#[derive(Injectable)]
pub struct Memory;
impl Repository for Memory {}

#[derive(Injectable)]
#[di(public)]
pub struct Blog<R: Repository>(Arc<R>);

#[derive(Injectable)]
#[di(public)]
pub struct Signup<M: Mailer>(Arc<M>);
