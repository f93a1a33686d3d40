//! Keeps what is known of one package up to date, on a thread of its own.

mod problems;
mod script;
mod surveyor;
mod watcher;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::thread::JoinHandle;

use crossbeam_channel::Sender;
use di_description::Description;
pub use problems::Problem;

use super::index::Indexes;
use crate::files::Files;
use crate::project::Package;
use crate::syntax::File;

/// What the server was started with.
#[derive(Clone)]
pub struct Choices {
    pub environment: Option<String>,
    /// Cargo's, for the features.
    pub flags: Vec<String>,
}

/// What is known of a package.
#[derive(Clone, Default)]
pub struct Survey {
    pub revision: u64,
    /// Whether it has every environment, and a current index. The first environment's problems are told before that.
    pub is_whole: bool,
    pub problems: Arc<Vec<Problem>>,
    /// The first is the default one, in the first environment. Each is from the last run that got to its end.
    pub containers: Vec<Arc<Description>>,
    /// The parameters that any run has masked. A typo in the service that takes one doesn't make it less of a secret.
    pub secrets: BTreeSet<String>,
    pub files: Files,
    pub indexes: Indexes,
}

pub enum News {
    /// Cargo has begun or ended.
    Compiling(bool),
    /// The build script can't be compiled or run.
    Trouble(String),
    Surveyed(Box<Survey>),
}

enum Order {
    Survey { revision: u64, open: Vec<Arc<File>> },
    Compiled(Box<script::Compiled>),
    End,
}

/// Dropping it ends the surveyor, and any script that it is running.
pub struct Handle {
    orders: Sender<Order>,
    thread: Option<JoinHandle<()>>,
}

impl Handle {
    pub fn start(package: Package, choices: Choices, tell: Box<dyn Fn(News) + Send>) -> Self {
        let (orders, received) = crossbeam_channel::unbounded();
        let surveyor = surveyor::Surveyor::new(package, choices, (orders.clone(), received), tell);
        Self { orders, thread: Some(std::thread::spawn(move || surveyor.work())) }
    }

    /// Asks for a survey with these files in place of those on the disk. If nothing has changed, the last is repeated.
    pub fn survey(&self, revision: u64, open: Vec<Arc<File>>) {
        _ = self.orders.send(Order::Survey { revision, open });
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        _ = self.orders.send(Order::End);
        _ = self.thread.take().map(JoinHandle::join);
    }
}
