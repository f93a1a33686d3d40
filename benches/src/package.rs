//! Generated applications, whose builds are measured.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use graph::{COUNTER, Graph, Public, each};

use crate::command::{cargo, numbers_after, output, root};

const SERVICES_IN_A_FILE: usize = 10;
const EDITED: &str = "src/part50.rs";

/// It notes its own time and peak memory.
pub const SCRIPT: &str = r#"fn main() {
    let start = std::time::Instant::now();
    di_build::compile("config/services.yaml");
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    std::fs::write("script.txt", format!("Seconds: {}\n{status}", start.elapsed().as_secs_f64())).unwrap();
}"#;

#[derive(Clone, Copy)]
pub enum Wiring {
    ByHand,
    Container(Public),
}

pub struct Package {
    name: String,
    edits: usize,
}

impl Package {
    /// A package with no source yet. `$DI` in the dependencies is this checkout.
    pub fn empty(name: &str, dependencies: &str) -> Self {
        let package = Self { name: name.to_owned(), edits: 0 };
        _ = fs::remove_dir_all(package.folder());
        let dependencies = in_checkout(dependencies);
        package.write(
            "Cargo.toml",
            &format!("[package]\nname = '{name}'\nedition = '2024'\n{dependencies}\n[workspace]\n"),
        );
        fs::copy(in_checkout("$DI/Cargo.lock"), package.folder().join("Cargo.lock")).unwrap();
        package
    }

    /// An application whose `main` uses the whole graph. Each service gets `methods` more methods of 14 lines.
    pub fn application(name: &str, graph: Graph, wiring: Wiring, methods: usize) -> Self {
        let (package, container, new) = match wiring {
            Wiring::ByHand => (Self::empty(name, ""), graph.lazy_by_hand(), "Container::new()"),
            Wiring::Container(public) => {
                let crates = "[dependencies]\ndi-core.path = '$DI/di-core'\n[build-dependencies]\ndi-build.path = '$DI/di-build'";
                let package = Self::empty(name, crates);
                package.write("build.rs", SCRIPT);
                package.write("config/services.yaml", &graph.definitions("crate", public, false));
                (package, "di_core::include_container!();".to_owned(), "Container::init().build().unwrap()")
            }
        };
        let files = 0..graph.0 / SERVICES_IN_A_FILE;
        for file in files.clone() {
            let services = file * SERVICES_IN_A_FILE..(file + 1) * SERVICES_IN_A_FILE;
            // With `use crate::*` in each file, name resolution alone would grow with the square of the size.
            let needs: BTreeSet<usize> = services.clone().flat_map(|it| graph.needs(it)).collect();
            let imports = each(needs, |it| format!("use crate::part{}::S{it};\n", it / SERVICES_IN_A_FILE));
            let code = each(services, |it| graph.service(it) + &filler(it, methods));
            let source = format!("use std::sync::Arc;\n\nuse crate::Counted;\n{imports}\n{code}");
            package.write(&format!("src/part{file}.rs"), &source);
        }
        package.write("src/wiring.rs", &format!("#[allow(unused_imports)]\nuse crate::*;\n\n{container}"));
        let modules = each(files, |file| format!("mod part{file};\npub use part{file}::*;\n"));
        let uses = graph.use_top(|it| format!("container.s{it}()"));
        let main =
            format!("fn main() {{\nlet container = wiring::{new};\n{uses}assert_eq!(BUILT.get(), {});\n}}\n", graph.0);
        package.write(
            "src/main.rs",
            &format!(
                "#![allow(dead_code, unused_imports)]\nuse std::sync::Arc;\nmod wiring;\n{modules}{COUNTER}{main}"
            ),
        );
        package
    }

    pub fn folder(&self) -> PathBuf {
        root().join("target/packages").join(&self.name)
    }

    pub fn write(&self, file: &str, content: &str) {
        let path = self.folder().join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// Replaces the first `old` in a file.
    pub fn replace(&self, file: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.folder().join(file)).unwrap();
        assert!(text.contains(old), "{file} has no `{old}`");
        self.write(file, &text.replacen(old, new, 1));
    }

    pub fn add_dependency(&self, table: &str, line: &str) {
        self.replace("Cargo.toml", &format!("[{table}]"), &format!("[{table}]\n{}", in_checkout(line)));
    }

    /// Adds a line to the body of one constructor.
    pub fn edit(&mut self) {
        self.edits += 1;
        self.replace(EDITED, "-> Self {\n", &format!("-> Self {{\n        std::hint::black_box({});\n", self.edits));
    }

    pub fn add_function(&mut self) {
        self.edits += 1;
        self.replace(EDITED, "pub struct", &format!("fn added{}() {{}}\n\npub struct", self.edits));
    }

    /// Each call takes the next constructor.
    pub fn rename_parameter(&mut self) {
        let text = fs::read_to_string(self.folder().join(EDITED)).unwrap();
        let (number, _) = text.split_once("fn new(s").and_then(|(_, rest)| rest.split_once(':')).unwrap();
        self.replace(EDITED, &format!("fn new(s{number}:"), "fn new(first:");
        self.replace(EDITED, &format!("Self {{ s{number},"), &format!("Self {{ s{number}: first,"));
    }

    /// Each call takes the next service.
    pub fn make_public(&mut self) {
        self.replace("config/services.yaml", "public: false", "public: true");
    }

    /// Applications share a target folder, so that their dependencies are built once.
    pub fn cargo(&self, arguments: &str) -> Command {
        let mut command = cargo(&self.folder(), arguments);
        command.env("CARGO_TARGET_DIR", root().join("target/applications"));
        command.env("CARGO_PROFILE_RELEASE_STRIP", "true");
        command
    }

    pub fn clean(&self, profile: &str) {
        output(&mut self.cargo(&format!("clean -p {} --profile {profile}", self.name)));
    }

    pub fn release_kilobytes(&self) -> f64 {
        fs::metadata(root().join("target/applications/release").join(&self.name)).unwrap().len() as f64 / 1e3
    }

    /// The seconds and megabytes of the build script's last run.
    pub fn script_cost(&self) -> (f64, f64) {
        let noted = fs::read_to_string(self.folder().join("script.txt")).unwrap();
        (numbers_after(&noted, "Seconds:")[0], numbers_after(&noted, "VmHWM:")[0] / 1e3)
    }
}

fn in_checkout(text: &str) -> String {
    text.replace("$DI", root().parent().unwrap().to_str().unwrap())
}

fn filler(service: usize, methods: usize) -> String {
    let methods = each(0..methods, |method| {
        format!(
            "    /// Sums the words that are long enough.
    pub fn work{method}(&self, text: &str, limit: usize) -> Option<usize> {{
        let mut total = {service};
        for word in text.split(' ') {{
            if word.len() > limit {{
                total += word.len() * {method};
            }} else if word == \"}}\" {{
                return None;
            }}
        }}
        // A large total means nothing.
        Some(total).filter(|total| *total < 1000)
    }}\n\n"
        )
    });
    if methods.is_empty() { methods } else { format!("impl S{service} {{\n{methods}}}\n\n") }
}
