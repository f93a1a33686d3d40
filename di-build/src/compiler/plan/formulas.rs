//! Plans how a value is computed of variables, their processors and their defaults.

use std::cell::{Cell, OnceCell};

use di_index::{Ty, identifiers};
use di_source::{CollectVec, Diagnostic, Origin, limit_passed};

use super::parts::{Callee, Formula, Refusal};
use super::{Planned, Planner};
use crate::compiler::code::Code;
use crate::model::definition::{Callable, Kind, Value};
use crate::model::text::{Piece, Processor, Variable, Written};
use crate::model::{codes, parameters};

/// These make something of null.
const CASTS: &[&str] = &["string", "int", "float", "bool", "not"];
const DECODERS: &[&str] = &["trim", "file", "base64", "json", "csv"];
const WITH_ARGUMENTS: &[&str] = &["key", "default", "resolve"];
/// A processor of the user's may have one of these names, and then wins.
const REPLACEABLE: &[&str] = &["url", "query_string", "urlencode", "defined"];
/// Processors and defaults that nest deeper than this go in a circle.
const MAX_DEPTH: usize = 100;
/// What a `resolve:` counts for.
const RESOLVE_DEPTH: usize = 25;
const MAX_DEFAULTS_MIB: usize = 16;
/// Roughly what a use of a default adds to the plan, besides its value.
const DEFAULT_BYTES: usize = 512;

/// By level, the parameters that `resolve:` can fill in.
pub type Resolvable = [OnceCell<Vec<(String, Formula)>>; MAX_DEPTH / RESOLVE_DEPTH + 1];

/// Each use of a variable gets a copy of its default, so defaults that use variables multiply.
#[derive(Default)]
pub struct DefaultBudget {
    bytes: Cell<usize>,
    refusal: OnceCell<Diagnostic>,
}

impl DefaultBudget {
    fn spend(&self, bytes: usize, used_at: &Origin) -> Result<(), Diagnostic> {
        self.bytes.set(self.bytes.get().saturating_add(bytes));
        if self.bytes.get() <= MAX_DEFAULTS_MIB << 20 {
            return Ok(());
        }
        let message = format!("the defaults of variables expand past the limit of {MAX_DEFAULTS_MIB} MiB");
        let refuse = || limit_passed(message, used_at, "use fewer variables inside defaults");
        Err(self.refusal.get_or_init(refuse).clone())
    }
}

impl Planner<'_> {
    pub(super) fn formula(&self, value: &Value, depth: usize) -> Planned<Formula> {
        Ok(match &value.kind {
            Kind::Null => Formula::Null,
            Kind::Bool(flag) => Formula::Bool(*flag),
            Kind::Int(number) => Formula::Int(*number),
            Kind::Float(number) => Formula::Float(*number),
            Kind::List(items) => Formula::List(items.iter().map(|item| self.formula(item, depth)).try_collect_vec()?),
            Kind::Map(entries) => {
                let entries = entries.iter().map(|(key, item)| {
                    let name = key.text.literal().ok_or_else(|| {
                        invalid("a variable can't be part of a key here", &key.origin).help("use it in the value")
                    })?;
                    Ok((name.to_owned(), self.formula(item, depth)?))
                });
                Formula::Map(entries.collect::<Planned<_>>()?)
            }
            Kind::Text(text) => {
                let parts = text.pieces().iter().map(|piece| match piece {
                    Piece::Variable(it) => self.variable(it, &it.processors, &value.origin.narrow(it), depth),
                    Piece::Setting(path) if text.as_setting().is_some() => self.setting_as_data(path, value),
                    Piece::Setting(path) => self.setting_as_text(path, value),
                    Piece::Text(text) | Piece::Parameter(text) => Ok(Formula::Text(text.clone())),
                });
                match <[Formula; 1]>::try_from(parts.try_collect_vec()?) {
                    Ok([only]) => only,
                    Err(parts) => Formula::Join(parts),
                }
            }
            Kind::Invalid(fault) => return Err(fault.clone()),
            Kind::Abstract(_) => return Err(self.unfinished(value)),
            Kind::Deferred(fault) => return Err(fault.clone().into()),
            _ => {
                return Err(invalid(&format!("{} can't stand in for a variable", value.describe()), &value.origin)
                    .help("use plain data")
                    .into());
            }
        })
    }

    fn default(&self, value: &Value, used_at: &Origin, depth: usize) -> Planned<Box<Formula>> {
        self.defaults.spend(DEFAULT_BYTES + value.bytes(), used_at)?;
        self.formula(value, depth).map(Box::new)
    }

    /// A variable behind these of its processors, of which the first is applied last.
    fn variable(
        &self,
        variable: &Variable,
        processors: &[Processor],
        origin: &Origin,
        depth: usize,
    ) -> Planned<Formula> {
        if depth > MAX_DEPTH {
            let fault = invalid("the default of a variable depends on that variable", origin);
            return Err(fault.help("give it a plain default").into());
        }
        let Some((processor, rest)) = processors.split_first() else {
            return self.bare_variable(variable, origin, depth);
        };
        let inner = || self.variable(variable, rest, origin, depth + 1).map(Box::new);
        let needs_two = |example: &str| {
            invalid(&format!("`{}:` needs an argument and a variable", processor.name()), origin)
                .help(format!("write `%env({example}:NAME)%`"))
        };
        Ok(match processor {
            Processor::Key(None) => return Err(needs_two("key:password:json").into()),
            Processor::Default(None) => return Err(needs_two("default:some_parameter").into()),
            Processor::Key(Some(key)) => Formula::Key(key.clone(), inner()?),
            Processor::Default(Some(name)) => {
                Formula::Default { fallback: self.fallback(name, origin, depth + 1)?, inner: inner()? }
            }
            Processor::Resolve => Formula::Resolve { level: self.resolvable_level(depth)?, inner: inner()? },
            Processor::Unary(name) if !self.is_built_in(name) => {
                let (function, refusal) = self.own_processor(name, origin)?;
                Formula::Own { name: name.clone(), function, refusal, inner: inner()? }
            }
            Processor::Unary(name) if name == "defined" => Formula::Defined(inner()?),
            Processor::Unary(name) if CASTS.contains(&name.as_str()) => {
                Formula::Cast(identifiers::internal(name), inner()?)
            }
            Processor::Unary(name) => Formula::Process(identifiers::internal(name), inner()?),
        })
    }

    fn is_built_in(&self, processor: &str) -> bool {
        let is_own = || self.registry.parameters.contains_key(&Processor::parameter_for(processor));
        CASTS.contains(&processor) || DECODERS.contains(&processor) || (REPLACEABLE.contains(&processor) && !is_own())
    }

    fn bare_variable(&self, variable: &Variable, origin: &Origin, depth: usize) -> Planned<Formula> {
        let name = &variable.name;
        if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.' | '-')) {
            let fault = invalid(&format!("`{name}` is not the name of a variable"), origin);
            return Err(fault.help("write `%env(NAME)%` or `%env(int:NAME)%`").into());
        }
        let default = match self.registry.parameters.get(&variable.default_parameter()) {
            Some(value) => Some(self.default(value, origin, depth + 1)?),
            None => None,
        };
        Ok(Formula::Variable { name: name.clone(), default })
    }

    /// What `default:name:` falls back on.
    fn fallback(&self, name: &str, origin: &Origin, depth: usize) -> Planned<Box<Formula>> {
        if name.is_empty() {
            return Ok(Box::new(Formula::Null));
        }
        let all = &self.registry.parameters;
        let value = all.get(name).ok_or_else(|| parameters::unknown(name, &origin.narrow(name), all.keys()))?;
        self.default(value, origin, depth)
    }

    /// The level of the list of parameters for a `resolve:` at this depth. One inside a parameter gets the next, so no
    /// list leads back to itself.
    fn resolvable_level(&self, depth: usize) -> Planned<usize> {
        let level = depth / RESOLVE_DEPTH;
        if self.resolvable[level].get().is_none() {
            let parameters = self.resolvable_parameters((level + 1) * RESOLVE_DEPTH)?;
            self.resolvable[level].get_or_init(|| parameters);
        }
        Ok(level)
    }

    /// The parameters that `resolve:` can fill in, which are none that use it themselves.
    fn resolvable_parameters(&self, depth: usize) -> Planned<Vec<(String, Formula)>> {
        let resolves = |variable: &Variable| variable.processors.contains(&Processor::Resolve);
        let mut known = Vec::new();
        for (name, value) in &self.registry.parameters {
            let is_text =
                value.scalar_text().is_some() || value.template().is_some_and(|it| !it.variables().any(resolves));
            if !is_text || Variable::is_default_parameter(name) {
                continue;
            }
            match self.formula(value, depth) {
                Ok(formula) => known.push((name.clone(), formula)),
                Err(fault) if fault.has_code(codes::LIMIT) => return Err(fault),
                // Nothing may ever ask for this one. If something does, `build()` says that it is unknown.
                Err(_) => {}
            }
        }
        Ok(known)
    }

    fn own_processor(&self, name: &str, origin: &Origin) -> Planned<(Code, Refusal)> {
        let all = self
            .registry
            .parameters
            .iter()
            .filter_map(|(parameter, path)| Some((Processor::declared_by(parameter)?, path)));
        let Some((_, path)) = all.clone().find(|(known, _)| *known == name) else {
            let built_in = [CASTS, DECODERS, WITH_ARGUMENTS, REPLACEABLE].concat().into_iter();
            let known: Vec<&str> = built_in.chain(all.map(|(known, _)| known)).collect_vec();
            let fault = invalid(&format!("there is no processor `{name}`"), &origin.narrow(name));
            return Err(fault.suggest(name, &known, format!("the processors are `{}`", known.join("`, `"))).into());
        };
        let written = Written::new(path.as_str().unwrap_or_default(), &path.origin);
        let function = self.reflector.callable(&Callable::Path(written), None, None)?;
        let takes_text = matches!(&function.params[..], [only] if only.ty == Ty::foreign("str", Vec::new()).borrowed());
        match self.callee(&function, &path.origin)? {
            Callee::Path(callee) if takes_text && !function.is_async && function.receiver.is_none() => {
                let has_reason = function.returned.arguments().get(1).is_some_and(|error| {
                    error.is_static_borrow() && matches!(error, Ty::Ref { is_mutable: false, .. })
                });
                let refusal = if has_reason { Refusal::WithReason } else { Refusal::Silently };
                Ok((callee, if function.can_fail { refusal } else { Refusal::Never }))
            }
            _ => Err(invalid(&format!("this can't be the processor `{name}`"), &path.origin)
                .also(&function.origin, "declared here")
                .help("name a function of your own like `fn(&str) -> Result<String, &'static str>`, without `async`")
                .into()),
        }
    }
}

fn invalid(message: &str, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::INVALID_ENV, message).at(origin, "")
}
