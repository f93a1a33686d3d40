use std::sync::Arc;

pub trait Check: Send + Sync {}

macro_rules! check { ($type:ty) => { impl Check for $type {} } }
macro_rules! constructor { ($type:ty) => { impl $type { pub fn new() -> Self { Self(1) } } } }
macro_rules! service { ($name:ident) => { #[derive(Injectable)] pub struct $name; } }

#[derive(Default)]
pub struct Counter(u8);
pub struct Disk;

check!(Disk);
constructor!(Counter);
service!(Hidden);
