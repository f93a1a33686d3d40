//! What reading tokio, sqlx and reqwest adds to the build script's time.

use crate::command::output;
use crate::package::{Package, SCRIPT};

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

/// As many services, with none of another crate.
const OWN_SERVICES: &str = "services:
  _defaults: { public: true }
  a: { class: crate::Own, arguments: [1] }
  b: { class: crate::Own, arguments: [2] }
  c: { class: crate::Own, arguments: [3] }
  d: { class: crate::Own, arguments: [4] }
";

/// The script's seconds: the first time, after editing a body, and after changing a function.
fn times(package: &Package, services: &str) -> [f64; 3] {
    package.write("config/services.yaml", services);
    package.clean("dev");
    ["pub fn f() {}", "pub fn f() { f() }", "pub fn g() {}"].map(|edit| {
        package.write("src/lib.rs", &format!("di_core::include_container!();\npub struct Own(pub u8);\n{edit}\n"));
        output(&mut package.cargo("check"));
        package.script_cost().0
    })
}

pub fn measure() {
    let package = Package::empty("libraries", DEPENDENCIES);
    package.write("build.rs", SCRIPT);
    package.write("src/lib.rs", "");
    let mut best = [[f64::MAX; 3]; 2];
    for _ in 0..5 {
        for (best, services) in best.iter_mut().zip([SERVICES, OWN_SERVICES]) {
            let times = times(&package, services);
            *best = std::array::from_fn(|at| best[at].min(times[at]));
        }
    }
    println!(
        "\n| The script | With tokio, sqlx and reqwest | Without | Extra | Target |\n| --- | --- | --- | --- | --- |"
    );
    let rows = [("The first time", 2.0), ("After editing a body", 0.1), ("After changing a function", 0.1)];
    for (at, (what, target)) in rows.into_iter().enumerate() {
        let (with, without) = (best[0][at], best[1][at]);
        let verdict = if with - without <= target { "" } else { ", **missed**" };
        println!("| {what} | {with:.3} s | {without:.3} s | {:.3} s | ≤ {target} s{verdict} |", with - without);
    }
}
