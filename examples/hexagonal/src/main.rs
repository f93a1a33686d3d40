//! Publishes each argument as a post: `cargo run -p hexagonal -- Hello World`

#[tokio::main(flavor = "current_thread")]
async fn main() -> anyhow::Result<()> {
    let container = hexagonal::Container::init().build().await?;
    let outcome = container.console().run(std::env::args().skip(1)).await;
    container.shutdown().await?;
    outcome
}
