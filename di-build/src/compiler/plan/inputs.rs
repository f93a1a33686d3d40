//! Plans a value that is settled in `build()`: one with a variable in it, or one for a type that serde makes.

use di_index::{Answer, Param, Ty, identifiers};
use di_source::{Diagnostic, Origin, limit_passed};
use proc_macro2::TokenStream;

use super::parts::{Callee, Formula, Input, InputId, Refusal};
use super::{Planned, Planner};
use crate::codes;
use crate::compiler::reflect::Handle;
use crate::model::definition::{Callable, Kind, Value, Written};
use crate::model::parameters;
use crate::model::parameters::template::{self, Piece};

const SIMPLE_PROCESSORS: &[&str] = &["string", "int", "float", "bool", "not", "trim", "file", "base64", "json", "csv"];
const OTHER_PROCESSORS: &[&str] = &["key", "default", "resolve"];
/// Processors and defaults that nest deeper than this go in a circle.
const MAX_DEPTH: usize = 100;
const MAX_DEFAULTS_MIB: usize = 16;
/// Roughly what a use of a default adds to the plan, besides its value.
const DEFAULT_BYTES: usize = 512;

impl Planner<'_> {
    pub(super) fn input(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<InputId> {
        let mut holds_services = matches!(value.kind, Kind::Collection(_));
        value.walk(&mut |part| {
            holds_services |=
                matches!(part.kind, Kind::Reference(..) | Kind::Closure(_) | Kind::Constant(_) | Kind::Expression(..))
        });
        let is_absent = matches!(value.kind, Kind::Null) && self.index.is_deserializable(ty) != Answer::Yes;
        if holds_services || is_absent || Handle::of(ty).is_some() || self.index.is_deserializable(ty) == Answer::No {
            return Err(Some(self.not_data(value, ty, param)));
        }
        let places =
            [Some(&value.origin), value.used_at.as_ref()].into_iter().flatten().filter(|it| it.file().is_some());
        let input = Input {
            value: self.formula(value, 0)?,
            ty: self.spell(ty, &value.origin)?,
            type_name: self.index.show(ty),
            service: self.current_id().to_owned(),
            written_at: places.cloned().collect(),
        };
        let input = self.inputs.push(input);
        self.nodes[self.current].inputs.push(input);
        Ok(input)
    }

    fn formula(&self, value: &Value, depth: usize) -> Planned<Formula> {
        Ok(match &value.kind {
            Kind::Null => Formula::Null,
            Kind::Bool(flag) => Formula::Bool(*flag),
            Kind::Int(number) => Formula::Int(*number),
            Kind::Float(number) => Formula::Float(*number),
            Kind::List(items) => {
                Formula::List(items.iter().map(|item| self.formula(item, depth)).collect::<Planned<_>>()?)
            }
            Kind::Map(entries) => {
                let entries = entries.iter().map(|(key, item)| {
                    let name = template::literal(&key.text).ok_or_else(|| {
                        invalid("a variable can't be part of a key here", &key.origin).help("use it in the value")
                    })?;
                    Ok((name, self.formula(item, depth)?))
                });
                Formula::Map(entries.collect::<Planned<_>>()?)
            }
            Kind::Text(text) => {
                let parts = template::parse(text).into_iter().map(|piece| match piece {
                    Piece::Env(expression) => self.variable(&expression, &value.origin.narrow(&expression), depth),
                    Piece::Text(text) | Piece::Parameter(text) => Ok(Formula::Text(text)),
                });
                match <[Formula; 1]>::try_from(parts.collect::<Planned<Vec<_>>>()?) {
                    Ok([only]) => only,
                    Err(parts) => Formula::Join(parts),
                }
            }
            Kind::Invalid | Kind::Abstract(_) => return Err(None),
            Kind::Deferred(fault) => return Err(Some(fault.clone())),
            _ => {
                return Err(Some(
                    invalid(&format!("{} can't stand in for a variable", value.describe()), &value.origin)
                        .help("use plain data"),
                ));
            }
        })
    }

    /// Each use of a variable gets a copy of its default, so defaults that use variables multiply.
    fn default(&self, value: &Value, used_at: &Origin, depth: usize) -> Planned<Box<Formula>> {
        let (before, limit) = (self.expanded_defaults.get(), MAX_DEFAULTS_MIB << 20);
        self.expanded_defaults.set(before.saturating_add(DEFAULT_BYTES + value.bytes()));
        if self.expanded_defaults.get() <= limit {
            return self.formula(value, depth).map(Box::new);
        }
        let message = format!("the defaults of variables expand past the limit of {MAX_DEFAULTS_MIB} MiB");
        Err((before <= limit).then(|| limit_passed(message, used_at, "use fewer variables inside defaults")))
    }

    /// What stands between `%env(` and `)%`: processors, and last the variable's name.
    fn variable(&self, expression: &str, origin: &Origin, depth: usize) -> Planned<Formula> {
        if depth > MAX_DEPTH {
            return Err(Some(
                invalid("the default of a variable depends on that variable", origin).help("give it a plain default"),
            ));
        }
        let inner = |rest: &str| self.variable(rest, origin, depth + 1).map(Box::new);
        let parameter = |name: &str| self.container.parameters.get(name).map(|it| self.default(it, origin, depth + 1));
        let Some((processor, rest)) = expression.split_once(':') else {
            if expression.is_empty() || !expression.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.' | '-'))
            {
                return Err(Some(
                    invalid(&format!("`{expression}` is not the name of a variable"), origin)
                        .help("write `%env(NAME)%` or `%env(int:NAME)%`"),
                ));
            }
            let default = parameter(&format!("env({expression})")).transpose()?;
            return Ok(Formula::Variable { name: expression.to_owned(), default });
        };
        let needs_two = |example: &str| {
            invalid(&format!("`{processor}:` needs an argument and a variable"), origin)
                .help(format!("write `%env({example}:NAME)%`"))
        };
        Ok(match processor {
            "key" => {
                let (key, rest) = rest.split_once(':').ok_or_else(|| needs_two("key:password:json"))?;
                Formula::Key(key.to_owned(), inner(rest)?)
            }
            "default" => {
                let (name, rest) = rest.split_once(':').ok_or_else(|| needs_two("default:some_parameter"))?;
                let unknown =
                    || Err(Some(parameters::unknown(name, &origin.narrow(name), self.container.parameters.keys())));
                let fallback =
                    if name.is_empty() { Ok(Box::new(Formula::Null)) } else { parameter(name).unwrap_or_else(unknown) };
                Formula::Default { fallback: fallback?, inner: inner(rest)? }
            }
            "resolve" => {
                // Leaving out those that use `resolve:` themselves keeps the list finite.
                let is_text = |value: &Value| {
                    value.scalar_text().is_some() || value.as_str().is_some_and(|text| !text.contains("resolve:"))
                };
                let known = self
                    .container
                    .parameters
                    .iter()
                    .filter(|(name, value)| is_text(value) && !name.starts_with("env("));
                let known = known.filter_map(|(name, value)| match self.formula(value, depth + MAX_DEPTH / 4) {
                    Ok(formula) => Some(Ok((name.clone(), formula))),
                    Err(fault) => fault.filter(|fault| fault.code() == codes::LIMIT).map(|fault| Err(Some(fault))),
                });
                Formula::Resolve(known.collect::<Planned<_>>()?, inner(rest)?)
            }
            _ if SIMPLE_PROCESSORS.contains(&processor) => {
                Formula::Process(identifiers::internal(processor), inner(rest)?)
            }
            _ => {
                let (function, refusal) = self.own_processor(processor, origin)?;
                Formula::Own { name: processor.to_owned(), function, refusal, inner: inner(rest)? }
            }
        })
    }

    fn own_processor(&self, name: &str, origin: &Origin) -> Planned<(TokenStream, Refusal)> {
        let all = self.container.parameters.iter().filter_map(|(parameter, path)| {
            Some((parameter.strip_prefix(parameters::PROCESSOR)?.strip_suffix(')')?, path))
        });
        let Some((_, path)) = all.clone().find(|(known, _)| *known == name) else {
            let built_in = SIMPLE_PROCESSORS.iter().chain(OTHER_PROCESSORS).copied();
            let known: Vec<&str> = built_in.chain(all.map(|(known, _)| known)).collect();
            let fault = invalid(&format!("there is no processor `{name}`"), &origin.narrow(name));
            return Err(Some(fault.suggest(name, &known, format!("the processors are `{}`", known.join("`, `")))));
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
            _ => Err(Some(
                invalid(&format!("this can't be the processor `{name}`"), &path.origin)
                    .also(&function.origin, "declared here")
                    .help(
                        "name a function of your own like `fn(&str) -> Result<String, &'static str>`, without `async`",
                    ),
            )),
        }
    }
}

fn invalid(message: &str, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::INVALID_ENV, message).at(origin, "")
}
