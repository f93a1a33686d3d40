//! The settings services, and what a path in them names.

mod sections;
mod types;

use std::cell::OnceCell;

use di_index::{Function, Reach, SettingField, Ty};
use di_source::{CollectVec, Diagnostic, Origin, OriginExt, PushAll};

use super::Reflector;
use crate::model::codes;
use crate::model::fault::Fault;
use crate::model::text::Id;

/// Newtypes and pointers nest no deeper than this, unless they go in a circle.
const MAX_WRAPPERS: usize = 16;

/// What has been found out so far.
#[derive(Default)]
pub struct Known<'a> {
    services: OnceCell<Vec<&'a Id>>,
    sections: OnceCell<sections::Sections>,
}

/// A place in the settings.
#[derive(Clone)]
pub struct Setting {
    /// The position of its service among the settings services.
    pub service: usize,
    /// Its keys, with dots between.
    pub path: String,
    /// The way from the service to it.
    pub steps: Vec<SettingStep>,
    pub ty: Ty,
    /// Its field.
    pub origin: Origin,
    /// Its `default`, if that is text.
    pub default: Option<(String, Origin)>,
    /// The fields on the way, for whoever must be able to read them: each type, and the field's position in it.
    pub fields: Vec<(Ty, usize)>,
}

#[derive(Clone)]
pub enum SettingStep {
    Field(syn::Member),
    /// Into a `Box` or an `Arc`.
    Deref,
    /// Into a `Secret`.
    Expose,
    /// Into an `Option`.
    IfSome,
}

impl Setting {
    /// Whether there is an `Option` on the way to it.
    pub fn is_optional(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, SettingStep::IfSome))
    }

    fn then(&self, step: SettingStep, ty: &Ty) -> Self {
        let mut next = Self { ty: ty.clone(), ..self.clone() };
        next.steps.push(step);
        next
    }

    fn field(&self, position: usize, field: &SettingField) -> Self {
        let mut next = self.then(SettingStep::Field(field.member.clone()), &field.ty);
        next.fields.push((self.ty.clone(), position));
        if !field.key.is_empty() {
            next.path = if self.path.is_empty() { field.key.clone() } else { format!("{}.{}", self.path, field.key) };
            next.origin = field.origin.clone();
            next.default = field.options.text("default").map(|(text, at)| (text, at.clone()));
            let is_secret = field.options.has("secret") || field.ty.find(&|part| part.is(Ty::SECRET)).is_some();
            if let Some((_, written)) = next.default.take_if(|_| is_secret) {
                written.mark_secret();
            }
        }
        next
    }
}

impl<'a> Reflector<'a> {
    /// Their stored ids, in the order in which `build()` loads them.
    pub fn settings_services(&self) -> &[&'a Id] {
        self.settings.services.get_or_init(|| {
            let all = self.registry.definitions.iter().filter(|(_, it)| it.settings.is_some() && !it.is_abstract);
            all.map(|(id, _)| id).collect_vec()
        })
    }

    /// Whether it is a settings service, or a section of one.
    pub(super) fn is_of_settings(&self, id: &Id) -> bool {
        self.registry.definitions.get(id).is_some_and(|it| it.settings.is_some() || it.placement.section.is_some())
    }

    /// Stands in for a constructor. It takes nothing, and gives an `Arc` where the settings have one.
    pub(super) fn settings_constructor(&self, id: &Id, class: &Ty) -> Function {
        let definition = &self.registry.definitions[id];
        let section = definition.placement.section.as_ref().and_then(|it| it.template()?.as_setting());
        let is_in_arc = section.is_none_or(|path| {
            self.setting(path, &definition.origin).is_ok_and(|it| self.layers(&it).iter().any(|it| it.ty.is(Ty::ARC)))
        });
        let output = if is_in_arc { Ty::foreign(Ty::ARC, vec![class.clone()]) } else { class.clone() };
        Function::plain("settings", Reach::Unit(class.clone()), output, definition.origin.clone())
    }

    /// The whole of the settings service at this position.
    pub fn settings_root(&self, service: usize) -> Result<Setting, Fault> {
        let id = self.settings_services()[service];
        let (ty, origin) = (self.class(id)?, self.registry.origin_of(id));
        Ok(Setting { service, path: String::new(), steps: Vec::new(), ty, origin, default: None, fields: Vec::new() })
    }

    /// What `%setting(path)%` names. `origin` is the text that has it.
    pub fn setting(&self, path: &str, origin: &Origin) -> Result<Setting, Fault> {
        let here = origin.narrow(path);
        let roots = (0..self.settings_services().len()).map(|it| self.settings_root(it)).try_collect_vec()?;
        let mut firsts = Vec::new();
        for root in &roots {
            firsts.push_all(self.below(root, path));
        }
        let (mut setting, mut rest) = match firsts.len() {
            0 => return Err(self.unknown_setting(&roots, path, path, &here).into()),
            1 => firsts.remove(0),
            _ => return Err(self.shared_key(&firsts, &here).into()),
        };
        while let Some(further) = rest {
            let next = self.below(&setting, further);
            (setting, rest) = next.ok_or_else(|| self.unknown_setting(&[setting], path, further, &here))?;
        }
        Ok(setting)
    }

    /// The setting as it is, and then without each of its wrappers in turn: `Option`, `Box`, `Arc`, `Secret` and newtypes.
    pub fn layers(&self, setting: &Setting) -> Vec<Setting> {
        let opened = |setting: &Setting| {
            let ty = &setting.ty;
            let step = match ty.foreign_path() {
                Some(Ty::OPTION) => SettingStep::IfSome,
                Some(Ty::BOX | Ty::ARC) => SettingStep::Deref,
                Some(Ty::SECRET) => SettingStep::Expose,
                _ => return Some(setting.field(0, self.settings_type(ty).filter(|it| it.is_config)?.newtype()?)),
            };
            Some(setting.then(step, ty.arguments().first()?))
        };
        std::iter::successors(Some(setting.clone()), opened).take(MAX_WRAPPERS).collect_vec()
    }

    /// The last of its [`layers`](Self::layers).
    pub fn core(&self, setting: &Setting) -> Setting {
        self.layers(setting).pop().unwrap_or_else(|| setting.clone())
    }

    /// The settings directly below this one.
    pub fn keys_below(&self, setting: &Setting) -> Vec<(String, Setting)> {
        let core = self.core(setting);
        let Some(ty) = self.settings_type(&core.ty) else { return Vec::new() };
        let named = ty.fields.iter().enumerate().filter(|(_, field)| !field.key.is_empty());
        named.map(|(position, field)| (field.key.clone(), core.field(position, field))).collect_vec()
    }

    /// The setting that `path` starts with, and the rest of the path. A key may itself have a dot.
    fn below<'p>(&self, parent: &Setting, path: &'p str) -> Option<(Setting, Option<&'p str>)> {
        let core = self.core(parent);
        let ty = self.settings_type(&core.ty)?;
        // The longest key wins.
        let ends = path.match_indices('.').map(|(end, _)| end).chain([path.len()]).collect_vec();
        ends.into_iter().rev().find_map(|end| {
            let (key, rest) = path.split_at(end);
            let spellings = [ty.position_of(key), ty.position_of(&key.replace('-', "_"))];
            let position = spellings.into_iter().flatten().min()?;
            Some((core.field(position, &ty.fields[position]), rest.strip_prefix('.')))
        })
    }

    /// `rest` is the end of `path` that none of the `parents` has.
    fn unknown_setting(&self, parents: &[Setting], path: &str, rest: &str, origin: &Origin) -> Diagnostic {
        let fault = Diagnostic::error(codes::SETTING, format!("there is no setting `{path}`"));
        let Some(parent) = parents.first() else {
            return fault
                .at(origin, "no service has `settings`")
                .help("define one: `settings: { class: crate::Settings, settings: { files: [app.toml] } }`");
        };
        let (key, core) = (rest.split('.').next().unwrap_or_default(), self.core(parent));
        let below = parents.iter().flat_map(|it| self.keys_below(it)).collect_vec();
        if below.is_empty() {
            let advice = match parent.path.as_str() {
                "" => "give it named fields, and `#[derive(di_config::Config)]`".to_owned(),
                whole => {
                    format!("a path leads only through structs; pass `%setting({whole})%`, and look inside it in Rust")
                }
            };
            let label = format!("`{}` has no fields that the build can see", self.index.show(&core.ty));
            return fault.at(origin, label).also(&parent.origin, "declared here").help(advice);
        }
        let declared = core.ty.declaration().map(|item| self.index.origin(item)).unwrap_or_default();
        let fault = fault.at(&origin.narrow(key), "unknown key").also(&declared, "its keys are declared here");
        let is_field =
            |it: &Setting| matches!(it.steps.last(), Some(SettingStep::Field(syn::Member::Named(name))) if name == key);
        if let Some((renamed, _)) = below.iter().find(|(_, it)| is_field(it)) {
            return fault.help(format!("that field's key is `{renamed}`"));
        }
        let keys = below.iter().map(|(key, _)| key.as_str()).collect_vec();
        fault.suggest(key, &keys, format!("the keys there are `{}`", keys.join("`, `")))
    }

    fn shared_key(&self, found: &[(Setting, Option<&str>)], origin: &Origin) -> Diagnostic {
        let message = format!("{} settings services have the key `{}`", found.len(), found[0].0.path);
        let mut fault = Diagnostic::error(codes::SETTING, message).at(origin, "this could be either");
        for (setting, _) in found {
            let id = self.settings_services()[setting.service];
            fault = fault.also(&self.registry.origin_of(id), format!("`{id}` has it")).also(&setting.origin, "");
        }
        fault.help("give one of the fields another key, with `#[config(rename = \"…\")]`")
    }
}
