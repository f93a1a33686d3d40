use std::sync::Arc;

use di_core::Injectable;
use tracing::level_filters::{LevelFilter, ParseLevelFilterError};
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::{Layer, Registry};

/// Sees the process's spans and events, whatever the log level.
pub trait LogLayer: Send + Sync {
    /// The layer to add.
    fn layer(&self) -> Box<dyn Layer<Registry> + Send + Sync>;
}

/// Sends the log to standard error and to each [`LogLayer`], unless the process has a subscriber already.
#[derive(Injectable)]
#[di(start = "install")]
pub struct Logging {
    #[di(value = "%web.log_level%")]
    level: String,
    #[di(tagged = "log_layer")]
    layers: Vec<Arc<dyn LogLayer>>,
}

impl Logging {
    /// Sets the global subscriber.
    ///
    /// # Errors
    ///
    /// There is no such level.
    pub fn install(&self) -> Result<(), ParseLevelFilterError> {
        let level: LevelFilter = self.level.parse()?;
        let mut layers: Vec<_> = self.layers.iter().map(|source| source.layer()).collect();
        layers.push(
            tracing_subscriber::fmt::layer().with_ansi(false).with_writer(std::io::stderr).with_filter(level).boxed(),
        );
        // Tests build many containers in one process, and the first one's subscriber serves them all.
        _ = tracing::subscriber::set_global_default(Registry::default().with(layers));
        Ok(())
    }
}
