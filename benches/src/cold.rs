//! The first build of an application, with all its dependencies.

use crate::build_time::best;
use crate::command::{cargo, output, seconds};
use crate::package::Package;
use crate::{compare, heading};

const OURS: &str = "di-core.path = '$DI/di-core'\n[build-dependencies]\ndi-build.path = '$DI/di-build'";
const SERDE: &str = "serde = { version = '1', features = ['derive'] }\nserde_json = '1'";
const WEB: &str = "axum = '0.8'
sqlx = { version = '0.8', features = ['runtime-tokio', 'postgres'] }
tokio = { version = '1', features = ['full'] }";

const SMALL: &str = r#"
di_core::include_container!();
#[derive(di_core::Injectable)]
#[di(public)]
struct Greeter;
fn main() { Container::init().build().unwrap().greeter(); }
"#;

const SMALL_WITH_SERDE: &str = r#"
#[derive(serde::Serialize)]
struct Greeter;
fn main() { serde_json::to_string(&Greeter).unwrap(); }
"#;

const USERS: &str = r#"
impl Users {
    async fn count(&self) -> axum::Json<Option<i64>> {
        axum::Json(sqlx::query_scalar("select count(*) from users").fetch_one(&self.0).await.ok())
    }
}
"#;

const SERVER: &str = r#"
di_core::include_container!();
#[di_core::factory]
async fn pool(#[di(value = "%env(DATABASE_URL)%")] url: &str) -> sqlx::Result<sqlx::PgPool> {
    sqlx::PgPool::connect(url).await
}
#[derive(di_core::Injectable)]
#[di(public, eager)]
struct Users(sqlx::PgPool);
#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let container = Container::init().build().await?;
    let count = axum::routing::get(|users: di_axum::Inject<Users>| async move { users.count().await });
    let router = axum::Router::new().route("/", count).with_state(container.clone());
    Ok(di_axum::serve(tokio::net::TcpListener::bind("127.0.0.1:0").await?, router, container).await?)
}
"#;

const SERVER_BY_HAND: &str = r#"
use std::sync::Arc;
struct Users(sqlx::PgPool);
#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let users = Arc::new(Users(sqlx::PgPool::connect(&std::env::var("DATABASE_URL")?).await?));
    let count = axum::routing::get(|users: axum::extract::State<Arc<Users>>| async move { users.count().await });
    let router = axum::Router::new().route("/", count).with_state(users);
    Ok(axum::serve(tokio::net::TcpListener::bind("127.0.0.1:0").await?, router).await?)
}
"#;

pub fn small() {
    let packages = [application("cold", OURS, SMALL), application("cold_serde", SERDE, SMALL_WITH_SERDE)];
    heading("Against `serde` with its derive and `serde_json`");
    compare("Cold build of a new application", cold_seconds(3, &packages), "s", 3.0);
}

pub fn server() {
    let by_hand = format!("{SERDE}\n{WEB}");
    let ours = format!("{by_hand}\ndi-axum.path = '$DI/di-axum'\n{OURS}");
    let packages = [
        application("cold_server", &ours, &format!("{SERVER}{USERS}")),
        application("cold_server_by_hand", &by_hand, &format!("{SERVER_BY_HAND}{USERS}")),
    ];
    heading("Against the same wired by hand");
    compare("Cold build of an axum and sqlx application", cold_seconds(2, &packages), "s", 1.15);
}

fn application(name: &str, dependencies: &str, main: &str) -> Package {
    let package = Package::empty(name, &format!("[dependencies]\n{dependencies}"));
    package.write("src/main.rs", main);
    if dependencies.contains("di-build") {
        package.write("build.rs", "fn main() { di_build::compile(\"services.yaml\"); }");
        package.write("services.yaml", "services:\n  app: { resource: src }\n");
    }
    output(&mut cargo(&package.folder(), "fetch"));
    package
}

fn cold_seconds(rounds: usize, packages: &[Package; 2]) -> (f64, f64) {
    let [ours, baseline] = best(rounds, || {
        packages.each_ref().map(|package| {
            output(&mut cargo(&package.folder(), "clean"));
            // As for a dependency from git or a registry, which the others are.
            seconds(cargo(&package.folder(), "build").env("CARGO_INCREMENTAL", "0"))
        })
    });
    (ours, baseline)
}
