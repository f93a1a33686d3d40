//! Turns `APP__A__B=text` into `{ a: { b: text } }`. The tree decides later what the text means.

use di_env::{Unusable, Variables};
use di_source::{CollectVec, MapExt, OrderBy, OriginExt, PushAll, ValueExt};

use super::layers::Layers;
use super::names::Setting;
use crate::{Diagnostic, Kind, Map, Origin, Value, codes};

/// After a secret's variable, this makes the name of one that has a file's path.
const FILE: &str = "_FILE";

impl Layers<'_> {
    /// Adds the settings' own variables, and then those with the prefix.
    pub fn add_variables(&mut self, prefix: Option<&str>, variables: &Variables) {
        let prefix = prefix.map(|prefix| prefix.trim_end_matches('_'));
        let start = prefix.map(|prefix| if prefix.is_empty() { String::new() } else { format!("{prefix}__") });
        self.has_variables = true;
        if let Some(prefix) = prefix.filter(|_| self.tree.name().is_empty()) {
            self.prefix = Some(prefix.to_owned());
        }
        let root = Setting::root(&self.tree.root);
        let settings = root.all(&self.values.iter().map(|layer| &layer.value).collect_vec());
        for setting in &settings {
            self.add_own(setting, start.as_deref(), variables);
        }
        let Some(start) = start else { return };

        let mut names = variables.names();
        // A function can only be asked.
        for name in settings.iter().filter(|_| variables.has_lookups()).map(|setting| setting.prefixed_name(&start)) {
            names.extend([format!("{name}{FILE}"), name].into_iter().filter(|name| is_set(variables, name)));
        }
        let is_own = |name: &str| settings.iter().any(|it| it.spec.variable.as_deref() == Some(name));
        let mut names = names.into_iter().filter(|name| start.is_empty() || !is_own(name)).collect_vec();
        self.warnings.push_all(names.iter().filter_map(|name| one_underscore(name, &start, &settings, variables)));
        names.retain(|name| name.starts_with(&start));
        names.order_by(|name| name.matches("__").count());
        self.add_prefixed(&names, &start, variables);
    }

    fn add_own(&mut self, setting: &Setting<'_>, start: Option<&str>, variables: &Variables) {
        let Some(name) = &setting.spec.variable else { return };
        let of_file = format!("{name}{FILE}");
        let has_file = is_set(variables, &of_file);
        let prefixed = start.map(|start| setting.prefixed_name(start)).filter(|prefixed| prefixed != name);
        if prefixed.is_some_and(|it| is_set(variables, &it) || (setting.is_secret && is_set(variables, &(it + FILE)))) {
            return;
        }
        let ignored = |name: &str, reason: &str, advice: &str| {
            let message = format!("the variable `{}` is ignored, because {reason}", origin(variables, name));
            Diagnostic::warning(codes::IGNORED_SETTING, message).help(advice)
        };
        if setting.is_in_collection {
            let advice = "name the item in a variable with the prefix, or remove `env` from the field";
            let warning = is_set(variables, name).then(|| ignored(name, "its setting is in a list or a map", advice));
            self.warnings.push_all(warning.filter(|it| !self.warnings.contains(it)));
            return;
        }
        if has_file && !setting.is_secret && !is_set(variables, name) {
            self.warnings.push(ignored(&of_file, "only a secret is read from a file", "make the setting `secret`"));
        }
        let leaf =
            if has_file && setting.is_secret { self.content(&of_file, variables) } else { self.text(name, variables) };
        if let Some(leaf) = leaf {
            self.add_for_variants(nested(&setting.keys, &leaf), &setting.keys, &setting.variants);
        }
    }

    /// One layer, or several where they overlap, so that `APP__DB__SIZE` refines `APP__DB` and doesn't replace it.
    fn add_prefixed(&mut self, names: &[String], start: &str, variables: &Variables) {
        let mut layers: Vec<Value> = Vec::new();
        for name in names {
            let origin = origin(variables, name);
            let mut keys: Vec<String> = name[start.len()..].split("__").map(str::to_lowercase).collect_vec();
            if let Err(fault) = check_keys(&keys, &origin) {
                self.faults.push(fault);
                continue;
            }
            let leaf = match self.secret_of_file(&keys, &origin) {
                Some(secret) => {
                    keys = secret;
                    self.content(name, variables)
                }
                None => self.text(name, variables),
            };
            if let Some(leaf) = leaf.filter(|leaf| !layers.last_mut().is_some_and(|layer| insert(layer, &keys, leaf))) {
                layers.push(nested(&keys, &leaf));
            }
        }
        layers.into_iter().for_each(|layer| self.add(Ok(layer)));
    }

    /// If these keys are those of a secret with `_FILE` after them, and of no setting, the secret's.
    fn secret_of_file(&self, keys: &[String], origin: &Origin) -> Option<Vec<String>> {
        let (last, above) = keys.split_last()?;
        let key = last.strip_suffix(&FILE.to_lowercase())?;
        let parent =
            above.iter().try_fold(Setting::root(&self.tree.root), |setting, key| setting.child(key, origin))?;
        let is_secret = parent.child(last, origin).is_none() && parent.child(key, origin)?.is_secret;
        is_secret.then(|| [above, &[key.to_owned()]].concat())
    }

    fn text(&mut self, name: &str, variables: &Variables) -> Option<Value> {
        let origin = origin(variables, name);
        match variables.get(name) {
            Ok(text) => return Some(Value::new(Kind::String(text?), origin)),
            Err(Unusable::NotUnicode) => {
                self.faults.push(unusable(&origin, "is not valid Unicode").help("set it to text in UTF-8"));
            }
            Err(Unusable::Reported) => self.is_incomplete = true,
        }
        None
    }

    /// The content of the file that `NAME_FILE` names.
    fn content(&mut self, name: &str, variables: &Variables) -> Option<Value> {
        let (path, plain) = (self.text(name, variables)?, &name[..name.len() - FILE.len()]);
        // The path isn't shown, since it may be the secret, put in the wrong variable.
        let fault = match std::fs::read_to_string(path.as_str()?) {
            _ if is_set(variables, plain) => {
                unusable(path.origin(), &format!("is set, and so is `{}`", origin(variables, plain)))
                    .help("unset one of them")
            }
            Ok(text) => {
                let line = text.strip_suffix('\n').map_or(&*text, |line| line.strip_suffix('\r').unwrap_or(line));
                return Some(path.with_kind(Kind::String(line.trim_start_matches('\u{feff}').to_owned())));
            }
            Err(error) => unusable(path.origin(), &format!("names a file that can't be read: {error}"))
                .help("set it to the path of a file in UTF-8"),
        };
        self.faults.push(fault);
        None
    }
}

fn is_set(variables: &Variables, name: &str) -> bool {
    !matches!(variables.get(name), Ok(None))
}

fn origin(variables: &Variables, name: &str) -> Origin {
    Origin::in_variable(name, variables.place(name).map(|(file, line)| format!("{}:{line}", file.display())))
}

fn unusable(origin: &Origin, problem: &str) -> Diagnostic {
    Diagnostic::error(codes::UNUSABLE_LAYER, format!("the variable `{origin}` {problem}"))
}

fn check_keys(keys: &[String], origin: &Origin) -> Result<(), Diagnostic> {
    di_source::check_depth(keys.len(), origin)?;
    if keys.iter().any(String::is_empty) {
        return Err(unusable(origin, "has an empty key in its name").help("put exactly two underscores between keys"));
    }
    Ok(())
}

/// The warning for `APP_PORT`, where `APP__PORT` is a setting.
fn one_underscore(name: &str, start: &str, settings: &[Setting<'_>], variables: &Variables) -> Option<Diagnostic> {
    let single = |name: &str| name.replace("__", "_").to_uppercase();
    let is_near = name.starts_with(start.strip_suffix('_')?) && !name.starts_with(start);
    let mut names = settings.iter().filter(|_| is_near).map(|setting| setting.prefixed_name(start));
    let meant = names.find(|known| single(known) == single(name))?;
    let message = format!("the variable `{}` sets nothing", origin(variables, name));
    let advice = format!("did you mean `{meant}`? Two underscores follow the prefix and separate keys");
    Some(Diagnostic::warning(codes::IGNORED_SETTING, message).help(advice))
}

fn nested(keys: &[String], leaf: &Value) -> Value {
    keys.iter().rfold(leaf.clone(), |inner, key| {
        let mut map = Map::default();
        map.insert(key, leaf.origin().clone(), inner);
        leaf.with_kind(Kind::Map(map))
    })
}

/// Fails if another variable has that place, or one above it.
fn insert(into: &mut Value, keys: &[String], leaf: &Value) -> bool {
    let (Kind::Map(map), [key, rest @ ..]) = (into.kind_mut(), keys) else { return false };
    match map.value_mut(key) {
        Some(inner) => insert(inner, rest, leaf),
        None => map.insert(key, leaf.origin().clone(), nested(rest, leaf)).is_none(),
    }
}
