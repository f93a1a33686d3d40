//! Serves the application until SIGTERM or Ctrl-C. With `--check`, it only shows its settings.

use std::process::ExitCode;

use tokio::net::TcpListener;
use web::{Container, Server};

#[tokio::main]
async fn main() -> ExitCode {
    run().await.inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

async fn run() -> Result<(), Box<dyn std::error::Error>> {
    if std::env::args_os().any(|argument| argument == "--check") {
        print!("{}", Container::init().check_settings()?);
        return Ok(());
    }
    let container = Container::init().build().await?;
    // Controllers and listeners are built later, so `build()` leaves their variables unchecked.
    container.check_env()?;
    let Server { address, environment } = &**container.server();
    tracing::info!("starting in {environment}");
    let listener = TcpListener::bind(address).await.map_err(|error| format!("cannot listen on {address}: {error}"))?;
    Ok(di_axum::serve(listener, web::router(&container)?, container).await?)
}
