//! The released API of `di-build`.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;

use di_build::{
    Alias, ArgumentKey, Arguments, Bundle, Call, Compiled, CompilerPass, ContainerBuilder, Definition, Diagnostic,
    Error, Origin, OtherBundles, Phase, Reference, ServiceGraph, Tag, Tagged, Value,
};
use di_config::{Config, Dynamic};
use serde::de::DeserializeOwned;

use crate::macros::AutoTraits;

methods! {
    impl Compiled {
        fn code(&self) -> &str;
        fn warnings(&self) -> &[Diagnostic];
    }
}
implements! {
    Compiled: AutoTraits, Debug;
}

methods! {
    impl ContainerBuilder {
        fn generate(&self);
        fn generate_as(&self, name: &str);
        fn compile(&self) -> Result<Compiled, Error>;
        fn register(&mut self, id: impl AsRef<str>, class: impl Into<String>) -> &mut Definition;
        fn define(&mut self, id: impl AsRef<str>) -> &mut Definition;
        fn has(&self, id: &str) -> bool;
        fn definitions(&self) -> impl ExactSizeIterator<Item = (&str, &Definition)> + Unpin;
        fn definitions_mut(&mut self) -> impl ExactSizeIterator<Item = (&str, &mut Definition)> + Unpin + RefUnwindSafe;
        fn definition(&self, id: &str) -> Result<&Definition, Error>;
        fn definition_mut(&mut self, id: &str) -> Result<&mut Definition, Error>;
        fn remove_definition(&mut self, id: &str) -> Option<Definition>;
        fn set_alias(&mut self, id: impl AsRef<str>, target: impl Into<String>) -> &mut Alias;
        fn aliases(&self) -> impl ExactSizeIterator<Item = (&str, &Alias)> + Unpin;
        fn alias_mut(&mut self, id: &str) -> Result<&mut Alias, Error>;
        fn remove_alias(&mut self, id: &str) -> Option<Alias>;
        fn find_tagged(&self, name: &str) -> Vec<Tagged>;
        fn graph(&self) -> ServiceGraph;
        fn new() -> Self;
        fn for_package(folder: impl AsRef<Path>) -> Self;
        fn environment(&self) -> &str;
        fn set_environment(&mut self, name: impl Into<String>) -> &mut Self;
        fn load(&mut self, path: impl AsRef<Path>) -> &mut Self;
        fn load_project(&mut self, path: impl AsRef<Path>) -> &mut Self;
        fn autoconfigure(&mut self, type_or_trait: impl Into<String>) -> &mut Definition;
        fn add_env_processor(&mut self, name: &str, function: &str) -> &mut Self;
        fn set_parameter(&mut self, name: impl Into<String>, value: impl Into<Value>) -> &mut Self;
        fn has_parameter(&self, name: &str) -> bool;
        fn parameter(&self, name: &str) -> Result<Value, Error>;
        fn parameters(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> + AutoTraits;
        fn remove_parameter(&mut self, name: &str) -> Option<Value>;
        fn add_pass(&mut self, pass: impl CompilerPass + 'static) -> &mut Self;
        fn add_pass_at(&mut self, phase: Phase, priority: i32, pass: impl CompilerPass + 'static) -> &mut Self;
        fn report(&mut self, diagnostic: Diagnostic) -> &mut Self;
        fn add_bundle<B>(&mut self, bundle: B) -> &mut Self where [B: Bundle];
    }
}
implements! {
    ContainerBuilder: Unpin, Clone, Default, Debug;
}

// The pointer keeps a new supertrait, such as `Send`, from holding by chance.
struct RequiredItems<C>(*const C);

impl<C: Config> Bundle for RequiredItems<C> {
    type Config = C;
    const KEY: &'static str = "";
    const FOLDER: &'static str = "";
}

fn bundle_items<B: Bundle>(bundle: B, config: B::Config) -> (impl Sized + 'static, impl Config) {
    let _: [&'static str; 2] = [B::KEY, B::FOLDER];
    let _: fn(&B, &mut ContainerBuilder) = B::add_dependencies;
    let _: fn(&B, &B::Config, &mut OtherBundles) = B::prepend;
    let _: fn(&B, B::Config, &mut ContainerBuilder) -> Result<(), Error> = B::load;
    (bundle, config)
}

methods! {
    impl OtherBundles {
        fn has(&self, key: &str) -> bool;
        fn prepend(&mut self, key: &str, settings: impl Into<Value>) -> &mut Self;
    }
}
implements! {
    OtherBundles: AutoTraits, Debug;
}

methods! {
    impl Alias {
        fn origin(&self) -> &Origin;
        fn target(&self) -> &str;
        fn set_target(&mut self, id: impl Into<String>) -> &mut Self;
        fn is_public(&self) -> bool;
        fn set_public(&mut self, public: bool) -> &mut Self;
    }
}
implements! {
    Alias: AutoTraits, Clone, Debug;
}

implements! {
    ArgumentKey: AutoTraits, Clone, Debug, From<usize>;
    ArgumentKey: From<&'a str> where ['a];
}

methods! {
    impl Arguments {
        fn get(&self, key: impl Into<ArgumentKey>) -> Option<&Value>;
        fn values(&self) -> impl ExactSizeIterator<Item = &Value> + AutoTraits;
    }
}
implements! {
    Arguments: AutoTraits, Clone, Debug, Default, From<()>;
    Arguments: FromIterator<T>, From<Vec<T>> where [T: Into<Value>];
    Arguments: From<[T; N]> where [T: Into<Value>, const N: usize];
}
macro_rules! from_tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        implements! { Arguments: From<($first, $($rest,)*)> where [$first: Into<Value>, $($rest: Into<Value>),*]; }
        from_tuples!($($rest)*);
    };
}
from_tuples!(A B C D E F G H I J K L);

methods! {
    impl Call {
        fn method(&self) -> &str;
        fn origin(&self) -> &Origin;
        fn arguments(&self) -> &Arguments;
    }
}
implements! {
    Call: AutoTraits, Clone, Debug;
}

methods! {
    impl Definition {
        fn origin(&self) -> &Origin;
        fn class(&self) -> Option<&str>;
        fn set_class(&mut self, class: impl Into<String>) -> &mut Self;
        fn set_parent(&mut self, id: impl Into<String>) -> &mut Self;
        fn is_public(&self) -> bool;
        fn set_public(&mut self, public: bool) -> &mut Self;
        fn is_shared(&self) -> bool;
        fn set_shared(&mut self, shared: bool) -> &mut Self;
        fn is_eager(&self) -> bool;
        fn set_eager(&mut self, eager: bool) -> &mut Self;
        fn set_lazy(&mut self, lazy: bool) -> &mut Self;
        fn set_autowire(&mut self, autowire: bool) -> &mut Self;
        fn is_abstract(&self) -> bool;
        fn set_abstract(&mut self, is_abstract: bool) -> &mut Self;
        fn set_synthetic(&mut self, synthetic: bool) -> &mut Self;
        fn set_scope(&mut self, scope: impl Into<String>) -> &mut Self;
        fn set_constructor(&mut self, name: impl Into<String>) -> &mut Self;
        fn set_factory(&mut self, path: impl Into<String>) -> &mut Self;
        fn set_factory_method(&mut self, service: Reference, method: impl Into<String>) -> &mut Self;
        fn set_signature(&mut self, signature: impl Into<String>) -> &mut Self;
        fn arguments(&self) -> &Arguments;
        fn add_argument(&mut self, value: impl Into<Value>) -> &mut Self;
        fn set_argument(&mut self, key: impl Into<ArgumentKey>, value: impl Into<Value>) -> &mut Self;
        fn remove_argument(&mut self, key: impl Into<ArgumentKey>) -> Option<Value>;
        fn set_property(&mut self, field: impl Into<String>, value: impl Into<Value>) -> &mut Self;
        fn calls(&self) -> &[Call];
        fn add_call(&mut self, method: impl Into<String>, arguments: impl Into<Arguments>) -> &mut Self;
        fn remove_calls(&mut self, method: &str) -> &mut Self;
        fn tags(&self) -> &[Tag];
        fn has_tag(&self, name: &str) -> bool;
        fn add_tag(&mut self, tag: impl Into<Tag>) -> &mut Self;
        fn tags_mut(&mut self) -> &mut [Tag];
        fn remove_tag(&mut self, name: &str) -> &mut Self;
        fn set_decorates(&mut self, id: impl Into<String>, priority: i64) -> &mut Self;
        fn set_start(&mut self, method: impl Into<String>) -> &mut Self;
        fn set_shutdown(&mut self, method: impl Into<String>) -> &mut Self;
    }
}
implements! {
    Definition: Unpin, UnwindSafe, RefUnwindSafe, Clone, Debug, Default;
}

methods! {
    impl Reference {
        fn new(id: impl Into<String>) -> Self;
        fn optional(id: impl Into<String>) -> Self;
    }
}
implements! {
    Reference: AutoTraits, Clone, Debug;
}

methods! {
    impl Tag {
        fn new(name: impl Into<String>) -> Self;
        fn with(self, key: impl Into<String>, value: impl Into<Value>) -> Self;
        fn set(&mut self, key: impl Into<String>, value: impl Into<Value>) -> &mut Self;
        fn name(&self) -> &str;
        fn origin(&self) -> &Origin;
        fn get(&self, key: &str) -> Option<&Value>;
        fn attributes(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> + AutoTraits;
    }
}
implements! {
    Tag: AutoTraits, Clone, Debug;
    Tag: From<T> where [T: Into<String>];
}

methods! {
    impl Tagged {
        fn id(&self) -> &str;
        fn tag(&self) -> &Tag;
        fn origin(&self) -> &Origin;
        fn priority(&self) -> i64;
        fn attribute<T>(&self, key: &str) -> Result<T, Error> where [T: DeserializeOwned];
    }
}
implements! {
    Tagged: AutoTraits, Clone, Debug;
}

methods! {
    impl Value {
        fn null() -> Self;
        fn text(text: &str) -> Self;
        fn map<K, V>(entries: impl IntoIterator<Item = (K, V)>) -> Self where [K: Into<String>, V: Into<Self>];
        fn tagged(tag: impl Into<String>, index_by: Option<&str>) -> Self;
        fn constant(path: impl Into<String>) -> Self;
        fn expression(code: impl Into<String>) -> Self;
        fn origin(&self) -> &Origin;
        fn as_reference(&self) -> Option<&str>;
        fn as_str(&self) -> Option<&str>;
        fn deserialize_into<T>(&self) -> Result<T, Error> where [T: DeserializeOwned];
    }
}
implements! {
    Value: AutoTraits, Clone, Debug, From<bool>, From<i8>, From<i16>, From<i32>, From<i64>, From<u8>, From<u16>,
        From<u32>, From<u64>, From<i128>, From<isize>, From<usize>, From<f32>, From<f64>, From<String>, From<char>,
        From<Reference>;
    Value: From<&'a String>, From<&'a str>, From<&'a di_config::Value> where ['a];
    Value: From<&'a Dynamic<T>> where ['a, T: 'a];
    Value: From<Option<T>>, FromIterator<T>, From<Vec<T>> where [T: Into<Value>];
    Value: From<[T; N]> where [T: Into<Value>, const N: usize];
}

methods! {
    impl ServiceGraph {
        fn users_of(&self, id: &str) -> Vec<&str>;
        fn dependencies_of(&self, id: &str) -> Vec<&str>;
    }
}
implements! {
    ServiceGraph: AutoTraits, Debug;
}

struct Pass<T: ?Sized>(T);

impl<T: ?Sized> CompilerPass for Pass<T> {
    fn process(&self, _: &mut ContainerBuilder) -> Result<(), Error> {
        unreachable!()
    }
}
const _: fn(&dyn CompilerPass, &mut ContainerBuilder) -> Result<(), Error> = |pass, builder| pass.process(builder);
implements! {
    F: CompilerPass where [F: Fn(&mut ContainerBuilder) -> Result<(), Error>];
}

implements! {
    Phase: AutoTraits, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord;
}
const _: Phase = Phase::BeforeOptimization;
const _: Phase = Phase::Optimize;
const _: Phase = Phase::BeforeRemoving;
const _: Phase = Phase::Remove;
const _: Phase = Phase::AfterRemoving;

fn compile(path: impl AsRef<Path>) {
    let () = di_build::compile(path);
}

// These are `di-config`'s own types, not copies.
const _: fn(di_config::Diagnostic) -> Diagnostic = |same| same;
const _: fn(di_config::Error) -> Error = |same| same;
const _: fn(di_config::Label) -> di_build::Label = |same| same;
const _: fn(di_config::Origin) -> Origin = |same| same;
const _: fn(di_config::Severity) -> di_build::Severity = |same| same;
