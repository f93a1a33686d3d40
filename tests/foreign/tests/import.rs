//! Runs against a database file and a loopback server of its own.

use std::error::Error;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::thread::JoinHandle;

use foreign::Container;

/// Answers one request, and returns its head.
fn catalogue() -> (String, JoinHandle<Vec<String>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/title", listener.local_addr().unwrap());
    let server = std::thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        let head = BufReader::new(&stream).lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
        stream.write_all(b"HTTP/1.1 200 OK\r\ncontent-length: 4\r\n\r\nSalt").unwrap();
        head
    });
    (url, server)
}

#[tokio::test]
async fn a_title_goes_from_the_server_to_the_database() {
    let (folder, (url, server)) = (tempfile::tempdir().unwrap(), catalogue());
    let database = format!("sqlite:{}?mode=rwc", folder.path().join("shop.db").display());
    let container = Container::init().env("DATABASE_URL", database).env("CATALOGUE_URL", url).build().await.unwrap();

    container.importer().unwrap().import().await.unwrap();
    let head = server.join().unwrap();
    assert!(head[0] == "GET /title HTTP/1.1" && head.contains(&"user-agent: shop/1.0".to_owned()), "{head:?}");
    let pool: &sqlx::SqlitePool = container.pool();
    let titles: Vec<String> = sqlx::query_scalar("SELECT name FROM titles").fetch_all(pool).await.unwrap();
    assert_eq!((titles, pool.options().get_max_connections()), (vec!["Salt".to_owned()], 2));

    container.shutdown().await.unwrap();
    assert!(pool.is_closed());
}

#[tokio::test]
async fn a_foreign_error_is_the_source() {
    let folder = tempfile::tempdir().unwrap();
    let missing = format!("sqlite:{}", folder.path().join("absent.db").display());
    let init = Container::init().env("DATABASE_URL", missing).env("CATALOGUE_URL", "http://127.0.0.1/unused");
    let error = init.build().await.unwrap_err();
    assert_eq!(error.service(), Some("pool"));
    assert!(error.source().unwrap().is::<sqlx::Error>());
}

#[tokio::test]
async fn written_signatures_give_the_same_services() {
    let (url, server) = catalogue();
    let folder = tempfile::tempdir().unwrap();
    let database = format!("sqlite:{}?mode=rwc", folder.path().join("shop.db").display());
    let init = foreign::signatures::Container::init().env("DATABASE_URL", database).env("CATALOGUE_URL", url);
    let container = init.build().await.unwrap();

    container.importer().unwrap().import().await.unwrap();
    assert!(server.join().unwrap().contains(&"user-agent: shop/1.0".to_owned()));
    container.shutdown().await.unwrap();
    assert!(container.pool().is_closed());
}

#[tokio::test]
async fn pools_clients_caches_and_listeners_need_no_signature() {
    let container = foreign::libraries::Container::init().build().unwrap();
    let sum: u8 = sqlx::query_scalar("SELECT 1 + 1").fetch_one(&**container.pool().await.unwrap()).await.unwrap();
    assert_eq!(sum, 2);
    assert_eq!(container.redis().unwrap().get_connection_info().redis_settings().db(), 3);
    let policy = container.prices().policy();
    assert_eq!((policy.max_capacity(), policy.time_to_live().unwrap().as_secs()), (Some(100), 90));
    assert_eq!(container.stock().policy().max_capacity(), Some(7));
    assert_eq!(container.permits().available_permits(), 3);
    assert!(container.listener().await.unwrap().local_addr().unwrap().ip().is_loopback());
}
