//! Queues a job for each request, and says at its end how many it has done.

use std::time::Duration;

use di_axum::Inject;
use di_core::{Injectable, Stop};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

di_core::include_container!("api");

#[di_core::factory(split)]
fn jobs() -> (UnboundedSender<()>, UnboundedReceiver<()>) {
    unbounded_channel()
}

#[derive(Injectable)]
#[di(public, entry = "api")]
struct Orders(UnboundedSender<()>);

#[derive(Injectable)]
#[di(run = "work", shutdown = "drain", entry = "api")]
struct Packer {
    jobs: UnboundedReceiver<()>,
    #[di(default)]
    done: usize,
}

impl Packer {
    async fn work(&mut self, stop: Stop) {
        loop {
            tokio::select! {
                () = stop.requested() => return,
                _ = self.jobs.recv() => self.done += 1,
            }
            if self.done == 200 {
                println!("busy");
            }
        }
    }

    fn drain(&mut self) {
        while self.jobs.try_recv().is_ok() {
            self.done += 1;
        }
        println!("{}", self.done);
    }
}

async fn order(Inject(orders): Inject<Orders>) {
    tokio::time::sleep(Duration::from_millis(10)).await;
    orders.0.send(()).unwrap();
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let container = Container::init().build()?;
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
    println!("http://{}/", listener.local_addr()?);
    let router = axum::Router::new().fallback(order).with_state(container.clone());
    Ok(di_axum::serve(listener, router, container).await?)
}
