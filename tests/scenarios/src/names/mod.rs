//! Names are resolved as rustc resolves them, and generated code uses a path that it can see.

#[path = "other_name.rs"]
pub mod moved;
mod nested;
#[cfg(test)]
mod tests;
pub mod v1;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("names");
}

use std::sync::*;
use std::{self as standard, collections::hash_map};

pub(crate) use inside::Facade;
use nested::{
    Hidden,
    v2::{self as latest},
};

pub type Current = latest::Client;
type Handle<T> = Arc<T>;

mod inside {
    #[derive(di_core::Injectable)]
    pub struct Facade {
        #[di(value = "%kernel.debug%")]
        pub debug: bool,
    }
}

pub trait Greet: Send + Sync {
    fn greet(&self) -> &'static str {
        "hello"
    }
}

pub trait Polite {}

impl Polite for Facade {}
impl<T: Polite + Send + Sync> Greet for T {}

pub struct Consumer {
    new: Handle<Current>,
    greeter: Arc<dyn Greet>,
}

impl Consumer {
    pub fn new(
        _old: Arc<v1::Client>,
        new: Handle<self::latest::Client>,
        greeter: Arc<dyn Greet>,
        _: Option<Arc<Hidden>>,
    ) -> Self {
        Self { new, greeter }
    }
}

pub mod r#async {
    pub struct Match(pub u8);

    impl Match {
        pub fn new(r#type: u8) -> Self {
            Self(r#type)
        }
    }
}

pub struct Gated(&'static str);

impl Gated {
    #[cfg(any(feature = "off", target_os = "none"))]
    pub fn new(unwired: u8) -> Self {
        Self("off")
    }

    #[cfg(all(feature = "on", not(feature = "off"), any(unix, windows)))]
    pub fn new() -> Self {
        Self("on")
    }
}

#[cfg_attr(feature = "on", derive(Default))]
pub struct Numbers(hash_map::HashMap<u8, standard::string::String>);

macro_rules! declare {
    ($name:ident) => {
        pub struct $name(u8);

        impl $name {
            pub fn new(size: u8) -> Self {
                Self(size)
            }
        }
    };
}

declare!(ByMacro);
