use std::sync::Arc;

pub trait Check: Send + Sync {}

// The index can't find these macros, as it can't read procedural ones.
use maker::{check, constructor, service};

#[derive(Default)]
pub struct Counter(u8);
pub struct Disk;

check!(Check for Disk);
constructor!(impl Counter { fn new });
service!(#[derive(Injectable)] Hidden);
