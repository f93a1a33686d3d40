//! Types that are public only through re-exports, in a crate that the scenarios know by another name.

#![allow(missing_docs)]

mod hidden {
    use std::sync::Arc;

    pub trait Clock: Send + Sync {
        fn now(&self) -> u64;
    }

    pub struct Fixed(u64);

    impl Fixed {
        pub fn new(now: u64) -> Self {
            Self(now)
        }
    }

    impl Clock for Fixed {
        fn now(&self) -> u64 {
            self.0
        }
    }

    #[cfg(feature = "extra")]
    #[derive(wiring::Injectable)]
    #[di(crate = wiring)]
    pub struct Stamp {
        pub clock: Arc<dyn Clock>,
        pub later: wiring::Lazy<Fixed>,
    }
}

pub use hidden::*;
