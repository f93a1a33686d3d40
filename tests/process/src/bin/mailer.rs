//! A worker on a thread, which hangs where `HANG` says.

use std::time::Duration;

use di_core::{Injectable, Stop};

di_core::include_container!("mailer");

#[derive(Injectable)]
#[di(run = "work", shutdown = "close", entry = "mailer")]
struct Mailer {
    #[di(value = "%env(HANG)%")]
    hangs_when: String,
}

impl Mailer {
    fn work(&self, stop: Stop) {
        println!("working");
        tokio::runtime::Handle::current().block_on(stop.requested());
        self.reach("stopping");
    }

    fn close(&self) {
        self.reach("closing");
    }

    fn reach(&self, stage: &str) {
        println!("{stage}");
        if self.hangs_when == stage {
            loop {
                std::thread::park();
            }
        }
    }
}

#[tokio::main]
async fn main() -> Result<(), di_core::Error> {
    di_tokio::run(Container::init().build()?).grace_period(Duration::from_secs(3600)).await
}
