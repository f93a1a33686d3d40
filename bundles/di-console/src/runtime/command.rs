use std::panic::resume_unwind;
use std::pin::Pin;
use std::sync::Arc;

use clap::{ArgMatches, Args, FromArgMatches};
use di_core::Slice;

use super::{Console, Failure, Outcome};

/// A subcommand. Implementing it for a service is the whole registration.
pub trait Command: Send + Sync + 'static {
    /// What is typed to run it. The build script reads it, so it must be a literal or a plain constant.
    const NAME: &str;

    /// A type that derives `clap::Args` or `clap::Parser`, or `()`. Its doc comment is the command's help.
    type Args: Args + Send + 'static;

    /// The line about it in the program's help, in place of that doc comment.
    const ABOUT: Option<&str> = None;

    /// Does the work, on a thread of its own.
    fn run(&self, args: Self::Args, console: &Console) -> Outcome;
}

/// A [`Command`] that awaits.
pub trait AsyncCommand: Send + Sync + 'static {
    /// As [`Command::NAME`].
    const NAME: &str;

    /// As [`Command::Args`].
    type Args: Args + Send + 'static;

    /// As [`Command::ABOUT`].
    const ABOUT: Option<&str> = None;

    /// Does the work, on tokio. Write it as an `async fn`.
    fn run(&self, args: Self::Args, console: &Console) -> impl Future<Output = Outcome> + Send;
}

type Running = Pin<Box<dyn Future<Output = Outcome> + Send>>;

/// A command with its arguments, which is yet to be built.
pub type Prepared = Box<dyn FnOnce(&Slice, Console) -> Running + Send>;

/// What is known of a command without building it.
pub struct Listed {
    pub(super) definition: clap::Command,
    /// Whether it, or something that it takes, has the container's `Stop`.
    pub(super) has_stop: bool,
    pub(super) prepare: fn(&ArgMatches) -> Result<Prepared, clap::Error>,
}

/// Describes a [`Command`].
pub fn list<C: Command>(name: &'static str, has_stop: bool) -> Listed {
    let prepare = |matches: &ArgMatches| -> Result<Prepared, clap::Error> {
        let args = C::Args::from_arg_matches(matches)?;
        Ok(Box::new(|slice, console| {
            let command = built::<C>(slice);
            Box::pin(async move {
                let command = command?;
                match tokio::task::spawn_blocking(move || command.run(args, &console)).await {
                    Ok(outcome) => outcome,
                    Err(error) => resume_unwind(error.try_into_panic()?),
                }
            })
        }))
    };
    Listed { definition: define::<C::Args>(name, C::ABOUT), has_stop, prepare }
}

/// Describes an [`AsyncCommand`].
pub fn list_async<C: AsyncCommand>(name: &'static str, has_stop: bool) -> Listed {
    let prepare = |matches: &ArgMatches| -> Result<Prepared, clap::Error> {
        let args = C::Args::from_arg_matches(matches)?;
        Ok(Box::new(|slice, console| {
            let command = built::<C>(slice);
            Box::pin(async move { command?.run(args, &console).await })
        }))
    };
    Listed { definition: define::<C::Args>(name, C::ABOUT), has_stop, prepare }
}

fn define<A: Args>(name: &'static str, about: Option<&'static str>) -> clap::Command {
    // `#[command(name = …)]` must not undo what the build has checked.
    let definition = A::augment_args(clap::Command::new(name)).name(name);
    match about {
        Some(about) => definition.about(about),
        None => definition,
    }
}

fn built<C: 'static>(slice: &Slice) -> Result<Arc<C>, Failure> {
    Ok(Arc::clone(slice.services().next().ok_or("this command is absent in this configuration")?))
}
