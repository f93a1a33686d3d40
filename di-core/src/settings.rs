//! The settings services of a container. `build()` loads them first, with the function that generated code names.

use std::any::Any;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use di_env::Variables;
use di_env::settings::{Load, Loaded, Request};

use crate::input::{Input, Pantry, convert};

/// Where one settings service comes from.
pub struct Settings {
    /// Each path, and whether its file may be missing.
    pub files: &'static [(Input, bool)],
    /// What the names of its variables start with.
    pub prefix: Option<Input>,
    /// That of `di-config`, for its type.
    pub load: Load,
}

/// The settings services of a container. Only one that has some refers to the code that loads them, and links it.
pub struct AllSettings {
    each: &'static [Settings],
    load: fn(&mut AllLoaded, &[Settings], &Variables) -> Vec<String>,
}

impl AllSettings {
    /// In the order in which they are loaded.
    pub const fn new(each: &'static [Settings]) -> Self {
        Self { each, load: AllLoaded::load }
    }

    /// Loads those that have no substitute, and returns their faults.
    pub(crate) fn load(&self, loaded: &mut AllLoaded, variables: &Variables) -> Vec<String> {
        (self.load)(loaded, self.each, variables)
    }
}

/// By position. `None` stands for one that is faulty, or yet to be loaded.
#[derive(Default)]
pub(crate) struct AllLoaded(pub Vec<Option<Loaded>>);

// They never change after `build()`, and their slots have the types that tell.
impl UnwindSafe for AllLoaded {}
impl RefUnwindSafe for AllLoaded {}

impl AllLoaded {
    pub fn substitute(&mut self, position: usize, value: Arc<dyn Any + Send + Sync>) {
        self.0.resize_with(self.0.len().max(position + 1), || None);
        self.0[position] = Some(Loaded { value, merged: None });
    }

    fn load(&mut self, all: &[Settings], variables: &Variables) -> Vec<String> {
        let mut faults = Vec::new();
        self.0.resize_with(all.len(), || None);
        for (position, settings) in all.iter().enumerate() {
            if self.0[position].is_none() {
                let request = settings.request(&self.0, variables, &mut faults);
                self.0[position] = (settings.load)(request).map_err(|more| faults.extend(more)).ok();
            }
        }
        faults
    }

    /// The merged values of each, with their origins.
    pub fn text(&self) -> String {
        let merged = self.0.iter().flatten().filter_map(|loaded| loaded.merged.as_ref());
        merged.map(|merged| merged.text()).collect::<Vec<_>>().join("---\n")
    }
}

impl Settings {
    fn request<'a>(
        &self,
        earlier: &[Option<Loaded>],
        variables: &'a Variables,
        faults: &mut Vec<String>,
    ) -> Request<'a> {
        let mut is_incomplete = false;
        let mut text = |input: &Input| {
            let data = input.read(&Pantry { variables, settings: earlier }, None).map_err(|more| faults.extend(more));
            is_incomplete |= data.is_err();
            convert::<Option<String>>(&data.ok()?).ok()?
        };
        let files = self.files.iter().filter_map(|(path, is_optional)| Some((text(path)?, *is_optional))).collect();
        let prefix = self.prefix.as_ref().and_then(text);
        Request { files, prefix, variables, is_incomplete }
    }
}

/// The application's own type, for a recipe that reads a setting.
pub fn settings_in<T: Any>(loaded: &Loaded) -> &T {
    loaded.value.downcast_ref().expect("generated code names the type that it has loaded")
}
