use std::sync::Arc;

pub trait Filter: Send + Sync {}

#[derive(di_core::Injectable)]
#[di(tag("filter"))]
pub struct Shout;

#[derive(di_core::Injectable)]
#[di(public)]
pub struct Newsletter {
    #[di(tagged = "filter")]
    filters: Vec<Arc<dyn Filter>>,
}
