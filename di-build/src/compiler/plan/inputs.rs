//! Plans a value that is settled in `build()`: one with a variable in it, or one for a type that serde or `FromStr` makes.

use std::cell::{Cell, OnceCell};

use di_index::{Answer, Param, Ty, identifiers};
use di_source::{CollectVec, Diagnostic, Origin, limit_passed};
use proc_macro2::TokenStream;

use super::parts::{Callee, Formula, Input, InputId, Parser, Refusal};
use super::{Planned, Planner};
use crate::compiler::reflect::Handle;
use crate::model::definition::{Callable, Kind, Value};
use crate::model::text::{Piece, Processor, Variable, Written};
use crate::model::{codes, parameters};

const SIMPLE_PROCESSORS: &[&str] = &["string", "int", "float", "bool", "not", "trim", "file", "base64", "json", "csv"];
const OTHER_PROCESSORS: &[&str] = &["key", "default", "resolve"];
/// Processors and defaults that nest deeper than this go in a circle.
const MAX_DEPTH: usize = 100;
const MAX_DEFAULTS_MIB: usize = 16;
/// Roughly what a use of a default adds to the plan, besides its value.
const DEFAULT_BYTES: usize = 512;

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
    pub(super) fn input(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<InputId> {
        let mut holds_services = matches!(value.kind, Kind::Collection(_));
        value.walk(&mut |part| {
            holds_services |= matches!(
                part.kind,
                Kind::Reference(..) | Kind::Closure(_) | Kind::Constant(_) | Kind::Expression { .. }
            )
        });
        let is_absent = matches!(value.kind, Kind::Null) && self.index.is_deserializable(ty) != Answer::Yes;
        let parser = self.parser(value, ty)?;
        let is_unmakeable = parser.is_none() && self.index.is_deserializable(ty) == Answer::No;
        if holds_services || is_absent || Handle::of(ty).is_some() || is_unmakeable {
            return Err(self.not_data(value, ty, param).into());
        }
        let places =
            [Some(&value.origin), value.used_at.as_ref()].into_iter().flatten().filter(|it| it.file().is_some());
        let input = Input {
            value: self.formula(value, 0)?,
            ty: self.spell(ty, &value.origin)?,
            parser,
            type_name: self.index.show(ty),
            service: self.current_id().to_string(),
            written_at: places.cloned().collect_vec(),
        };
        let input = self.inputs.push(input);
        self.nodes[self.current].inputs.push(input);
        Ok(input)
    }

    /// `None` unless text is to become this type, or the one in its `Option` or `Vec`, by `FromStr`.
    fn parser(&self, value: &Value, ty: &Ty) -> Planned<Option<Parser>> {
        let (function, item) = match (ty.inside(Ty::OPTION), ty.inside(Ty::VEC)) {
            (Some(item), _) => ("option", item),
            (_, Some(item)) => ("list", item),
            _ => ("one", ty),
        };
        let is_text = value.template().is_some() || value.scalar_text().is_some();
        if !is_text || item.as_object().is_some() || !self.index.is_only_parsed(item) {
            return Ok(None);
        }
        Ok(Some(Parser { function: identifiers::internal(function), item: self.spell(item, &value.origin)? }))
    }

    fn formula(&self, value: &Value, depth: usize) -> Planned<Formula> {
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
            Processor::Resolve => Formula::Resolve(self.resolvable_parameters(depth)?, inner()?),
            Processor::Unary(name) if SIMPLE_PROCESSORS.contains(&name.as_str()) => {
                Formula::Process(identifiers::internal(name), inner()?)
            }
            Processor::Unary(name) => {
                let (function, refusal) = self.own_processor(name, origin)?;
                Formula::Own { name: name.clone(), function, refusal, inner: inner()? }
            }
        })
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

    /// The parameters that `resolve:` can fill in. Leaving out those that use it themselves keeps the list finite.
    fn resolvable_parameters(&self, depth: usize) -> Planned<Vec<(String, Formula)>> {
        let resolves = |variable: &Variable| variable.processors.contains(&Processor::Resolve);
        let mut known = Vec::new();
        for (name, value) in &self.registry.parameters {
            let is_text =
                value.scalar_text().is_some() || value.template().is_some_and(|it| !it.variables().any(resolves));
            if !is_text || Variable::is_default_parameter(name) {
                continue;
            }
            match self.formula(value, depth + MAX_DEPTH / 4) {
                Ok(formula) => known.push((name.clone(), formula)),
                Err(fault) if fault.has_code(codes::LIMIT) => return Err(fault),
                // Nothing may ever ask for this one. If something does, `build()` says that it is unknown.
                Err(_) => {}
            }
        }
        Ok(known)
    }

    fn own_processor(&self, name: &str, origin: &Origin) -> Planned<(TokenStream, Refusal)> {
        let all = self
            .registry
            .parameters
            .iter()
            .filter_map(|(parameter, path)| Some((Processor::declared_by(parameter)?, path)));
        let Some((_, path)) = all.clone().find(|(known, _)| *known == name) else {
            let built_in = SIMPLE_PROCESSORS.iter().chain(OTHER_PROCESSORS).copied();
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
