//! Writes each contender as a module with the same functions: `new`, `use_top`, and `borrow`, `own` or `call`.

mod peers;
mod static_dispatch;

use std::fs;
use std::path::PathBuf;

use graph::{COUNTER, EXTRAS, Graph, Public, each};

const GRAPH: Graph = Graph(100);
const LARGE: Graph = Graph(1000);
const LAST: usize = GRAPH.0 - 1;

const REQUEST: &str = "
pub fn request(container: &Container) { std::hint::black_box(container.request_scope().build().unwrap().r2()); }";

const REQUEST_BY_HAND: &str = "
use std::sync::OnceLock;
struct Request { r2: OnceLock<Arc<R2>>, r1: OnceLock<Arc<R1>>, r0: OnceLock<Arc<R0>>, app: Container }
impl Request {
    fn r0(&self) -> &Arc<R0> {
        self.r0.get_or_init(|| Arc::new(R0 { a: self.app.s0().clone(), counted: Counted::default() }))
    }
    fn r1(&self) -> &Arc<R1> {
        let make = || R1 { a: self.app.s1().clone(), b: self.r0().clone(), counted: Counted::default() };
        self.r1.get_or_init(|| Arc::new(make()))
    }
    fn r2(&self) -> &Arc<R2> {
        self.r2.get_or_init(|| Arc::new(R2 { a: self.r0().clone(), b: self.r1().clone(), counted: Counted::default() }))
    }
}
pub fn request(app: &Container) {
    let scope = Arc::new(Request { r2: OnceLock::new(), r1: OnceLock::new(), r0: OnceLock::new(), app: app.clone() });
    std::hint::black_box(scope.r2());
}";

fn module(name: &str, types: &str, content: &str) -> String {
    format!("pub mod {name} {{\nuse std::sync::Arc;\nuse crate::{types}::*;\n{content}\n}}\n")
}

fn with_accessors(container: &str, new: &str) -> String {
    let uses = GRAPH.use_top(|it| format!("container.s{it}()"));
    format!(
        "{container}
        pub fn new() -> Container {{ {new} }}
        pub fn use_top(container: &Container) {{ {uses} }}
        #[inline] pub fn borrow(container: &Container) -> &Arc<S{LAST}> {{ container.s{LAST}() }}
        #[inline] pub fn own(container: &Container) -> Arc<S{LAST}> {{ Arc::clone(borrow(container)) }}"
    )
}

fn main() {
    let types = |graph: Graph| each(graph.all(), |it| graph.service(it)) + EXTRAS;
    let mut source = format!("pub mod counter {{ {COUNTER} }}\n");
    source += &(module("small", "counter", &types(GRAPH)) + &module("large", "counter", &types(LARGE)));
    let by_hand = |code: String| with_accessors(&format!("use crate::counter::*;\n{code}"), "Container::new()");
    source += &module("eager_by_hand", "small", &by_hand(GRAPH.eager_by_hand()));
    source += &module("lazy_by_hand", "small", &by_hand(GRAPH.lazy_by_hand() + REQUEST_BY_HAND));

    let scoped = ["R0", "R1", "R2"];
    let containers = [
        ("eager", "small", true, &[][..]),
        ("lazy", "small", false, &[]),
        ("eager_with_handle", "small", true, &["Later"]),
        ("lazy_with_handle", "small", false, &["Later"]),
        ("scoped", "small", false, &scoped),
        ("scoped_large", "large", false, &scoped),
    ];
    for (name, types, _, extras) in containers {
        let request = if extras == scoped { REQUEST } else { "" };
        let include = format!("di_core::include_container!({name:?});{request}");
        source += &module(name, types, &with_accessors(&include, "Container::init().build().unwrap()"));
    }
    source += &(peers::all(GRAPH) + &static_dispatch::all());

    // The index reads a package, so the source is laid out as one.
    let package = PathBuf::from(std::env::var_os("OUT_DIR").unwrap()).join("package");
    fs::create_dir_all(package.join("src")).unwrap();
    fs::write(package.join("Cargo.toml"), "[package]\nname = 'runtime'\n[dependencies]\ndi-core = '*'\n").unwrap();
    fs::write(package.join("src/lib.rs"), source).unwrap();
    for (name, types, is_eager, extras) in containers {
        let graph = if types == "large" { LARGE } else { GRAPH };
        let definitions = graph.definitions(&format!("crate::{types}"), Public::All, is_eager);
        let file = package.join(name).with_extension("yaml");
        fs::write(&file, definitions + &each(extras, |extra| format!("  crate::{types}::{extra}: ~\n"))).unwrap();
        di_build::ContainerBuilder::for_package(&package).load(file).generate_as(name);
    }
    fs::write(package.join("inferred.yaml"), static_dispatch::SERVICES).unwrap();
    di_build::ContainerBuilder::for_package(&package).load("inferred.yaml").generate_as("inferred");
}
