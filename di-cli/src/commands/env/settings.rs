//! Loads the settings with di-config's own code, and the tree that their declarations give.

use std::collections::HashMap;

use di_config::{Kind, Processed};
use di_description::{Description, Service, SettingsService, SettingsText};
use di_env::settings::Request;

use super::reader::Reader;
use crate::settings::tree;

/// By the id of each settings service, its values or the text of its faults. One whose paths can't be told is left out.
pub struct Loaded<'a>(pub HashMap<&'a str, Result<Processed, Vec<String>>>);

impl<'a> Loaded<'a> {
    pub fn of(container: &'a Description, reader: &Reader) -> Self {
        Self(container.settings.iter().filter_map(|service| Some((&*service.id, load(service, reader)?))).collect())
    }

    /// The name that a `select` on a setting gives, where that can be told.
    pub fn choice(&self, service: &Service) -> Option<String> {
        let used = service.settings.first().filter(|_| service.select.as_ref().is_some_and(|it| it.is_one_setting))?;
        match self.0.get(&*used.service)?.as_ref().ok()?.find(&used.path)?.kind() {
            Kind::String(name) => Some(name.clone()),
            Kind::Bool(flag) => Some(flag.to_string()),
            Kind::Int(number) => Some(number.to_string()),
            Kind::Map(variant) => Some(variant.iter().next()?.key().to_owned()),
            _ => None,
        }
    }
}

fn load(service: &SettingsService, reader: &Reader) -> Option<Result<Processed, Vec<String>>> {
    let text = |written: &SettingsText| -> Option<String> {
        written.parts.iter().map(|part| part.text.clone().or_else(|| reader.text(part.variable.as_ref()?))).collect()
    };
    let mut files = Vec::new();
    for (paths, is_optional) in [(&service.files, false), (&service.optional_files, true)] {
        for path in paths {
            files.push((text(path)?, is_optional));
        }
    }
    let prefix = match &service.env_prefix {
        Some(prefix) => Some(text(prefix)?),
        None => None,
    };
    let request = Request { files, prefix, variables: &reader.variables, is_incomplete: false };
    let outcome = di_config::__private::process(&tree(service), &request);
    Some(outcome.map_err(|error| error.diagnostics().iter().map(ToString::to_string).collect()))
}
