//! The source index of a package, in this process, for what can't wait for the build script.
//!
//! An index can't leave its thread, and the spans of what it has parsed are freed only when that thread ends. So each
//! version of the source gets a thread, and questions are sent there.

mod declaration;
mod offers;
mod reader;

use std::collections::{BTreeMap, HashMap};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use crossbeam_channel::{Sender, bounded, unbounded};
pub use declaration::Declaration;
use di_build::__private::{Unsaved, metadata};
pub use offers::{Offer, Sort};
pub use reader::{Reader, Target, Written};

/// Deeply nested source needs more than a thread usually has.
pub const STACK: usize = 64 << 20;
/// The first question about a library waits for Cargo, and then for that library to be read.
const PATIENCE: Duration = Duration::from_secs(20);

type Question = Box<dyn FnOnce(&Reader) + Send>;

pub struct Setup {
    /// Whether all files parse.
    pub is_sound: bool,
    pub package: PathBuf,
    pub texts: BTreeMap<PathBuf, String>,
    pub variables: BTreeMap<String, String>,
    /// Their folders.
    pub bundles: Vec<PathBuf>,
}

#[derive(Clone, Default)]
pub struct Indexes {
    latest: Option<Sender<Question>>,
    /// While the latest has source that it couldn't read, the last that had none.
    sound: Option<Sender<Question>>,
    is_latest_sound: bool,
    graphs: Arc<Mutex<HashMap<String, String>>>,
}

impl Indexes {
    /// Returns once the new source has been read.
    pub fn renew(&mut self, Setup { is_sound, package, texts, variables, bundles }: Setup) {
        let ((sender, questions), (verdict, is_read)) = (unbounded::<Question>(), bounded(1));
        let cargo = Cargo { package: package.clone(), graphs: Arc::clone(&self.graphs) };
        let work = move || {
            let host = di_index::host_for(&package, Rc::new(Unsaved { texts, variables }));
            let Some(reader) = Reader::open(host, Rc::new(cargo), &bundles, is_sound) else { return };
            _ = verdict.send(reader.is_sound);
            for question in questions {
                _ = catch_unwind(AssertUnwindSafe(|| question(&reader)));
            }
        };
        _ = std::thread::Builder::new().stack_size(STACK).spawn(work);
        let Ok(is_sound) = is_read.recv() else { return };
        let previous = self.latest.replace(sender);
        if is_sound || self.is_latest_sound {
            self.sound = previous.filter(|_| !is_sound);
        }
        self.is_latest_sound = is_sound;
    }

    /// The answer of each index, the latest first. One is asked only when its answer is wanted.
    fn answers<T: Send + 'static>(
        &self,
        question: impl Fn(&Reader) -> T + Send + Sync + 'static,
    ) -> impl Iterator<Item = T> {
        let question = Arc::new(question);
        self.latest.iter().chain(&self.sound).filter_map(move |index| {
            let ((sender, answer), question) = (bounded(1), Arc::clone(&question));
            index.send(Box::new(move |reader| _ = sender.send(question(reader)))).ok()?;
            answer.recv_timeout(PATIENCE).ok()
        })
    }

    /// The first answer that is `Some`.
    pub fn ask<T: Send + 'static>(&self, question: impl Fn(&Reader) -> Option<T> + Send + Sync + 'static) -> Option<T> {
        self.answers(question).flatten().next()
    }

    /// What all of them offer.
    pub fn gather(&self, question: impl Fn(&Reader) -> Vec<Offer> + Send + Sync + 'static) -> Vec<Offer> {
        self.answers(question).flatten().collect()
    }
}

struct Cargo {
    package: PathBuf,
    /// What earlier indexes have made of Cargo's answers.
    graphs: Arc<Mutex<HashMap<String, String>>>,
}

impl di_index::Cargo for Cargo {
    fn metadata(&self, manifest: &str, lock: Option<&str>) -> Result<String, String> {
        let answer = tempfile::tempdir().and_then(|folder| metadata(&self.package, folder.path(), manifest, lock));
        answer.map_err(|error| error.to_string())
    }

    fn outer_folders(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    fn recall(&self, key: &str) -> Option<String> {
        self.graphs.lock().ok()?.get(key).cloned()
    }

    fn remember(&self, key: &str, text: &str) {
        *self.graphs.lock().unwrap_or_else(PoisonError::into_inner) =
            HashMap::from([(key.to_owned(), text.to_owned())]);
    }
}
