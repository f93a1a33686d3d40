#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use di_config::{Config, Secret};
use di_console::{AsyncCommand, Command, Console, Failure, Outcome, Verbosity, clap};
use di_core::{Injectable, Stop};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

use crate::Log;

di_core::include_container!("console");

#[derive(Config, Injectable)]
#[di(settings(env_prefix = "OFFICE"))]
pub struct Settings {
    pub floor: u8,
    #[config(default = "open sesame")]
    pub password: Secret<String>,
}

pub struct Pool(Arc<Log>, String);

#[di_core::factory(public, eager, shutdown = "close")]
pub async fn pool(#[di(value = "%env(OFFICE_DATABASE)%")] url: String, log: Arc<Log>) -> Pool {
    log.add("opened pool");
    if url == "slow" {
        println!("ready");
        std::future::pending::<()>().await;
    }
    Pool(log, url)
}

impl Pool {
    pub async fn close(&self) -> Result<(), &'static str> {
        self.0.add("closed pool");
        if self.1 == "stuck" { Err("it is stuck") } else { Ok(()) }
    }
}

#[derive(Injectable)]
#[di(start = "start", shutdown = "stop", tag("console.needed"))]
pub struct Lights {
    log: Arc<Log>,
}

impl Lights {
    pub fn start(&self) {
        self.log.add("lights on");
    }

    pub fn stop(&self) {
        self.log.add("lights off");
        eprintln!("lights off");
    }
}

/// Greet somebody
#[derive(clap::Parser)]
#[command(name = "ignored")]
pub struct GreetArgs {
    name: String,
    #[arg(long, default_value_t = 1)]
    times: u32,
}

#[derive(Injectable)]
pub struct Greet {
    #[di(value = "Hello")]
    greeting: String,
}

impl Command for Greet {
    const NAME: &str = "greet";
    type Args = GreetArgs;

    fn run(&self, args: GreetArgs, console: &Console) -> Outcome {
        for level in [Verbosity::Normal, Verbosity::Verbose, Verbosity::Debug] {
            writeln!(console.at(level), "{level:?}")?;
        }
        (0..args.times).try_for_each(|_| Ok(writeln!(console, "{}, {}", self.greeting, args.name)?))
    }
}

#[derive(clap::Args)]
pub struct MigrateArgs {
    /// The version to reach
    #[arg(short, default_value = "latest")]
    version: String,
}

#[derive(Injectable)]
pub struct Migrate {
    pool: Arc<Pool>,
}

const MIGRATE: &str = "db:migrate";

impl AsyncCommand for Migrate {
    const NAME: &str = MIGRATE;
    const ABOUT: Option<&str> = Some("Update the database");
    type Args = MigrateArgs;

    async fn run(&self, args: MigrateArgs, _: &Console) -> Outcome {
        tokio::task::yield_now().await;
        self.pool.0.add(format!("migrated to {}", args.version));
        match args.version.as_str() {
            "error" => Err(std::io::Error::other("no such version").into()),
            "code" => Err(Failure::silent(3)),
            "panic" => panic!("on purpose"),
            _ => Ok(()),
        }
    }
}

#[derive(Injectable)]
pub struct Floor {
    #[di(value = "floor %setting(floor)%")]
    text: String,
}

impl Command for Floor {
    const NAME: &str = "floor";
    type Args = ();

    fn run(&self, (): (), console: &Console) -> Outcome {
        Ok(writeln!(console, "{}", self.text)?)
    }
}

#[di_core::factory(split)]
pub fn letters() -> (UnboundedSender<String>, UnboundedReceiver<String>) {
    unbounded_channel()
}

#[derive(Injectable)]
#[di(run = "work", tag("console.needed", by = "post"))]
pub struct Postman {
    letters: UnboundedReceiver<String>,
    log: Arc<Log>,
}

impl Postman {
    pub async fn work(&mut self, stop: Stop) {
        stop.requested().await;
        while let Ok(letter) = self.letters.try_recv() {
            self.log.add(format!("delivered {letter}"));
        }
    }
}

#[derive(Injectable)]
pub struct Post {
    letters: UnboundedSender<String>,
}

impl Command for Post {
    const NAME: &str = "post";
    type Args = ();

    fn run(&self, (): (), _: &Console) -> Outcome {
        Ok(self.letters.send("a letter".to_owned())?)
    }
}

#[derive(clap::Args)]
pub struct WaitArgs {
    manner: String,
}

#[derive(Injectable)]
pub struct Wait {
    stop: Stop,
}

impl Command for Wait {
    const NAME: &str = "wait";
    type Args = WaitArgs;

    fn run(&self, args: WaitArgs, console: &Console) -> Outcome {
        writeln!(console, "ready")?;
        while args.manner != "polite" || !self.stop.is_requested() {
            std::thread::sleep(Duration::from_millis(5));
        }
        Ok(())
    }
}

#[derive(Injectable)]
pub struct Sleep;

impl Command for Sleep {
    const NAME: &str = "sleep";
    type Args = ();

    fn run(&self, (): (), console: &Console) -> Outcome {
        writeln!(console, "ready")?;
        loop {
            std::thread::park();
        }
    }
}

#[derive(Injectable)]
pub struct Serve {
    stop: Stop,
}

impl AsyncCommand for Serve {
    const NAME: &str = "serve";
    type Args = ();

    async fn run(&self, (): (), console: &Console) -> Outcome {
        writeln!(console, "ready")?;
        self.stop.requested().await;
        tokio::time::sleep(Duration::from_millis(50)).await;
        Ok(writeln!(console, "finished")?)
    }
}
