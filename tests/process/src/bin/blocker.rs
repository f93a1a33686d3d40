//! An async worker that blocks for ever, in the way that `BLOCK` says.

use std::time::Duration;

use di_core::Injectable;

di_core::include_container!("blocker");

#[derive(Injectable)]
#[di(run = "work", entry = "blocker")]
struct Blocker(#[di(value = "%env(BLOCK)%")] String);

impl Blocker {
    async fn work(&self) -> ! {
        if self.0 == "elsewhere" {
            _ = tokio::task::spawn_blocking(block).await;
        }
        block()
    }
}

fn block() -> ! {
    println!("blocking");
    loop {
        std::thread::park();
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), di_core::Error> {
    di_tokio::run(Container::init().build()?).grace_period(Duration::ZERO).await
}
