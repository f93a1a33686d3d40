//! The parameter's type decides how a service is passed.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("passing");
}

use std::collections::HashMap;
use std::sync::Arc;

pub trait Named: Send + Sync {
    fn name(&self) -> &'static str;
}

/// Without `Send + Sync`, which the container adds.
pub trait Loose {
    fn loose(&self) -> u8 {
        1
    }
}

pub trait Parent: Send + Sync {
    fn age(&self) -> u8 {
        40
    }
}

pub trait Child: Parent {}

#[derive(Clone, Default)]
pub struct Client(Arc<()>);

pub struct Unique;

impl Named for Client {
    fn name(&self) -> &'static str {
        "client"
    }
}

impl Named for Unique {
    fn name(&self) -> &'static str {
        "unique"
    }
}

impl Loose for Client {}
impl Parent for Client {}
impl Child for Client {}

pub fn callback() -> Box<dyn Fn(&str) -> usize + Send + Sync> {
    Box::new(str::len)
}

pub struct Pointers(Arc<Client>, String);

impl Pointers {
    #[allow(clippy::too_many_arguments)]
    pub fn new(
        shared: Arc<Client>,
        object: Arc<dyn Named + Send + Sync>,
        borrowed: &Client,
        borrowed_object: &dyn Named,
        borrowed_arc: &Arc<Client>,
        generic: Arc<impl Named>,
        loose: &dyn Loose,
        upcast: Arc<dyn Parent>,
    ) -> Self {
        assert!(Arc::ptr_eq(&shared, borrowed_arc) && std::ptr::eq(&*shared, borrowed));
        Self(
            shared,
            format!(
                "{} {} {} {} {}",
                object.name(),
                borrowed_object.name(),
                generic.name(),
                loose.loose(),
                upcast.age()
            ),
        )
    }
}

pub struct Owners(Client, Vec<Box<dyn Named>>);

impl Owners {
    pub fn new<N: Named + 'static>(
        clone: Client,
        value: Unique,
        boxed: Box<dyn Named>,
        inline: Box<dyn Named>,
        bound: Box<dyn Named>,
        generic: N,
        _changed: &mut Unique,
    ) -> Self {
        Self(clone, vec![Box::new(value), boxed, inline, bound, Box::new(generic)])
    }
}

#[derive(di_core::Injectable)]
pub struct Groups {
    present: Option<Arc<dyn Named>>,
    absent: Option<Arc<dyn Named>>,
    list: Vec<Arc<dyn Named>>,
    map: HashMap<String, Arc<dyn Named>>,
    pairs: Vec<(&'static str, Client)>,
}
