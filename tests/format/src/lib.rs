//! Each module has its types, the same wiring as `services.yaml` and `services.xml`, and tests that run on both.

#![allow(missing_docs, dead_code, reason = "the types exist to be wired")]

macro_rules! in_both_syntaxes {
    ($yaml:literal, $xml:literal, $($test:item)*) => {
        in_both_syntaxes!(@one yaml, $yaml, $($test)*);
        in_both_syntaxes!(@one xml, $xml, $($test)*);
    };
    (@one $module:ident, $name:literal, $($test:item)*) => {
        #[cfg(test)]
        mod $module {
            #[allow(unused_imports)]
            use super::*;

            #[deny(clippy::pedantic)]
            mod generated {
                di_core::include_container!($name);
            }
            use generated::Container;

            fn container() -> Container {
                Container::init().build().unwrap()
            }

            $($test)*
        }
    };
}

mod collections;
mod decoration;
mod definitions;
mod entries;
mod implied;
mod imports;
mod inheritance;
mod settings;
mod synthetic;
mod text;

/// A service that only has a name.
#[derive(Debug)]
pub struct Word(String);

impl Word {
    pub fn new(text: String) -> Self {
        Self(text)
    }
}
