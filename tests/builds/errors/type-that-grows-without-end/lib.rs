use std::sync::Arc;

use di_core::Injectable;

#[derive(Injectable)]
pub struct Nest<T>(Arc<Nest<Vec<T>>>);

#[derive(Injectable)]
#[di(public)]
pub struct App(Arc<Nest<u8>>);
