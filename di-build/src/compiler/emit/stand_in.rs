//! Prints what stands in for a container with wiring errors.
//!
//! It has the names that a program may use, and each gives a type about which rustc stays silent. So the wiring errors
//! and the program's own are all that show.

use proc_macro2::Ident;
use quote::format_ident;

use super::printer::Names;
use super::{by_type, format};
use crate::compiler::code::{code, each};
use crate::compiler::plan::Outline;

pub fn stand_in(outline: &Outline) -> String {
    let method = |name: &Ident| code!(pub fn #name(&self) -> Unwired { loop {} });
    let accessors = each(outline.accessors.iter().map(method));
    let if_built = each(outline.accessors.iter().map(|name| method(&format_ident!("{}_if_built", name))));
    let scope_methods = each(outline.scopes.iter().map(|scope| method(&format_ident!("{scope}_scope"))));
    let of_container = code! {
        pub fn init() -> Unwired { loop {} }
        pub fn get<T: ?Sized>(&self, _: &str) -> Unwired { loop {} }
        pub fn has(&self, _: &str) -> bool { loop {} }
        pub fn check_env(&self) -> Unwired { loop {} }
        #scope_methods
    };
    let realms = std::iter::once("").chain(outline.scopes.iter().map(String::as_str)).map(|scope| {
        let Names { front, init, .. } = Names::of(scope);
        let own = if scope.is_empty() { &of_container } else { &if_built };
        code! {
            #[derive(Clone, Debug)]
            #[allow(warnings, missing_docs)]
            pub struct #front(());
            #[allow(warnings, missing_docs)]
            pub type #init = Unwired;

            #[allow(warnings, missing_docs, clippy::all, clippy::pedantic)]
            impl #front {
                #own
                #accessors
                pub fn shutdown(&self) -> Unwired { loop {} }
            }

            // For the accessors of services that were never read.
            impl ::std::ops::Deref for #front {
                type Target = Unwired;
                fn deref(&self) -> &Unwired { unreachable!() }
            }
        }
    });
    let by_type = by_type::stand_in();
    format::file(&code! {
        macro_rules! if_wiring_failed {
            ($($item:tt)*) => { $($item)* };
        }
        type Unwired = <[(); FAILED] as di::Unknown>::Type;
        #{each(realms)}
        #by_type
    })
}
