//! Whether the script's time and memory grow no faster than its input, for each way of wiring.

use std::process::Command;

use graph::each;

use crate::command::{cargo, numbers_after, output, root};
use crate::package::Package;

const SMALL: usize = 200;
const TARGET: f64 = 13.0;

/// Writes `src/lib.rs` and `services.yaml` for this many services.
type Shape = fn(&Package, usize) -> (String, String);

const SHAPES: [(&str, Shape); 18] = [
    ("20 rules over types that are each in a macro call", rules),
    ("Traits with one implementation each", traits),
    ("Imports with `ignore_errors`", imports),
    ("Async services above eager async ones", asynchronous),
    ("`resolve:` in each service, with as many parameters", resolved),
    ("Derives that a `resource:` finds", derives),
    ("Factories", factories),
    ("Public generics, inferred", generics),
    ("Instances of one generic", instances),
    ("Collections by trait", collections),
    ("Tags and decorators", decorators),
    ("Split tuples", tuples),
    ("Settings", settings),
    ("Workers with hooks and entries", workers),
    ("Scoped services and handles", scopes),
    ("One cycle through handles", cycle),
    ("Choices", choices),
    ("Parents, aliases and unused services", parents),
];

pub fn measure() {
    output(&mut cargo(root(), "build -p script"));
    println!("\n| Ten times the input | {SMALL} services | {} | Time | Memory | Target |", 10 * SMALL);
    println!("| --- | --- | --- | --- | --- | --- |");
    for (number, (name, shape)) in SHAPES.into_iter().enumerate() {
        let [small, large] = [SMALL, 10 * SMALL].map(|size| cost(&package(number, shape, size)));
        let (time, memory) = (large.0 / small.0, large.1 / small.1);
        let verdict = if time.max(memory) <= TARGET { "" } else { ", **missed**" };
        println!("| {name} | {:.2} s | {:.2} s | {time:.1}× | {memory:.1}× | ≤ {TARGET}×{verdict} |", small.0, large.0);
    }
}

fn package(number: usize, shape: Shape, size: usize) -> Package {
    let crates = "[dependencies]\ndi-config = '*'\ndi-core = '*'\ndi-tokio = '*'\nother = '*'";
    let package = Package::empty(&format!("shape_{number}_{size}"), crates);
    let (source, services) = shape(&package, size);
    package.write("src/lib.rs", &format!("use std::sync::Arc;\nuse di_core::*;\ninclude_container!();\n{source}"));
    package.write("services.yaml", &services);
    package
}

/// Seconds and kilobytes, the best of five.
fn cost(package: &Package) -> (f64, f64) {
    let run = |_| {
        let printed = output(Command::new(root().join("target/debug/script")).current_dir(package.folder()));
        (numbers_after(&printed, "Seconds:")[0], numbers_after(&printed, "VmHWM:")[0])
    };
    (0..5).map(run).fold((f64::MAX, f64::MAX), |best, it| (best.0.min(it.0), best.1.min(it.1)))
}

fn services(size: usize, definition: impl Fn(usize) -> String) -> String {
    let all = each(0..size, |it| format!("  {}\n", definition(it).replace('\n', "\n  ")));
    format!("services:\n  _defaults: {{ autowire: true }}\n{all}")
}

fn lines(size: usize, line: impl Fn(usize) -> String) -> String {
    each(0..size, |it| line(it) + "\n")
}

fn found(source: String) -> (String, String) {
    (source, "services:\n  app: { resource: src }\n".to_owned())
}

fn rules(_: &Package, size: usize) -> (String, String) {
    let types = lines(size, |it| format!("pub struct S{it}; other::note!(S{it}); impl T{} for S{it} {{}}", it % 20));
    let rules = lines(20, |it| format!("    crate::T{it}: {{ tags: [t{it}] }}"));
    let definitions = services(size, |it| format!("crate::S{it}: {{ public: true }}"));
    (lines(20, |it| format!("pub trait T{it} {{}}")) + &types, format!("{definitions}  _instanceof:\n{rules}"))
}

fn traits(_: &Package, size: usize) -> (String, String) {
    let source = lines(size / 2, |it| {
        format!(
            "pub trait T{it}: Send + Sync {{}} pub struct S{it}; impl T{it} for S{it} {{}} pub struct U{it}(pub Arc<dyn T{it}>);"
        )
    });
    (source, services(size / 2, |it| format!("crate::S{it}: ~\ncrate::U{it}: {{ public: true }}")))
}

fn imports(package: &Package, size: usize) -> (String, String) {
    for it in 0..size {
        package.write(&format!("parts/{it}.yaml"), &format!("services: {{ crate::S{it}: {{ public: true }} }}"));
    }
    let imports = lines(size, |it| format!("  - {{ resource: parts/{it}.yaml, ignore_errors: true }}"));
    (lines(size, |it| format!("pub struct S{it};")), format!("imports:\n{imports}"))
}

fn asynchronous(_: &Package, size: usize) -> (String, String) {
    let source = "pub struct Pool; impl Pool { pub async fn new() -> Self { Self } }
        pub struct Pools(pub Vec<Arc<Pool>>);
        pub struct User; impl User { pub async fn new(_: Arc<Pools>) -> Self { Self } }";
    let pairs = services(size / 2, |it| {
        format!(
            "pool{it}: {{ class: crate::Pool, eager: true, tags: [pool] }}\nuser{it}: {{ class: crate::User, public: true }}"
        )
    });
    (source.to_owned(), pairs + "  crate::Pools: { arguments: [!tagged_iterator pool] }\n")
}

fn resolved(_: &Package, size: usize) -> (String, String) {
    let users =
        services(size, |it| format!("s{it}: {{ class: crate::S, public: true, arguments: ['%env(resolve:V{it})%'] }}"));
    (
        "pub struct S(pub String);".to_owned(),
        format!("{users}parameters:\n{}", lines(size, |it| format!("  p{it}: text"))),
    )
}

fn derives(_: &Package, size: usize) -> (String, String) {
    let need = |it: usize| if it == 0 { String::new() } else { format!("Arc<S{}>", it / 2) };
    found(lines(size, |it| format!("#[derive(Injectable)] #[di(public)] pub struct S{it}({});", need(it))))
}

fn factories(_: &Package, size: usize) -> (String, String) {
    let need = |it: usize| if it == 0 { String::new() } else { format!("_: &S{}", it / 2) };
    found(lines(size, |it| format!("pub struct S{it}; #[factory(public)] fn s{it}({}) -> S{it} {{ S{it} }}", need(it))))
}

fn generics(_: &Package, size: usize) -> (String, String) {
    found(lines(size / 2, |it| {
        format!(
            "pub trait T{it} {{}} #[derive(Injectable)] pub struct S{it}; impl T{it} for S{it} {{}}
            #[derive(Injectable)] #[di(public)] pub struct U{it}<P: T{it}>(Arc<P>);"
        )
    }))
}

fn instances(_: &Package, size: usize) -> (String, String) {
    let users =
        lines(size / 2, |it| format!("#[derive(Injectable)] #[di(public)] pub struct U{it}(Arc<Table<[u8; {it}]>>);"));
    found(users + "#[derive(Injectable)] pub struct Table<T>(std::marker::PhantomData<T>);")
}

fn collections(_: &Package, size: usize) -> (String, String) {
    found(lines(size / 2, |it| {
        format!(
            "pub trait T{it}: Send + Sync {{}} #[derive(Injectable)] pub struct S{it}; impl T{it} for S{it} {{}}
            #[derive(Injectable)] #[di(public)] pub struct U{it}(Vec<Arc<dyn T{it}>>);"
        )
    }))
}

fn decorators(_: &Package, size: usize) -> (String, String) {
    let source = "pub struct S; pub struct Around(pub Arc<S>); pub struct All(pub Vec<Arc<Around>>);";
    let triples = services(size / 3, |it| {
        format!(
            "s{it}: {{ class: crate::S, tags: [t{it}] }}\naround{it}: {{ class: crate::Around, decorates: s{it} }}\n\
            all{it}: {{ class: crate::All, public: true, arguments: [!tagged_iterator t{it}] }}"
        )
    });
    (source.to_owned(), triples)
}

fn tuples(_: &Package, size: usize) -> (String, String) {
    found(lines(size / 4, |it| {
        format!(
            "pub struct A{it}; pub struct B{it}; #[factory(split)] fn pair{it}() -> (A{it}, B{it}) {{ (A{it}, B{it}) }}
            #[derive(Injectable)] #[di(public)] pub struct U{it}(Arc<A{it}>, B{it});"
        )
    }))
}

fn settings(_: &Package, size: usize) -> (String, String) {
    let sections = lines(size / 2, |it| {
        format!(
            "#[derive(di_config::Config, Clone)] pub struct C{it} {{ pub port: u16 }}
            #[derive(Injectable)] #[di(public)] pub struct U{it}(Arc<C{it}>, #[di(value = \"%setting(c{it}.port)%\")] u16);"
        )
    });
    let fields = lines(size / 2, |it| format!("pub c{it}: C{it},"));
    found(format!(
        "{sections}#[derive(di_config::Config, Injectable)] #[di(settings(env_prefix = \"APP\"))] pub struct All {{ {fields} }}"
    ))
}

fn workers(_: &Package, size: usize) -> (String, String) {
    let source = "pub struct S; impl S { pub async fn work(&mut self, _: Stop) {} pub fn close(&self) {} }";
    let workers =
        services(size, |it| format!("s{it}: {{ class: crate::S, run: work, shutdown: close, entry: e{} }}", it % 4));
    (source.to_owned(), workers)
}

fn scopes(_: &Package, size: usize) -> (String, String) {
    let pairs = services(size / 2, |it| {
        format!(
            "job{it}: {{ class: crate::Job, scope: job }}\nuser{it}: {{ class: crate::User, public: true, arguments: ['@job{it}'] }}"
        )
    });
    ("pub struct Job; pub struct User(pub Scoped<Job>);".to_owned(), pairs)
}

fn cycle(_: &Package, size: usize) -> (String, String) {
    let ring = services(size, |it| {
        format!("s{it}: {{ class: crate::S, public: true, arguments: ['@s{}'] }}", (it + 1) % size)
    });
    ("pub struct S(pub Lazy<S>);".to_owned(), ring)
}

fn choices(_: &Package, size: usize) -> (String, String) {
    let pairs = services(size / 2, |it| {
        format!(
            "s{it}: {{ class: crate::S }}\nchoice{it}: {{ class: crate::S, public: true, select: '%env(V{it})%', cases: {{ on: '@s{it}' }} }}"
        )
    });
    ("pub struct S;".to_owned(), pairs)
}

fn parents(_: &Package, size: usize) -> (String, String) {
    let families = services(size / 4, |it| {
        format!(
            "parent{it}: {{ class: crate::S, abstract: true }}\nchild{it}: {{ parent: parent{it} }}\n\
            alias{it}: {{ alias: child{it}, public: true }}\nunused{it}: {{ class: crate::S }}"
        )
    });
    ("pub struct S;".to_owned(), families)
}
