//! The released API of `di-config`.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::ffi::OsString;
use std::fmt::{Debug, Display};
use std::hash::{BuildHasher, Hash};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::num::NonZero;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use di_config::{
    Attribute, Config, Diagnostic, Dynamic, Element, Entry, Error, Kind, Label, Loader, Map, Node, Origin, Processed,
    Schema, Secret, Severity, Source, Tree, Value, shape,
};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::macros::AutoTraits;

methods! {
    impl Schema<'_> {
        fn partial(self) -> Self;
        fn placeholders(self, pattern: impl Into<String>) -> Self;
        fn to_value(&self) -> Value;
    }
}
implements! {
    Schema<'a>: Send, Sync, Unpin, Clone, Debug, Display where ['a];
}

methods! {
    impl Diagnostic {
        fn error(code: &'static str, message: impl Into<String>) -> Self;
        fn warning(code: &'static str, message: impl Into<String>) -> Self;
        fn at(self, origin: &Origin, text: impl Into<String>) -> Self;
        fn also(self, origin: &Origin, text: impl Into<String>) -> Self;
        fn note(self, text: impl Into<String>) -> Self;
        fn help(self, text: impl Into<String>) -> Self;
        fn suggest<S>(self, wrong: &str, known: impl IntoIterator<Item = S>, otherwise: impl Into<String>) -> Self
            where [S: AsRef<str>];
        fn severity(&self) -> Severity;
        fn code(&self) -> &'static str;
        fn message(&self) -> &str;
        fn labels(&self) -> &[Label];
        fn notes(&self) -> &[String];
        fn helps(&self) -> &[String];
    }
}
implements! {
    Diagnostic: AutoTraits, Clone, Debug, PartialEq, Eq, Display, std::error::Error;
}

methods! {
    impl Label {
        fn origin(&self) -> &Origin;
        fn text(&self) -> &str;
    }
}
implements! {
    Label: AutoTraits, Clone, Debug, PartialEq, Eq;
}

implements! {
    Severity: AutoTraits, Clone, Copy, Debug, PartialEq, Eq;
}
const _: Severity = Severity::Error;
const _: Severity = Severity::Warning;

methods! {
    impl Error {
        fn diagnostics(&self) -> &[Diagnostic];
    }
}
implements! {
    Error: AutoTraits, Clone, PartialEq, Eq, From<Diagnostic>, FromIterator<Diagnostic>,
        IntoIterator<Item = Diagnostic, IntoIter = std::vec::IntoIter<Diagnostic>>, Display, Debug, std::error::Error;
}

methods! {
    impl Loader {
        fn new() -> Self;
        fn file(self, path: impl AsRef<Path>) -> Self;
        fn optional_file(self, path: impl AsRef<Path>) -> Self;
        fn source(self, source: Source) -> Self;
        fn env_prefix(self, prefix: impl Into<String>) -> Self;
        fn env_vars(
            self, prefix: impl Into<String>,
            variables: impl IntoIterator<Item = (impl Into<OsString>, impl Into<OsString>)>
        ) -> Self;
        fn layer<T>(self, name: &str, settings: &T) -> Self where [T: Serialize + ?Sized];
        fn value(self, value: Value) -> Self;
        fn load<T>(&self) -> Result<T, Error> where [T: Config];
        fn process(&self, tree: &Tree) -> Result<Processed, Error>;
    }
}
implements! {
    Loader: AutoTraits, Clone, Default, Debug;
}

methods! {
    impl Origin {
        fn caller() -> Self;
        fn variable(&self) -> Option<&str>;
        fn file(&self) -> Option<&str>;
        fn position(&self) -> Option<(usize, usize)>;
        fn text(&self) -> Option<&str>;
        fn narrow(&self, part: &str) -> Self;
    }
}
implements! {
    Origin: AutoTraits, Clone, Default, PartialEq, Eq, Display, Debug;
}

methods! {
    impl Processed {
        fn build<T>(&self) -> Result<T, Error> where [T: Config];
        fn get<T>(&self, path: &str) -> Result<T, Error> where [T: Config];
        fn find(&self, path: &str) -> Option<&Value>;
        fn value(&self) -> &Value;
        fn redacted(&self) -> Value;
        fn warnings(&self) -> &[Diagnostic];
    }
}
implements! {
    Processed: AutoTraits, Clone, Display, Debug;
}

methods! {
    impl Source {
        fn new(name: impl Into<String>, text: impl Into<String>) -> Self;
        fn read(path: &Path, name: impl Into<String>) -> Result<Self, Diagnostic>;
        fn name(&self) -> &str;
        fn text(&self) -> &str;
        fn origin(&self, range: Range<usize>) -> Origin;
    }
}
implements! {
    Source: AutoTraits, Clone, Debug;
}

methods! {
    impl Node {
        fn map() -> Node<shape::Map>;
        fn list<S>(item: Node<S>) -> Node<shape::List>;
        fn keyed<S>(item: Node<S>) -> Node<shape::Keyed>;
        fn choice() -> Node<shape::Choice>;
        fn scalar() -> Node<shape::Leaf>;
        fn string() -> Node<shape::Leaf>;
        fn boolean() -> Node<shape::Boolean>;
        fn integer() -> Node<shape::Integer>;
        fn float() -> Node<shape::Float>;
        fn enumeration(values: impl IntoIterator<Item = impl Into<Value>>) -> Node<shape::Leaf>;
        fn variable() -> Node<shape::Leaf>;
    }
    impl Node<shape::Map> {
        fn child<S>(self, name: impl Into<String>, node: Node<S>) -> Self;
        fn add_defaults(self) -> Self;
        fn can_be_enabled(self) -> Self;
        fn can_be_disabled(self) -> Self;
        fn ignore_extra_keys(self) -> Self;
        fn keep_extra_keys(self) -> Self;
        fn shorthand(self, child: impl Into<String>) -> Self;
        fn can_be_unset(self) -> Self;
        fn no_deep_merge(self) -> Self;
        fn no_new_keys(self) -> Self;
        fn keep_dashes(self) -> Self;
        fn singular(self, singular: impl Into<String>, plural: impl Into<String>) -> Self;
        fn strict(self) -> Self;
    }
    impl Node<shape::Keyed> {
        fn key_attribute(self, name: impl Into<String>) -> Self;
        fn not_empty(self) -> Self;
        fn cast_to_list(self) -> Self;
        fn can_be_unset(self) -> Self;
        fn no_deep_merge(self) -> Self;
        fn no_new_keys(self) -> Self;
        fn keep_dashes(self) -> Self;
        fn singular(self, singular: impl Into<String>, plural: impl Into<String>) -> Self;
        fn strict(self) -> Self;
        fn default(self, value: impl Into<Value>) -> Self;
    }
    impl Node<shape::Choice> {
        fn name(self, name: impl Into<String>) -> Self;
        fn name_with<S>(self, name: impl Into<String>, content: Node<S>) -> Self;
        fn default(self, value: impl Into<Value>) -> Self;
    }
    impl Node<shape::List> {
        fn not_empty(self) -> Self;
        fn cast_to_list(self) -> Self;
        fn can_be_unset(self) -> Self;
        fn no_deep_merge(self) -> Self;
        fn no_new_keys(self) -> Self;
        fn keep_dashes(self) -> Self;
        fn singular(self, singular: impl Into<String>, plural: impl Into<String>) -> Self;
        fn strict(self) -> Self;
        fn default(self, value: impl Into<Value>) -> Self;
    }
    impl Node<shape::Leaf> {
        fn not_empty(self) -> Self;
        fn default(self, value: impl Into<Value>) -> Self;
    }
    impl Node<shape::Integer> {
        fn min(self, min: impl Into<i128>) -> Self;
        fn max(self, max: impl Into<i128>) -> Self;
        fn default(self, value: impl Into<Value>) -> Self;
    }
    impl Node<shape::Float> {
        fn min(self, min: impl Into<f64>) -> Self;
        fn max(self, max: impl Into<f64>) -> Self;
        fn default(self, value: impl Into<Value>) -> Self;
    }
    impl<S> Node<S> {
        fn into_any(self) -> Node;
        fn required(self) -> Self;
        fn nullable(self) -> Self;
        fn no_overwrite(self) -> Self;
        fn secret(self) -> Self;
        fn dynamic(self) -> Self;
        fn build_time(self) -> Self;
        fn null_like(self, value: impl Into<Value>) -> Self;
        fn true_like(self, value: impl Into<Value>) -> Self;
        fn false_like(self, value: impl Into<Value>) -> Self;
        fn normalize(self, rewrite: impl Fn(Value) -> Value + Send + Sync + 'static) -> Self;
        fn validate(self, check: impl Fn(&Value) -> Result<(), String> + Send + Sync + 'static) -> Self;
        fn transform(self, change: impl Fn(Value) -> Result<Value, String> + Send + Sync + 'static) -> Self;
        fn deprecated(self, advice: impl Into<String>) -> Self;
        fn info(self, text: impl Into<String>) -> Self;
        fn example(self, value: impl Into<Value>) -> Self;
    }
    impl Node<shape::Boolean> {
        fn default(self, value: impl Into<Value>) -> Self;
    }
}
implements! {
    Node<S>: Send where [S: Send];
    Node<S>: Sync where [S: Sync];
    Node<S>: Unpin where [S: Unpin];
    Node<S>: Clone where [S: Clone];
    Node<S>: Debug where [S];
}

methods! {
    impl Tree {
        fn yaml_reference(&self) -> String;
        fn xml_reference(&self) -> String;
        fn json_schema(&self) -> Schema<'_>;
        fn new<S>(name: impl Into<String>, root: Node<S>) -> Self;
        fn of<T>(name: impl Into<String>) -> Self where [T: Config];
        fn name(&self) -> &str;
        fn process(&self, layers: impl IntoIterator<Item = Value>) -> Result<Processed, Error>;
        fn process_with_placeholders(
            &self, layers: impl IntoIterator<Item = Value>, is_placeholder: impl Fn(&str) -> bool
        ) -> Result<Processed, Error>;
    }
}
implements! {
    Tree: Send, Sync, Unpin, Clone, Debug;
}

implements! {
    Option<T>: Config where [T: Config];
    Box<T>: Config where [T: Config];
    Arc<T>: Config where [T: Config];
    Vec<T>: Config where [T: Config];
    VecDeque<T>: Config where [T: Config];
    BTreeSet<T>: Config where [T: Config + Ord];
    HashSet<T, S>: Config where [T: Config + Eq + Hash, S: BuildHasher + Default + 'static];
    BTreeMap<K, T>: Config where [T: Config, K: Config + Ord];
    HashMap<K, T, S>: Config where [T: Config, K: Config + Eq + Hash, S: BuildHasher + Default + 'static];
    i8: Config;
    i16: Config;
    i32: Config;
    i64: Config;
    i128: Config;
    isize: Config;
    u8: Config;
    u16: Config;
    u32: Config;
    u64: Config;
    u128: Config;
    usize: Config;
    NonZero<u8>: Config;
    NonZero<u16>: Config;
    NonZero<u32>: Config;
    NonZero<u64>: Config;
    NonZero<usize>: Config;
    f64: Config;
    f32: Config;
    bool: Config;
    String: Config;
    PathBuf: Config;
    Duration: Config;
    char: Config;
    IpAddr: Config;
    Ipv4Addr: Config;
    Ipv6Addr: Config;
    SocketAddr: Config;
    (): Config;
}
// The pointer keeps a new supertrait, such as `Send`, from holding by chance.
struct RequiredItems(*const ());

impl Config for RequiredItems {
    fn node() -> Node {
        unreachable!()
    }

    fn from_value(_: &Value) -> Result<Self, Error> {
        unreachable!()
    }
}

fn config_items<T: Config>(config: T) -> impl Sized + 'static {
    let _: fn() -> Node = T::node;
    let _: fn(&Value) -> Result<T, Error> = T::from_value;
    let _: fn(&T) -> Option<Value> = T::to_value;
    config
}

methods! {
    impl<T> Dynamic<T> {
        fn literal(&self) -> Option<&T>;
        fn placeholder(&self) -> Option<&str>;
        fn value(&self) -> &Value;
        fn origin(&self) -> &Origin;
    }
}
implements! {
    Dynamic<T>: Send where [T: Send];
    Dynamic<T>: Sync where [T: Sync];
    Dynamic<T>: Unpin where [T: Unpin];
    Dynamic<T>: UnwindSafe where [T: UnwindSafe];
    Dynamic<T>: RefUnwindSafe where [T: RefUnwindSafe];
    Dynamic<T>: Clone where [T: Clone];
    Dynamic<T>: PartialEq where [T: PartialEq];
    Dynamic<T>: Default where [T: Config + Default];
    Dynamic<T>: Config where [T: Config];
    Dynamic<T>: Debug where [T: Debug];
}

methods! {
    impl<T> Secret<T> {
        fn new(secret: T) -> Self;
        fn expose(&self) -> &T;
    }
}
implements! {
    Secret<T>: Send where [T: Send];
    Secret<T>: Sync where [T: Sync];
    Secret<T>: Unpin where [T: Unpin];
    Secret<T>: UnwindSafe where [T: UnwindSafe];
    Secret<T>: RefUnwindSafe where [T: RefUnwindSafe];
    Secret<T>: Clone where [T: Clone];
    Secret<T>: Default where [T: Default];
    Secret<T>: PartialEq where [T: PartialEq];
    Secret<T>: Eq where [T: Eq];
    Secret<T>: Config where [T: Config];
    Secret<T>: Debug where [T];
}

methods! {
    impl Entry {
        fn key(&self) -> &str;
        fn origin(&self) -> &Origin;
        fn value(&self) -> &Value;
    }
}
implements! {
    Entry: AutoTraits, Clone, Debug, PartialEq;
}

methods! {
    impl Kind {
        fn describe(&self) -> &'static str;
    }
}
implements! {
    Kind: AutoTraits, Clone, Debug, PartialEq;
}
const _: Kind = Kind::Null;
const _: fn(bool) -> Kind = Kind::Bool;
const _: fn(i128) -> Kind = Kind::Int;
const _: fn(f64) -> Kind = Kind::Float;
const _: fn(String) -> Kind = Kind::String;
const _: fn(Vec<Value>) -> Kind = Kind::List;
const _: fn(Map) -> Kind = Kind::Map;
const _: fn(String, Box<Value>) -> Kind = Kind::Tagged;

methods! {
    impl Map {
        fn insert(&mut self, key: impl Into<String>, origin: Origin, value: Value) -> Option<Entry>;
        fn get(&self, key: &str) -> Option<&Entry>;
        fn remove(&mut self, key: &str) -> Option<Entry>;
        fn iter(&self) -> impl ExactSizeIterator<Item = &Entry> + AutoTraits;
        fn len(&self) -> usize;
        fn is_empty(&self) -> bool;
    }
}
implements! {
    Map: AutoTraits, Clone, Debug, Default, PartialEq;
}

methods! {
    impl Value {
        fn map<K, V>(entries: impl IntoIterator<Item = (K, V)>) -> Self where [K: Into<String>, V: Into<Self>];
        fn from_element(element: &Element) -> Self;
        fn is_default(&self) -> bool;
        fn is_placeholder(&self) -> bool;
        fn is_secret(&self) -> bool;
        fn new(kind: Kind, origin: Origin) -> Self;
        fn from_yaml(source: &Source) -> Result<Self, Error>;
        fn kind(&self) -> &Kind;
        fn into_kind(self) -> Kind;
        fn origin(&self) -> &Origin;
        fn as_str(&self) -> Option<&str>;
        fn get(&self, key: &str) -> Option<&Value>;
        fn deserialize_into<T>(&self) -> Result<T, Diagnostic> where [T: DeserializeOwned];
    }
}
implements! {
    Value: AutoTraits, Config, From<Kind>, From<()>, From<bool>, From<i8>, From<i16>, From<i32>, From<i64>, From<u8>,
        From<u16>, From<u32>, From<u64>, From<i128>, From<isize>, From<usize>, From<f64>, From<f32>, From<char>,
        From<String>, Serialize, Clone, Debug, PartialEq;
    Value: From<&'a str> where ['a];
    Value: From<Vec<T>> where [T: Into<Value>];
    Value: From<[T; N]> where [T: Into<Value>, const N: usize];
    Value: Deserialize<'de> where ['de];
}

methods! {
    impl Attribute {
        fn name(&self) -> &str;
        fn namespace(&self) -> Option<&str>;
        fn origin(&self) -> &Origin;
        fn text(&self) -> &str;
        fn text_origin(&self) -> &Origin;
        fn value(&self) -> Value;
    }
}
implements! {
    Attribute: AutoTraits, Clone, Debug;
}

methods! {
    impl Element {
        fn from_xml(source: &Source) -> Result<Self, Error>;
        fn name(&self) -> &str;
        fn namespace(&self) -> Option<&str>;
        fn origin(&self) -> &Origin;
        fn attributes(&self) -> &[Attribute];
        fn attribute(&self, name: &str) -> Option<&Attribute>;
        fn children(&self) -> &[Self];
        fn text(&self) -> &str;
        fn text_origin(&self) -> &Origin;
        fn value(&self) -> Value;
    }
}
implements! {
    Element: AutoTraits, Clone, Debug;
}

implements! {
    shape::Any: AutoTraits, Clone, Copy, Debug;
    shape::Leaf: AutoTraits, Clone, Copy, Debug;
    shape::Boolean: AutoTraits, Clone, Copy, Debug;
    shape::Integer: AutoTraits, Clone, Copy, Debug;
    shape::Float: AutoTraits, Clone, Copy, Debug;
    shape::Map: AutoTraits, Clone, Copy, Debug;
    shape::List: AutoTraits, Clone, Copy, Debug;
    shape::Keyed: AutoTraits, Clone, Copy, Debug;
    shape::Choice: AutoTraits, Clone, Copy, Debug;
}
const _: fn(Node) -> Node<shape::Any> = |node| node;
// A shape has no variants.
const _: fn(shape::Any) -> ! = |shape| match shape {};
const _: fn(shape::Leaf) -> ! = |shape| match shape {};
const _: fn(shape::Boolean) -> ! = |shape| match shape {};
const _: fn(shape::Integer) -> ! = |shape| match shape {};
const _: fn(shape::Float) -> ! = |shape| match shape {};
const _: fn(shape::Map) -> ! = |shape| match shape {};
const _: fn(shape::List) -> ! = |shape| match shape {};
const _: fn(shape::Keyed) -> ! = |shape| match shape {};
const _: fn(shape::Choice) -> ! = |shape| match shape {};

#[derive(Config)]
struct Derived {
    #[config(default = 1)]
    count: u8,
}
implements! {
    Derived: Config;
}
