use std::sync::Arc;

use di_core::{Injectable, Stop};

di_core::include_container!("api");

#[derive(Injectable)]
struct Pool;

#[derive(Injectable)]
#[di(public, entry = "api")]
struct Api(Arc<Pool>);

#[derive(Injectable)]
#[di(run = "work", entry = "worker")]
struct Mailer(Arc<Pool>, #[di(value = "%env(SMTP_URL)%")] String);

impl Mailer {
    async fn work(self, _: Stop) {}
}

fn main() {}
