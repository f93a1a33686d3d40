//! Where a settings service comes from.

use di_source::Origin;

use super::{Definition, Value};

/// The key `settings`. Its values are text, which may have variables in it.
#[derive(Clone, Debug)]
pub(crate) struct SettingsSources {
    pub origin: Origin,
    /// In order, each with whether it may be missing.
    pub files: Vec<(Value, bool)>,
    pub env_prefix: Option<Value>,
}

impl SettingsSources {
    pub fn at(origin: &Origin) -> Self {
        Self { origin: origin.clone(), files: Vec::new(), env_prefix: None }
    }
}

impl Definition {
    /// Makes it a settings service, which `build()` loads. Its class derives `di_config::Config`.
    ///
    /// The optional files come after the others, and the variables with the prefix last.
    #[track_caller]
    pub fn set_settings(&mut self, files: &[&str], optional_files: &[&str], env_prefix: Option<&str>) -> &mut Self {
        let mut sources = SettingsSources::at(&Origin::caller());
        let text = |text: &str| Value::from(text).placed(&sources.origin);
        for (paths, is_optional) in [(files, false), (optional_files, true)] {
            for path in paths {
                sources.files.push((text(path), is_optional));
            }
        }
        sources.env_prefix = env_prefix.map(text);
        self.settings = Some(sources);
        self
    }

    /// Whether it is a settings service.
    pub fn is_settings(&self) -> bool {
        self.settings.is_some()
    }
}
