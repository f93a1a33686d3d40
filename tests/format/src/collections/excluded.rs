//! `resource` would find this type, but for `exclude`.

#[derive(di_core::Injectable)]
pub struct Excluded;

impl super::Marked for Excluded {}
