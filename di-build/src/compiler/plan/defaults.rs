//! Warns of a variable's default that `build()` would refuse. The program still runs wherever the variable is set.

use di_index::Ty;
use di_source::{CollectVec, Diagnostic, Kind as Plain, Origin, PushAll, Value as Node};

use super::{Planner, literals};
use crate::model::codes;
use crate::model::definition::{Kind, Value};
use crate::model::limits::Limits;
use crate::model::text::{Piece, Processor, Template};

/// A default, after the processors that it passes through.
struct Fallback {
    variable: String,
    origin: Origin,
    /// `None` for null. `Err` if a processor refuses it, with the way out.
    text: Result<Option<String>, String>,
}

impl Planner<'_> {
    pub(super) fn check_defaults(&mut self, value: &Value, ty: &Ty) {
        if self.fallbacks(value).is_empty() {
            return;
        }
        let plain = ty.inside(Ty::OPTION).unwrap_or(ty);
        let variants = self.plain_variants(plain);
        let pointer_width = self.pointer_width;
        self.warn_of_defaults(
            value,
            &format!("does not fit `{}`", self.index.show(ty)),
            &|text| match (text, &variants) {
                (None, _) if plain != ty || !literals::is_checked(ty) => Ok(()),
                (None, _) => Err("give it a value, or make the parameter an `Option`".to_owned()),
                (Some(text), Some(variants)) if !variants.iter().any(|it| is_alike(it, text)) => {
                    Err(format!("write one of `{}`", variants.join("`, `")))
                }
                (Some(text), _) => literals::check_at_run_time(text, plain, pointer_width),
            },
        );
    }

    pub(super) fn check_defaults_among(&mut self, selector: &Value, cases: &[&str]) {
        self.warn_of_defaults(selector, "matches no case", &|text| match text {
            Some(text) if cases.contains(&text) => Ok(()),
            _ => Err(format!("write one of `{}`, or add `otherwise`", cases.join("`, `"))),
        });
    }

    pub(super) fn check_defaults_within(&mut self, limits: &Limits) {
        let size = |text: &str, like: &Node| match like.kind() {
            Plain::String(_) => di_env::text::duration(text).map(|duration| duration.as_secs_f64()),
            _ => text.trim().parse::<f64>().ok(),
        };
        let beyond = |text: &str, limit: &Option<Node>, is_min: bool| {
            let (limit, words) = limit.as_ref().and_then(|it| Some((it, Value::from(it).literal()?)))?;
            let (given, allowed) = (size(text, limit)?, size(&words, limit)?);
            let is_beyond = if is_min { given < allowed } else { given > allowed };
            is_beyond.then(|| format!("it must be at {} {words}", if is_min { "least" } else { "most" }))
        };
        self.warn_of_defaults(&limits.value, &format!("is not a valid `{}`", limits.setting), &|text| match text {
            Some("") if limits.is_not_empty => Err("it must not be empty".to_owned()),
            Some(text) => {
                beyond(text, &limits.min, true).or_else(|| beyond(text, &limits.max, false)).map_or(Ok(()), Err)
            }
            None => Ok(()),
        });
    }

    fn warn_of_defaults(&mut self, value: &Value, problem: &str, test: &dyn Fn(Option<&str>) -> Result<(), String>) {
        for Fallback { variable, origin, text } in self.fallbacks(value) {
            if let Err(advice) = text.and_then(|text| test(text.as_deref())) {
                let warning =
                    Diagnostic::warning(codes::UNFIT_DEFAULT, format!("the default of `{variable}` {problem}"))
                        .at(&origin, format!("`build()` fails wherever `{variable}` isn't set"))
                        .also(
                            value.used_at.as_ref().unwrap_or(&value.origin),
                            format!("read for `{}` here", self.current_id()),
                        );
                self.diagnostics.add(warning.help(advice));
            }
        }
    }

    /// The defaults of a value that is one variable, as far as they and their processors are plain.
    fn fallbacks(&self, value: &Value) -> Vec<Fallback> {
        let Some([Piece::Variable(variable)]) = value.template().map(Template::pieces) else { return Vec::new() };
        let null = Value::null().placed(&value.origin);
        let mut written = Vec::new();
        written.push_all(
            self.registry.parameters.get(&variable.default_parameter()).map(|it| (it, &variable.processors[..])),
        );
        for (position, processor) in variable.processors.iter().enumerate() {
            if let Processor::Default(Some(name)) = processor {
                let default = if name.is_empty() { Some(&null) } else { self.registry.parameters.get(name) };
                written.push_all(default.map(|it| (it, &variable.processors[..position])));
            }
        }
        let known = written.into_iter().filter_map(|(default, processors)| {
            let text = match &default.kind {
                Kind::Null => None,
                Kind::Int(number) => Some(number.to_string()),
                _ => Some(default.literal()?),
            };
            let (variable, origin) = (variable.name.clone(), default.origin.clone());
            Some(Fallback { variable, origin, text: processed(text, processors)? })
        });
        known.collect_vec()
    }

    /// The names of an enum's variants, if nothing but those can make one.
    fn plain_variants(&self, ty: &Ty) -> Option<Vec<String>> {
        let own = self.reflector.settings_type(ty).filter(|it| !it.has_macros && !ty.is_in_library())?;
        let variants = own.variants.as_ref().filter(|_| own.is_config || self.index.derives_deserialize(ty))?;
        let mut options = own.options.all.iter().chain(variants.iter().flat_map(|variant| &variant.options.all));
        let is_plain =
            options.all(|(name, value, _)| matches!(name.as_str(), "rename" | "rename_all") && value.is_some());
        (is_plain && !self.index.is_only_parsed(ty)).then(|| variants.iter().map(|it| it.key.clone()).collect_vec())
    }
}

/// Whether two names differ at most in their case and in the signs between their words.
pub fn is_alike(one: &str, other: &str) -> bool {
    let folded = |name: &str| name.to_lowercase().replace(['_', '-'], "");
    folded(one) == folded(other)
}

/// `None` if a processor isn't followed here, or if another default takes over.
fn processed(mut text: Option<String>, processors: &[Processor]) -> Option<Result<Option<String>, String>> {
    for processor in processors.iter().rev() {
        let given = text.as_deref().map(str::trim);
        let number = given.map_or(Some(0.0), |it| it.parse::<f64>().ok());
        let flag =
            given.and_then(di_env::text::flag).or(number.map(|it| it != 0.0)).or((given == Some("")).then_some(false));
        let (result, advice) = match processor.name() {
            "default" if text.as_deref().is_none_or(str::is_empty) => return None,
            "default" => continue,
            // The cast of null is `None` for an `Option`, and fits most other types.
            _ if text.is_none() => return None,
            "string" => continue,
            "trim" => (given.map(str::to_owned), ""),
            "int" if given.is_some_and(|it| it.parse::<i128>().is_ok()) => continue,
            "int" => (number.filter(|it| it.fract() == 0.0).map(|it| it.to_string()), "write a whole number"),
            "float" => (number.map(|it| format!("{it:?}")), "write a number"),
            "bool" => (flag.map(|it| it.to_string()), "write true or false"),
            "not" => (flag.map(|it| (!it).to_string()), "write true or false"),
            _ => return None,
        };
        if result.is_none() {
            return Some(Err(advice.to_owned()));
        }
        text = result;
    }
    Some(Ok(text))
}
