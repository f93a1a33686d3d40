//! A call through a generic service, a decorator and a repository, wired by inference and by hand.

const TYPES: &str = "
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
pub trait Repository { fn find(&self, key: usize) -> u64; }
pub trait Metrics { fn count(&self); }
pub struct Table { pub rows: Vec<u64> }
impl Repository for Table { fn find(&self, key: usize) -> u64 { self.rows[key] } }
#[derive(Default)]
pub struct Counter(AtomicU64);
impl Metrics for Counter { fn count(&self) { self.0.store(self.0.load(Relaxed) + 1, Relaxed); } }
pub struct Measured<R: Repository, M: Metrics> { pub inner: R, pub metrics: Arc<M> }
impl<R: Repository, M: Metrics> Repository for Measured<R, M> {
    fn find(&self, key: usize) -> u64 { self.metrics.count(); self.inner.find(key) }
}
pub struct Blog<R: Repository, M: Metrics> { pub repository: R, pub metrics: Arc<M> }
impl<R: Repository, M: Metrics> Blog<R, M> {
    pub fn read(&self, key: usize) -> u64 { self.metrics.count(); self.repository.find(key) }
}";

pub const SERVICES: &str = "services:
  _defaults: { autowire: true }
  crate::ports::Table: [[1, 2, 3]]
  crate::ports::Counter: ~
  crate::ports::Measured: { decorates: impl crate::ports::Repository }
  crate::ports::Blog: { public: true, eager: true }
";

const INFERRED: &str = "
di_core::include_container!(\"inferred\");
pub fn new() -> Container { Container::init().build().unwrap() }";

const BY_HAND: &str = "
pub struct Services { blog: Arc<Blog<Measured<Table, Counter>, Counter>> }
pub struct Container(Arc<Services>);
impl Container { fn blog(&self) -> &Arc<Blog<Measured<Table, Counter>, Counter>> { &self.0.blog } }
pub fn new() -> Container {
    let metrics = Arc::new(Counter::default());
    let repository = Measured { inner: Table { rows: vec![1, 2, 3] }, metrics: Arc::clone(&metrics) };
    Container(Arc::new(Services { blog: Arc::new(Blog { repository, metrics }) }))
}";

const CALL: &str = "
pub fn use_top(container: &Container) { assert_eq!(call(container), 2); }
#[inline] pub fn call(container: &Container) -> u64 { container.blog().read(1) }";

pub fn all() -> String {
    let contender = |name, wiring| crate::module(name, "ports", &format!("{wiring}{CALL}"));
    format!("pub mod ports {{ {TYPES} }}\n{}{}", contender("inferred", INFERRED), contender("static_by_hand", BY_HAND))
}
