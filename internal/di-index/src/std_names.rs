//! What the index knows of the standard library without reading it.

pub const PRIMITIVES: &[&str] = &[
    "bool", "char", "str", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128",
    "usize",
];

const PRELUDE: &[&str] = &[
    "std::borrow::ToOwned",
    "std::boxed::Box",
    "std::clone::Clone",
    "std::cmp::Eq",
    "std::cmp::Ord",
    "std::cmp::PartialEq",
    "std::cmp::PartialOrd",
    "std::convert::AsMut",
    "std::convert::AsRef",
    "std::convert::From",
    "std::convert::Into",
    "std::convert::TryFrom",
    "std::convert::TryInto",
    "std::default::Default",
    "std::future::Future",
    "std::future::IntoFuture",
    "std::iter::DoubleEndedIterator",
    "std::iter::ExactSizeIterator",
    "std::iter::Extend",
    "std::iter::FromIterator",
    "std::iter::IntoIterator",
    "std::iter::Iterator",
    "std::marker::Copy",
    "std::marker::Send",
    "std::marker::Sized",
    "std::marker::Sync",
    "std::marker::Unpin",
    "std::ops::AsyncFn",
    "std::ops::AsyncFnMut",
    "std::ops::AsyncFnOnce",
    "std::ops::Drop",
    "std::ops::Fn",
    "std::ops::FnMut",
    "std::ops::FnOnce",
    "std::option::Option",
    "std::result::Result",
    "std::string::String",
    "std::string::ToString",
    "std::vec::Vec",
];

/// Names that a service file may use without a path, and that a glob import of their module is known to bring.
const COMMON: &[&str] = &[
    "std::borrow::Cow",
    "std::collections::BTreeMap",
    "std::collections::BTreeSet",
    "std::collections::HashMap",
    "std::collections::HashSet",
    "std::collections::VecDeque",
    "std::net::IpAddr",
    "std::net::SocketAddr",
    "std::path::Path",
    "std::path::PathBuf",
    "std::sync::Arc",
    "std::sync::Mutex",
    "std::sync::RwLock",
    "std::time::Duration",
    "di_core::AsyncLazy",
    "di_core::AsyncLocator",
    "di_core::AsyncProvider",
    "di_core::Lazy",
    "di_core::Locator",
    "di_core::Provider",
    "di_core::Scoped",
];

pub fn prelude(name: &str) -> Option<String> {
    find(PRELUDE, name).or_else(|| PRIMITIVES.contains(&name).then(|| name.to_owned()))
}

pub fn common(name: &str) -> Option<String> {
    find(COMMON, name)
}

fn find(paths: &[&str], name: &str) -> Option<String> {
    paths
        .iter()
        .find(|path| path.strip_suffix(name).is_some_and(|module| module.ends_with("::")))
        .map(|path| (*path).to_owned())
}

/// One spelling for what the standard library exports under several.
pub fn normalize(path: String) -> String {
    let name = path.rsplit("::").next().unwrap_or_default();
    let is_alias = ["std::collections::", "std::primitive::", "std::prelude::", "tokio::time::"]
        .iter()
        .any(|module| path.starts_with(module));
    prelude(name).or_else(|| common(name)).filter(|_| is_alias).unwrap_or(path)
}

pub fn is_std(path: &str) -> bool {
    path.starts_with("std::") || PRIMITIVES.contains(&path)
}

/// Derives that implement the trait of their own name, and no trait or method of the user's.
pub fn is_known_derive(name: &str) -> bool {
    matches!(
        name,
        "Clone"
            | "Copy"
            | "Debug"
            | "Default"
            | "Eq"
            | "Hash"
            | "Ord"
            | "PartialEq"
            | "PartialOrd"
            | "Serialize"
            | "Deserialize"
            | "Injectable"
    )
}

pub fn is_inert_attribute(name: &str) -> bool {
    matches!(
        name,
        "derive"
            | "di"
            | "serde"
            | "allow"
            | "expect"
            | "warn"
            | "deny"
            | "forbid"
            | "repr"
            | "must_use"
            | "non_exhaustive"
            | "deprecated"
            | "skip"
    )
}

/// Standard traits that a type has only if it says so itself.
pub fn needs_own_impl(path: &str) -> bool {
    matches!(
        path,
        "std::clone::Clone"
            | "std::default::Default"
            | "std::fmt::Debug"
            | "std::fmt::Display"
            | "std::error::Error"
            | "std::io::Read"
            | "std::io::Write"
    )
}
