//! The settings that `build()` loads, as far as their declarations tell.

pub mod keys;
mod tree;

use di_description::{Description, SettingsService};
pub use tree::tree;

use crate::output::{self, Outcome};

/// The settings service with this id.
pub fn find<'a>(container: &'a Description, id: &str) -> Outcome<&'a SettingsService> {
    let ids = || container.settings.iter().map(|service| service.id.as_str());
    let found = container.settings.iter().find(|service| service.id == id);
    found.ok_or_else(|| output::unknown("settings service", id, ids(), "cargo di config"))
}
