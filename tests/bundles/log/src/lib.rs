//! Writes lines to every sink. Its `Name` and `Store` have the same paths as those of the other crates.

#[cfg(feature = "build")]
mod bundle;

use std::sync::Arc;

#[cfg(feature = "build")]
pub use bundle::LogBundle;
use di_core::Injectable;
pub use humantime;

/// Takes a line.
pub trait Sink: Send + Sync {
    /// Says what it did with it.
    fn write(&self, line: &str) -> String;
}

/// Which crate a service is from.
pub struct Name(pub &'static str);

/// A name.
pub const NAME: &str = "log";

impl Name {
    /// Makes one.
    pub fn new(name: &'static str) -> Self {
        Self(name)
    }
}

/// Tells the time.
pub trait Clock: Send + Sync {
    /// Where it is from.
    fn kind(&self) -> &'static str;
}

/// The bundle's own sink and clock.
#[derive(Injectable)]
pub struct Store {
    #[di(service = "crate::Name")]
    name: Arc<Name>,
}

impl Sink for Store {
    fn write(&self, line: &str) -> String {
        format!("{} stored {line}", self.name.0)
    }
}

/// A private service, which the application's autowiring doesn't see.
#[derive(Injectable)]
pub struct SystemClock;

impl Clock for SystemClock {
    fn kind(&self) -> &'static str {
        "system"
    }
}

/// The service that the bundle is for.
#[derive(Injectable)]
#[di(public)]
pub struct Logger {
    #[di(value = "%log.prefix%")]
    prefix: String,
    /// A setting that may come from a variable.
    #[di(value = "%log.width%")]
    pub width: u16,
    /// A collection of settings.
    #[di(value = "%log.channels%")]
    pub channels: Vec<String>,
    /// A setting that may be left out.
    #[di(value = "%log.file%")]
    pub file: Option<String>,
    /// A foreign type.
    pub retention: humantime::Duration,
    #[di(default)]
    sinks: Vec<Arc<dyn Sink>>,
}

impl Logger {
    /// Adds a sink.
    pub fn add(&mut self, sink: Arc<dyn Sink>) {
        self.sinks.push(sink);
    }

    /// What each sink did.
    pub fn log(&self, line: &str) -> Vec<String> {
        self.sinks.iter().map(|sink| sink.write(&format!("{}{line}", self.prefix))).collect()
    }
}

/// A processor for variables.
pub fn shout(text: &str) -> String {
    text.to_uppercase()
}

/// What every line ends with.
pub struct Footer(pub String);

/// Makes the footer.
#[di_core::factory(public)]
pub fn footer(#[di(service = "crate::Name")] name: &Name) -> Footer {
    Footer(format!("by {}", name.0))
}

/// A logger for one topic of the application.
#[derive(Injectable)]
pub struct Topic<T> {
    /// Where its lines go.
    pub logger: Arc<Logger>,
    #[di(default)]
    topic: std::marker::PhantomData<T>,
}
