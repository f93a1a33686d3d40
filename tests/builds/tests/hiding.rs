//! Hides services behind random mixes of `cfg`, features, macros, re-exports and a dependency. The container must have
//! exactly those that rustc compiled. `DI_SEEDS=100` tries more programs.

use builds::{Application, checkout};

const SERVICES_PER_CRATE: usize = 20;

const MACROS: &str = "
#[macro_export] macro_rules! pass_on { ($($item:item)*) => { $($item)* } }
#[macro_export] macro_rules! only_if { ($if:meta; $($item:item)*) => { $(#[cfg($if)] $item)* } }
#[macro_export] macro_rules! swallow { ($($token:tt)*) => {} }
#[macro_export] macro_rules! in_module { ($name:ident { $($token:tt)* }) => { pub mod $name { $($token)* } } }
#[macro_export] macro_rules! last_of {
    ({ $($token:tt)* }) => { $($token)* };
    ($first:tt $($rest:tt)+) => { $crate::last_of! { $($rest)+ } };
}
";

const TRAITS: &str = "
pub trait Plugin: Send + Sync { fn name(&self) -> &'static str; fn counts(&self) -> bool { true } }
pub trait Decoy: Send + Sync { fn name(&self) -> &'static str; fn counts(&self) -> bool { false } }
pub mod shelf { pub use crate::Plugin as Real; pub mod all { pub use super::*; } }
";

struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }
}

/// Writes one of the two crates.
struct Writer<'a> {
    application: &'a Application,
    random: &'a mut Random,
    is_main: bool,
    names: usize,
    /// Whether the present service is behind `cfg(test)`, so that it must name itself by a tag.
    may_be_for_tests: bool,
}

impl Writer<'_> {
    fn kit(&self) -> &'static str {
        if self.is_main { "kit" } else { "crate" }
    }

    fn folder(&self) -> &'static str {
        if self.is_main { "src" } else { "kit/src" }
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("m{}", self.names)
    }

    fn condition(&mut self, depth: usize) -> String {
        let own: &[&str] = if self.is_main { &["debug_assertions", "flag"] } else { &["feature = \"c\""] };
        match self.random.below(if depth == 0 { 4 } else { 8 }) {
            0 | 1 => format!("feature = \"{}\"", self.random.pick(&["a", "b"])),
            2 => self.random.pick(&["unix", "windows", "target_pointer_width = \"64\"", "true", "never_set"]).into(),
            3 if self.may_be_for_tests => "test".to_owned(),
            3 => self.random.pick(own).to_owned(),
            4 | 5 => format!("not({})", self.condition(depth - 1)),
            6 => format!("any({}, {})", self.condition(depth - 1), self.condition(depth - 1)),
            _ => format!("all({}, {})", self.condition(depth - 1), self.condition(depth - 1)),
        }
    }

    /// A service, and beside it a function by which the program can tell that rustc compiled it.
    fn service(&mut self, name: &str) -> String {
        let (kit, is_tagged) = (self.kit(), self.random.below(2) == 0);
        self.may_be_for_tests = is_tagged;
        let real = self.random.pick(&["Plugin", "shelf::Real", "shelf::all::Real"]);
        let (tag, import) = if is_tagged {
            ("#[di(tag(\"plugin\"))]", format!("use {kit}::{real} as Role;"))
        } else {
            let it = self.condition(1);
            ("", format!("#[cfg({it})] use {kit}::Decoy as Role; #[cfg(not({it}))] use {kit}::{real} as Role;"))
        };
        let mut code = format!(
            "pub mod {name} {{ {import} #[derive(di_core::Injectable)] {tag} pub struct It;
            impl Role for It {{ fn name(&self) -> &'static str {{ \"{name}\" }} }}
            impl crate::Compiled {{ pub fn {name}() -> bool {{ It.counts() }} }} }}"
        );
        for depth in (0..self.random.below(4)).rev() {
            code = self.hidden(&code, depth == 0);
        }
        code
    }

    fn hidden(&mut self, code: &str, is_outermost: bool) -> String {
        let (kit, name, condition) = (self.kit(), self.name(), self.condition(2));
        match self.random.below(if is_outermost { 12 } else { 9 }) {
            0 => format!("#[cfg({condition})] pub mod {name} {{ {code} }}"),
            1 => format!("pub mod {name} {{ #![cfg({condition})] {code} }}"),
            2 => format!("#[cfg_attr({condition}, cfg(any()))] pub mod {name} {{ {code} }}"),
            3 => format!("{kit}::pass_on! {{ {code} }}"),
            4 => format!("{kit}::only_if! {{ {condition}; {code} }}"),
            5 => format!("#[cfg({condition})] {kit}::in_module!({name} {{ {code} }});"),
            6 => format!("{kit}::last_of! {{ {{ compile_error!(\"never\"); }} {{ {code} }} }}"),
            7 => format!("cfg_if::cfg_if! {{ if #[cfg({condition})] {{}} else {{ {code} }} }}"),
            8 if self.random.below(3) == 0 => format!("{kit}::swallow! {{ {code} }}"),
            8 => format!("macro_rules! {name} {{ () => {{ {code} }} }} {name}!();"),
            choice => {
                self.application.write(format!("{}/{name}.rs", self.folder()), code);
                match choice {
                    9 => format!("#[cfg({condition})] pub mod {name};"),
                    10 => format!("{kit}::only_if! {{ {condition}; pub mod {name}; }}"),
                    _ => format!("#[cfg({condition})] include!(\"{name}.rs\");"),
                }
            }
        }
    }

    /// The services, and `compiled()`, which lists those that are there. An inherent function wins over a trait's.
    fn services(&mut self) -> String {
        let prefix = if self.is_main { "own" } else { "kit" };
        let (mut code, mut fallbacks, mut list) = (String::new(), String::new(), String::new());
        for name in (0..SERVICES_PER_CRATE).map(|number| format!("{prefix}_{number}")) {
            code += &(self.service(&name) + "\n");
            fallbacks += &format!("fn {name}() -> bool {{ false }} ");
            list += &format!("Compiled::{name}().then_some(\"{name}\"), ");
        }
        format!(
            "{code}pub struct Compiled; trait Absent {{ {fallbacks} }} impl Absent for Compiled {{}}
            pub fn compiled() -> Vec<&'static str> {{ [{list}].into_iter().flatten().collect() }}"
        )
    }
}

fn write_program(application: &Application, seed: u64) {
    let mut random = Random(seed);
    let mut services = |is_main| {
        let mut writer = Writer { application, random: &mut random, is_main, names: 0, may_be_for_tests: false };
        _ = std::fs::remove_dir_all(application.path(writer.folder()));
        writer.services()
    };
    let (of_kit, own) = (services(false), services(true));
    let allow = "#![allow(warnings, macro_expanded_macro_exports_accessed_by_absolute_paths)]";
    application.write("kit/src/lib.rs", format!("{allow}{MACROS}{TRAITS}{of_kit}"));
    let main = r#"
        di_core::include_container!();
        #[derive(di_core::Injectable)] #[di(public)]
        struct All(#[di(tagged = "plugin")] Vec<std::sync::Arc<dyn kit::Plugin>>);
        fn main() {
            let mut wired: Vec<_> = Container::init().build().unwrap().all().0.iter().map(|it| it.name()).collect();
            let mut compiled = [compiled(), kit::compiled()].concat();
            wired.sort();
            compiled.sort();
            println!("wired: {wired:?}\ncompiled: {compiled:?}");
        }
        #[test] fn in_tests() { println!(); main() }"#;
    application.write("src/main.rs", format!("{allow}\n{own}{main}"));
}

#[test]
fn the_container_has_exactly_the_services_that_rustc_compiled() {
    let (application, root) = (Application::empty(), checkout());
    let (core, build) = (root.join("di-core"), root.join("di-build"));
    let shared = format!("edition = '2024'\n[dependencies]\ncfg-if = '1'\ndi-core.path = {core:?}\n");
    application
        .write("kit/Cargo.toml", format!("[package]\nname = 'kit'\n{shared}[features]\na = []\nb = ['c']\nc = []"));
    application.write(
        "Cargo.toml",
        format!(
            "[package]\nname = 'hiding'\n{shared}kit = {{ path = 'kit', features = ['a'] }}\n\
             [build-dependencies]\ndi-build.path = {build:?}\n\
             [features]\ndefault = ['a']\na = []\nb = ['kit/b']\n[workspace]"
        ),
    );
    let script =
        r#"fn main() { di_build::ContainerBuilder::new().set_cfg("flag").load("config/services.yaml").generate(); }"#;
    application.write("build.rs", script).write(
        "config/services.yaml",
        "services:\n  _instanceof:\n    dyn kit::Plugin: { tags: [plugin] }\n  \
         app: { resource: ../src }\n  kit: { resource: ../kit/src }\n",
    );

    let mut lists = Vec::new();
    for seed in 0..std::env::var("DI_SEEDS").map_or(3, |count| count.parse().unwrap()) {
        write_program(&application, seed);
        let without_assertions = "run --config profile.dev.package.hiding.debug-assertions=false --features b";
        for command in ["run", without_assertions, "test --no-default-features -- --nocapture"] {
            let run = application.cargo(command, &[]);
            assert!(run.is_success, "seed {seed}, {command}: {}", run.log);
            let after = |label| run.output.lines().find_map(|line| line.strip_prefix(label)).unwrap().to_owned();
            assert_eq!(after("wired: "), after("compiled: "), "seed {seed}, {command}");
            lists.push(after("wired: "));
        }
    }
    assert!(lists.windows(2).all(|pair| pair[0] != pair[1]), "each way of building should hide other services");
}
