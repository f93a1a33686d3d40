pub(super) mod v2;

mod deep {
    pub(in crate::names) mod deeper;
}

pub(super) use self::deep::deeper::*;
