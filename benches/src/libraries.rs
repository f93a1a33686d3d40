//! What reading tokio, sqlx and reqwest adds to the build script's time.

use crate::command::output;
use crate::package::{Package, SCRIPT};
use crate::{compare, heading};

const DEPENDENCIES: &str = "[dependencies]
di-core.path = '$DI/di-core'
reqwest = { version = '0.13', default-features = false }
sqlx = { version = '0.8', default-features = false, features = ['runtime-tokio', 'sqlite'] }
tokio = { version = '1', features = ['full'] }
[build-dependencies]
di-build.path = '$DI/di-build'";

const SERVICES: &str = "services:
  _defaults: { public: true }
  options: { class: sqlx::sqlite::SqlitePoolOptions, calls: [[max_connections, [2]]], public: false }
  pool: { class: sqlx::SqlitePool, factory: ['@options', connect], arguments: ['sqlite::memory:'], shutdown: close }
  reqwest::Client: { factory: reqwest::Client::builder, calls: [[timeout, [5s]], [user_agent, [shop]], [build]] }
  permits: { class: tokio::sync::Semaphore, arguments: [3] }
  listener: { class: tokio::net::TcpListener, constructor: bind, arguments: ['127.0.0.1:0'] }
";

pub fn measure() {
    let package = Package::empty("libraries", DEPENDENCIES);
    package.write("build.rs", SCRIPT);
    package.write("config/services.yaml", SERVICES);
    package.write("src/lib.rs", "");
    let script_after = |edit: &str| {
        package.write("src/lib.rs", &format!("di_core::include_container!();\n{edit}\n"));
        output(&mut package.cargo("check"));
        package.script_cost().0
    };
    let mut best = [f64::MAX; 3];
    for _ in 0..5 {
        package.clean("dev");
        let times = ["pub fn f() {}", "pub fn f() { f() }", "pub fn g() {}"].map(script_after);
        best = std::array::from_fn(|at| best[at].min(times[at]));
    }
    heading("The script with types of tokio, sqlx and reqwest, against its limit");
    compare("The first time", (best[0], 2.0), "s", 1.0);
    compare("After editing a body", (best[1], 0.1), "s", 1.0);
    compare("After changing a function", (best[2], 0.1), "s", 1.0);
}
