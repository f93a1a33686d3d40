//! The two servers of `docs/process.md`, in one process.

use std::net::SocketAddr;
use std::sync::{Arc, OnceLock};

use actix_web::{App, HttpServer, web};
use di_core::{Injectable, Stop};

di_core::include_container!();

#[derive(Injectable)]
#[di(run = "serve")]
pub struct Grpc {
    listener: tokio::net::TcpListener,
    routes: tonic::service::Routes,
}

impl Grpc {
    async fn serve(self, stop: Stop) -> Result<(), tonic::transport::Error> {
        let incoming = tonic::transport::server::TcpIncoming::from(self.listener);
        let router = tonic::transport::Server::builder().add_routes(self.routes);
        router.serve_with_incoming_shutdown(incoming, stop.requested()).await
    }
}

#[derive(Injectable)]
#[di(run = "serve")]
pub struct Http {
    listener: std::net::TcpListener,
    greeter: Arc<Greeter>,
}

impl Http {
    async fn serve(self, stop: Stop) -> std::io::Result<()> {
        let greeter = web::Data::from(self.greeter);
        let app = move || App::new().app_data(greeter.clone()).route("/", web::get().to(greet));
        let server = HttpServer::new(app).listen(self.listener)?.shutdown_signal(stop.requested()).run();
        server.await
    }
}

#[derive(Injectable)]
pub struct Greeter(#[di(value = "Hello")] String);

async fn greet(greeter: web::Data<Greeter>) -> String {
    greeter.0.clone()
}

/// Where the servers listen.
#[derive(Injectable)]
#[di(public)]
pub struct Addresses {
    #[di(default)]
    grpc: OnceLock<SocketAddr>,
    #[di(default)]
    http: OnceLock<SocketAddr>,
}

#[di_core::factory]
async fn grpc_listener(addresses: &Addresses) -> std::io::Result<tokio::net::TcpListener> {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
    _ = addresses.grpc.set(listener.local_addr()?);
    Ok(listener)
}

#[di_core::factory]
fn http_listener(addresses: &Addresses) -> std::io::Result<std::net::TcpListener> {
    let listener = std::net::TcpListener::bind("127.0.0.1:0")?;
    _ = addresses.http.set(listener.local_addr()?);
    Ok(listener)
}

#[di_core::factory]
fn routes() -> tonic::service::Routes {
    tonic::service::Routes::new(tonic_health::server::health_reporter().1)
}

#[cfg(test)]
mod tests {
    use tokio::io::{AsyncReadExt, AsyncWriteExt};
    use tokio::net::TcpStream;
    use tonic_health::pb::HealthCheckRequest;
    use tonic_health::pb::health_check_response::ServingStatus;
    use tonic_health::pb::health_client::HealthClient;

    use super::*;

    #[tokio::test]
    async fn both_answer_and_end_on_the_stop() {
        let container = Container::init().build().await.unwrap();
        let [grpc, http] = [&container.addresses().grpc, &container.addresses().http].map(|it| *it.get().unwrap());
        let running = tokio::spawn(di_tokio::run(container.clone()).until(std::future::pending::<()>()));

        let channel = tonic::transport::Endpoint::new(format!("http://{grpc}")).unwrap().connect().await.unwrap();
        let answer = HealthClient::new(channel).check(HealthCheckRequest::default()).await.unwrap();
        assert_eq!(answer.into_inner().status(), ServingStatus::Serving);

        let (mut stream, mut answer) = (TcpStream::connect(http).await.unwrap(), String::new());
        stream.write_all(b"GET / HTTP/1.1\r\nHost: test\r\nConnection: close\r\n\r\n").await.unwrap();
        stream.read_to_string(&mut answer).await.unwrap();
        assert!(answer.starts_with("HTTP/1.1 200") && answer.ends_with("Hello"), "{answer}");

        container.stop().request();
        running.await.unwrap().unwrap();
        assert!(TcpStream::connect(grpc).await.is_err());
    }

    #[test]
    fn the_manual_has_this_code() {
        let (_, section) = include_str!("../../../docs/process.md").split_once("## Other servers").unwrap();
        let recipes: Vec<_> =
            section.split("```rust").skip(1).map(|block| block.split("```").next().unwrap()).collect();
        assert!(recipes.len() == 2 && recipes.iter().all(|recipe| include_str!("lib.rs").contains(recipe)));
    }
}
