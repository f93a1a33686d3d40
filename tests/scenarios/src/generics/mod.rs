//! Type arguments that nobody writes.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("generics");
}

use std::marker::PhantomData;
use std::sync::Arc;

use di_core::{Injectable, factory};

pub trait Repository: Send + Sync + 'static {
    fn find(&self) -> String;
}

#[derive(Injectable)]
pub struct Sqlite;

#[derive(Injectable)]
pub struct Memory;

impl Repository for Sqlite {
    fn find(&self) -> String {
        "sqlite".to_owned()
    }
}

impl Repository for Memory {
    fn find(&self) -> String {
        "memory".to_owned()
    }
}

#[derive(Injectable)]
#[di(decorates = "impl Repository")]
pub struct Cached<R: Repository>(R);

impl<R: Repository> Repository for Cached<R> {
    fn find(&self) -> String {
        format!("cached {}", self.0.find())
    }
}

/// Only one service implements it.
pub trait Metrics: Clone + Send + Sync + 'static {}

#[derive(Injectable, Clone)]
pub struct Prometheus;

impl Metrics for Prometheus {}

/// Bound with `dyn`.
pub trait Mailer: Send + Sync + 'static {}

#[derive(Injectable)]
#[di(provides = dyn Mailer)]
pub struct Smtp;

#[derive(Injectable)]
pub struct Sendmail;

impl Mailer for Smtp {}
impl Mailer for Sendmail {}

#[derive(Injectable)]
#[di(public)]
pub struct Blog<R: Repository, M, N>
where
    M: Metrics,
    N: Mailer,
{
    repository: Arc<R>,
    metrics: M,
    mailer: Arc<N>,
}

/// Implemented only by a generic service.
pub trait Pages: Send + Sync + 'static {
    fn home(&self) -> String;
}

impl<R: Repository, M: Metrics, N: Mailer> Pages for Blog<R, M, N> {
    fn home(&self) -> String {
        self.repository.find()
    }
}

/// No derive: the file names it without arguments.
pub struct Server<P> {
    pages: Arc<P>,
}

impl<P: Pages> Server<P> {
    pub fn new(pages: Arc<P>) -> Self {
        Self { pages }
    }
}

pub trait Clock: Send + Sync + 'static {
    fn now(&self) -> u32;
}

#[derive(Injectable)]
pub struct SystemClock;

impl Clock for SystemClock {
    fn now(&self) -> u32 {
        1
    }
}

#[cfg(test)]
#[derive(Injectable)]
#[di(provides = impl Clock)]
pub struct Frozen;

#[cfg(test)]
impl Clock for Frozen {
    fn now(&self) -> u32 {
        0
    }
}

pub struct Stamp(u32);

#[factory(public)]
fn stamp(clock: &impl Clock) -> Stamp {
    Stamp(clock.now())
}

#[derive(Injectable)]
#[di(public)]
pub struct Timer<C: Clock>(Arc<C>, Arc<dyn Clock>, Arc<dyn Repository>);

pub trait Codec: Send + Sync + 'static {
    type Output;
}

#[derive(Injectable)]
pub struct Json;

#[derive(Injectable)]
pub struct Binary;

impl Codec for Json {
    type Output = String;
}

impl Codec for Binary {
    type Output = Vec<u8>;
}

/// An associated type picks the codec, and the last two parameters keep their defaults.
#[derive(Injectable)]
#[di(public)]
pub struct Wire<C: Codec<Output = Vec<u8>>, Id = u64, const SIZE: usize = 8> {
    codec: Arc<C>,
    #[di(default)]
    last: PhantomData<Id>,
}

pub struct User;
pub struct Order;
pub struct Invoice;

#[derive(Injectable)]
pub struct Table<T> {
    database: Arc<Memory>,
    #[di(default)]
    rows: PhantomData<T>,
}

pub struct Ring<const SIZE: usize>([u8; SIZE]);

impl<const SIZE: usize> Ring<SIZE> {
    #[factory]
    fn filled(#[di(value = "7")] fill: u8) -> Self {
        Self([fill; SIZE])
    }
}

#[derive(Injectable)]
#[di(public)]
pub struct Shop {
    users: Arc<Table<User>>,
    users_again: Option<Arc<Table<User>>>,
    orders: Arc<Table<Order>>,
    invoices: Option<Arc<Table<Invoice>>>,
    short: Arc<Ring<2>>,
    long: Arc<Ring<3>>,
}

pub trait Feed: Send + Sync + 'static {}

/// Nothing but the bound below makes it a service, and only its impl tells what `R` is.
#[derive(Injectable)]
pub struct Atom<R>(Arc<R>);

impl<R: Repository> Feed for Atom<R> {}

#[derive(Injectable)]
#[di(public)]
pub struct Reader<F: Feed>(Arc<F>, Vec<Arc<dyn Feed>>);

pub struct Mirror<A, B>(Arc<A>, Arc<B>);

impl<A: Repository, B: Repository> Mirror<A, B> {
    pub fn new(first: Arc<A>, second: Arc<B>) -> Self {
        Self(first, second)
    }
}
