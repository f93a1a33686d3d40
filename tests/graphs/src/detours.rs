//! Takes a part through moves, tuples and generics, none of which may change what the container does with it.

use std::cell::Cell;
use std::marker::PhantomData;
use std::sync::Arc;

use crate::part::Part;

/// Neither `Clone` nor `Sync`.
pub struct Parcel(Cell<Part>);

pub trait Packed {
    fn open(self) -> Part;
}

impl Packed for Parcel {
    fn open(self) -> Part {
        self.0.into_inner()
    }
}

pub struct Knife<P>(PhantomData<fn(P)>);

#[di_core::factory]
pub fn knife<P: Packed>() -> Knife<P> {
    Knife(PhantomData)
}

pub fn pack(part: Part) -> Parcel {
    Parcel(Cell::new(part))
}

pub fn pack_two(part: Part) -> (String, Parcel) {
    ("never taken".to_owned(), pack(part))
}

pub fn unpack<P: Packed>(parcel: P, _knife: Arc<Knife<P>>) -> Part {
    parcel.open()
}
