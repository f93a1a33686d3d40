//! A setting inside an input: as part of a text, or as data for a type that serde makes.

use di_index::Ty;
use di_source::Diagnostic;

use crate::compiler::plan::parts::{Formula, Reading, SettingRead};
use crate::compiler::plan::{Planned, Planner};
use crate::compiler::reflect::Setting;
use crate::model::codes;
use crate::model::definition::Value;

const DISPLAY: &str = "std::fmt::Display";

impl Planner<'_> {
    pub(in crate::compiler::plan) fn read_setting(
        &self,
        setting: &Setting,
        reading: Reading,
        value: &Value,
    ) -> Planned<Formula> {
        self.check_readable(setting, value)?;
        Ok(Formula::Setting(Box::new(SettingRead {
            service: setting.service,
            root: self.spell(&self.reflector.settings_root(setting.service)?.ty, &value.origin)?,
            path: setting.path.clone(),
            steps: setting.steps.clone(),
            reading,
        })))
    }

    /// `value` is the text that has `%setting(path)%` in it.
    pub(in crate::compiler::plan) fn setting_as_text(&self, path: &str, value: &Value) -> Planned<Formula> {
        let layers = self.reflector.layers(&self.reflector.setting(path, &value.origin)?);
        // A newtype's own `Display` comes before that of what it holds.
        let displays = |it: &&Setting| it.ty.declaration().is_some() && !self.reflector.lacks(&it.ty, DISPLAY);
        let setting = layers.iter().find(displays).unwrap_or(&layers[layers.len() - 1]);
        if setting.is_optional() {
            return Err(self
                .no_text(setting, value, "may be absent")
                .help("give it a default in place of the `Option`, or pass it alone")
                .into());
        }
        self.read_setting(setting, self.reading_as_text(setting, value)?, value)
    }

    pub(in crate::compiler::plan) fn reading_as_text(
        &self,
        setting: &Setting,
        value: &Value,
    ) -> Result<Reading, Diagnostic> {
        let ty = &setting.ty;
        let is_standard_without = ty.is_std() && !ty.arguments().is_empty() && !ty.is("std::num::NonZero");
        match ty.foreign_path() {
            Some("std::path::PathBuf") => Ok(Reading::Path),
            Some("std::time::Duration") => Ok(Reading::Duration),
            _ if is_standard_without
                || matches!(ty, Ty::Tuple(_) | Ty::Array { .. })
                || self.reflector.lacks(ty, DISPLAY) =>
            {
                let problem = format!("is a `{}`, which has no `Display`", self.index.show(ty));
                Err(self
                    .no_text(setting, value, &problem)
                    .help("pass it alone, name a key inside it, or give it `Display`"))
            }
            _ => Ok(Reading::Display),
        }
    }

    fn no_text(&self, setting: &Setting, value: &Value, problem: &str) -> Diagnostic {
        Diagnostic::error(codes::SETTING, format!("the setting `{}` {problem}, so it can't be text", setting.path))
            .at(&value.origin.narrow(&setting.path), format!("used as text for `{}`", self.current_id()))
            .also(&setting.origin, "declared here")
    }

    /// For `%setting(path)%` in a list or a map that serde reads, or in the place of a variable.
    pub(in crate::compiler::plan) fn setting_as_data(&self, path: &str, value: &Value) -> Planned<Formula> {
        let setting = self.reflector.setting(path, &value.origin)?;
        let core = self.reflector.core(&setting);
        let (setting, reading) = if self.reflector.is_config(&setting.ty) {
            (&setting, Reading::Config(self.of_di_config("Config::to_value", &value.origin)?))
        } else if !self.reflector.lacks(&core.ty, "serde::Serialize") {
            (&core, Reading::Serialize)
        } else {
            let message = format!("the setting `{}` can't be passed on as data", setting.path);
            return Err(Diagnostic::error(codes::SETTING, message)
                .at(&value.origin.narrow(path), format!("needed as data for `{}`", self.current_id()))
                .also(&setting.origin, "declared here")
                .help(format!("derive `Serialize` or `Config` for `{}`", self.index.show(&core.ty)))
                .into());
        };
        self.read_setting(setting, reading, value)
    }
}
