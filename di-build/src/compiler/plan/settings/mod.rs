//! Plans the settings services, and each `%setting(…)%`.

mod passing;
mod reading;

use di_index::{Function, Name, Param, Ty};
use di_source::{Diagnostic, Origin};

use super::parts::{Expr, Input, LoadedSettings};
use super::{Planned, Planner};
use crate::compiler::code::{Code, code};
use crate::compiler::reflect::Setting;
use crate::model::codes;
use crate::model::definition::{Definition, SettingsSources, Value};

impl Planner<'_> {
    /// What stands for the constructor of a settings service, or of a section.
    pub(super) fn of_settings(&mut self, definition: &Definition, function: &Function) -> Planned<Expr> {
        self.check_plain(definition)?;
        if let Some(section) = &definition.placement.section {
            return self.convert(
                section,
                &function.output,
                &Param::unnamed(function.output.clone(), Origin::default()),
            );
        }
        let stored = self.details[self.current].stored_id;
        let found = self.reflector.settings_services().iter().position(|id| *id == stored);
        let (Some(position), Some(sources)) = (found, &definition.settings) else {
            return Err(self.reflector.unbuildable(stored));
        };
        let (class, shown) = (&self.details[self.current].ty, self.index.show(&self.details[self.current].ty));
        if !self.nodes[self.current].is_shared() {
            return Err(Diagnostic::error(
                codes::SETTING,
                format!("`{}` is loaded once, so it has no copies", self.current_id()),
            )
            .at(&sources.origin, "")
            .help("take it as an `Arc`, and not through a `Provider`")
            .into());
        }
        if class.as_object().is_some() || self.reflector.lacks(class, "di_config::Config") {
            return Err(Diagnostic::error(codes::SETTING, format!("`{shown}` can't be loaded as settings"))
                .at(&sources.origin, "this needs a `Config` type")
                .also(&class.declaration().map(|item| self.index.origin(item)).unwrap_or_default(), "declared here")
                .help("add `#[derive(di_config::Config)]` to it")
                .into());
        }
        let loaded = self.loaded(position, sources)?;
        self.settings.resize_with(self.settings.len().max(position + 1), || None);
        self.settings[position] = Some(loaded);
        Ok(Expr::Settings(position))
    }

    fn check_plain(&self, definition: &Definition) -> Result<(), Diagnostic> {
        let Some(sources) = &definition.settings else { return Ok(()) };
        let keys = [
            ("arguments", !definition.arguments.given.is_empty()),
            ("factory", definition.factory.is_some()),
            ("properties", !definition.properties.is_empty()),
            ("scope", definition.scope.is_some()),
            ("shared: false", !definition.is_shared()),
        ];
        let Some((key, _)) = keys.into_iter().find(|(_, is_set)| *is_set) else { return Ok(()) };
        Err(Diagnostic::error(
            codes::SETTING,
            format!("`{}` is loaded once by `build()`, so it can't have `{key}`", self.current_id()),
        )
        .at(&sources.origin, "this makes it a settings service")
        .help(format!("remove `{key}`; a field's default is `#[config(default = …)]`")))
    }

    fn loaded(&mut self, position: usize, sources: &SettingsSources) -> Planned<LoadedSettings> {
        let (load, ty) = (self.of_di_config("__private::load", &sources.origin)?, self.nodes[self.current].ty.clone());
        let files = self
            .each(&sources.files, |planner, (path, is_optional)| Ok((planner.source(position, path)?, *is_optional)));
        let prefix = sources.env_prefix.as_ref().map(|prefix| self.source(position, prefix)).transpose()?;
        Ok(LoadedSettings { node: self.current, load: code!(#load::<#ty>), files: files?, prefix })
    }

    /// A path or a prefix of the settings service at this position. Null leaves it out.
    fn source(&self, position: usize, value: &Value) -> Planned<Input> {
        for path in value.template().into_iter().flat_map(|template| template.settings()) {
            if self.reflector.setting(path, &value.origin)?.service >= position {
                return Err(Diagnostic::error(codes::SETTING, format!("the setting `{path}` isn't loaded yet"))
                    .at(&value.origin.narrow(path), format!("needed to load `{}`", self.current_id()))
                    .help(
                        "use a variable, as in `%env(APP_PROFILE)%`, or a setting of a service that is defined earlier",
                    )
                    .into());
            }
        }
        let text = Ty::foreign(Ty::OPTION, vec![Ty::foreign(Ty::STRING, Vec::new())]);
        self.input_of(self.formula(value, 0)?, value, &text)
    }

    /// The path by which generated code names something of `di-config`.
    pub(super) fn of_di_config(&self, item: &str, origin: &Origin) -> Result<Code, Diagnostic> {
        let path = self.paths.name(&Name::Foreign(format!("di_config::{item}"))).map_err(|_| {
            Diagnostic::error(codes::NOT_VISIBLE, "this needs `di-config`, on which the application doesn't depend")
                .at(origin, "needed here")
                .help("add `di-config` to `[dependencies]`, from where `di-core` comes")
        });
        Ok(code!(#{path?}))
    }

    /// Refuses a setting that generated code can't get at.
    fn check_readable(&self, setting: &Setting, value: &Value) -> Result<(), Diagnostic> {
        for (owner, position) in &setting.fields {
            let Some(owner) = self.reflector.settings_type(owner) else { continue };
            let field = &owner.fields[*position];
            if !self.index.can_read(field, self.site) {
                let message = format!("the setting `{}` is not visible where the container is included", setting.path);
                return Err(Diagnostic::error(codes::NOT_VISIBLE, message)
                    .at(&value.origin.narrow(&setting.path), format!("needed for `{}`", self.current_id()))
                    .also(&field.origin, "this field is private")
                    .help("make it `pub(crate)` or `pub`"));
            }
        }
        Ok(())
    }
}
