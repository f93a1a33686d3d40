//! `cargo di lsp`
//!
//! One thread speaks the protocol, and answers from what it has: the outlines of the files as they are now, and each
//! package's last `survey`. A survey runs the package's build script on the unsaved text, on a thread of its own.

mod answers;
mod client;
mod documents;
mod index;
mod places;
mod projects;
mod publisher;
mod server;
mod survey;

use clap::Args;
use lsp_server::Connection;

use crate::output::{Outcome, refusal};
use crate::project::Features;

#[derive(Args)]
pub struct Options {
    /// The only build environment to check, in place of all
    #[arg(long = "env", value_name = "NAME", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    environment: Option<String>,
    /// Some clients pass this, and there is no other way
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    features: Features,
}

pub fn run(options: &Options) -> Outcome {
    let (connection, threads) = Connection::stdio();
    let choices = survey::Choices { environment: options.environment.clone(), flags: options.features.flags() };
    let was_shut_down = client::Client::greet(&connection)
        .map(|client| server::Server::new(client, choices).serve(&connection.receiver))
        .map_err(|error| {
            refusal(format!("no editor has greeted the server: {error}"), "have your editor run this command")
        })?;
    drop(connection);
    threads.join().map_err(|error| format!("error: cannot talk to the editor: {error}"))?;
    if was_shut_down { Ok(()) } else { Err("error: the editor has gone without a shutdown".into()) }
}
