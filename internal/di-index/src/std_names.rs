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
    "di_config::Secret",
    "di_core::Assisted",
    "di_core::AsyncAssisted",
    "di_core::AsyncLazy",
    "di_core::AsyncLocator",
    "di_core::AsyncProvider",
    "di_core::Lazy",
    "di_core::Locator",
    "di_core::Provider",
    "di_core::Scoped",
    "di_core::Stop",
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

/// Whether a path into the standard library names a trait.
pub fn is_trait(path: &str) -> bool {
    let Some((module, name)) = path.strip_prefix("std::").and_then(|rest| rest.rsplit_once("::")) else { return false };
    match module {
        "clone" | "default" | "error" => true,
        "convert" => name != "Infallible",
        "marker" => !name.starts_with("Phantom"),
        "ops" => !name.starts_with("Range") && !matches!(name, "Bound" | "ControlFlow"),
        "cmp" => !matches!(name, "Ordering" | "Reverse"),
        "iter" => name.ends_with("Iterator") || matches!(name, "Extend" | "Sum" | "Product"),
        _ => OTHER_TRAITS.contains(&name),
    }
}

/// Those in modules that have mostly types.
const OTHER_TRAITS: &[&str] = &[
    "Any",
    "Borrow",
    "BorrowMut",
    "BufRead",
    "BuildHasher",
    "Debug",
    "Display",
    "FromStr",
    "Future",
    "Hash",
    "Hasher",
    "IntoFuture",
    "Read",
    "Seek",
    "Termination",
    "ToOwned",
    "ToSocketAddrs",
    "ToString",
    "Wake",
    "Write",
];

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
            | "doc"
            | "inline"
            | "path"
            | "macro_use"
            | "macro_export"
            | "test"
            | "track_caller"
            | "automatically_derived"
    )
}

/// Standard macros that may stand among items, and declare none.
pub fn is_macro_without_items(name: &str) -> bool {
    matches!(name, "compile_error" | "global_asm")
}

/// Standard modules that have nothing but traits and macros, so that no service's type comes from them.
pub fn has_no_types(module: &str) -> bool {
    module.starts_with("std::") && module.ends_with("::prelude")
}

/// The signature of a function by which one of the usual standard services is made. `T` is the type's argument.
pub fn constructor(path: &str, name: &str) -> Option<String> {
    let (module, short) = path.rsplit_once("::")?;
    let (parameters, can_fail) = match (module, short, name) {
        ("std::sync", "Mutex" | "RwLock", "new") => ("t: T".to_owned(), false),
        ("std::sync", "Barrier", "new") => ("n: usize".to_owned(), false),
        ("std::sync::atomic", _, "new") => {
            let held = short.strip_prefix("Atomic")?.to_lowercase();
            (format!("v: {}", PRIMITIVES.iter().find(|primitive| **primitive == held)?), false)
        }
        ("std::net", "TcpListener" | "UdpSocket", "bind") | ("std::net", "TcpStream", "connect") => {
            ("addr: impl ::std::net::ToSocketAddrs".to_owned(), true)
        }
        ("std::fs", "File", "open" | "create") => {
            ("path: impl ::std::convert::AsRef<::std::path::Path>".to_owned(), true)
        }
        _ => return None,
    };
    Some(format!("fn {name}({parameters}) -> {}", if can_fail { "::std::io::Result<Self>" } else { "Self" }))
}

/// Whether `String` and `&str` both have this standard trait. `argument` is its type argument, as a path.
pub fn is_trait_of_text(path: &str, argument: Option<&str>) -> bool {
    match path {
        "std::convert::AsRef" => matches!(argument, Some("str" | "std::path::Path" | "std::ffi::OsStr" | "[u8]")),
        "std::borrow::Borrow" => argument == Some("str"),
        "std::convert::Into" => matches!(argument, Some("std::string::String" | "std::path::PathBuf")),
        "std::clone::Clone" | "std::fmt::Debug" | "std::fmt::Display" | "std::string::ToString" => true,
        "std::cmp::Eq" | "std::cmp::Ord" | "std::hash::Hash" | "std::net::ToSocketAddrs" => true,
        _ => false,
    }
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

/// The usual standard services that are never `Clone`.
pub fn lacks_clone(path: &str) -> bool {
    match path.rsplit_once("::") {
        Some(("std::sync::atomic", name)) => name.starts_with("Atomic"),
        Some(("std::sync", "Mutex" | "RwLock") | ("std::sync::mpsc", "Receiver") | ("std::fs", "File")) => true,
        Some(("std::net", "TcpListener" | "TcpStream" | "UdpSocket")) => true,
        _ => false,
    }
}
