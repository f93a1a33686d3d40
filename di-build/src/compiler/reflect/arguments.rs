//! Matches arguments to parameters, by position, name or type.

use di_index::{Function, Param};
use di_source::{CollectVec, Diagnostic, Origin, PushAll};

use super::types::as_service_type;
use super::{BY_FACTORY, Reflector, Wanted};
use crate::model::codes;
use crate::model::definition::{Argument, Arguments, Definition, Key, Value};
use crate::model::text::Selector;

impl Reflector<'_> {
    /// The value of each parameter, if it has one, and the arguments that fit no parameter.
    pub fn assign<'v>(
        &self,
        function: &Function,
        arguments: &'v Arguments,
    ) -> (Vec<Option<&'v Value>>, Vec<Diagnostic>) {
        let mut assigned: Vec<Option<&Argument>> = vec![None; function.params.len()];
        let (mut faults, mut surplus) = (Vec::new(), None);
        for argument in &arguments.given {
            let targets = self.targets(function, &argument.key);
            match &argument.key {
                _ if !targets.is_empty() => {}
                Key::Name(key) if !function.is_assumed => {
                    faults.push(self.unknown_argument(function, key, &argument.origin))
                }
                _ => surplus = surplus.or(Some(argument)),
            }
            for position in targets {
                // The nearer definition wins, however each names the parameter.
                if assigned[position].is_some_and(|first| first.inherited < argument.inherited) {
                    continue;
                }
                if let Some(first) =
                    assigned[position].replace(argument).filter(|it| it.inherited == argument.inherited)
                {
                    faults.push(
                        Diagnostic::error(
                            codes::TOO_MANY_ARGUMENTS,
                            format!("`${}` is given twice", function.params[position].name),
                        )
                        .at(&argument.origin, "given again here")
                        .also(&first.origin, "first given here")
                        .help("remove one of them"),
                    );
                }
            }
        }
        faults.push_all(surplus.map(|first| self.too_many(function, arguments, first)));

        let wired =
            |param: &Param| arguments.wired.iter().find(|(name, _)| *name == param.name).map(|(_, value)| value);
        let values = assigned
            .into_iter()
            .zip(&function.params)
            .map(|(given, param)| given.map(|it| &it.value).or_else(|| wired(param)));
        (values.collect_vec(), faults)
    }

    /// The positions of the parameters that a key means.
    fn targets(&self, function: &Function, key: &Key) -> Vec<usize> {
        let is_meant = |position: usize, param: &Param| match key {
            Key::Position(at) | Key::Replace(at) => position == *at && param.setter.is_none(),
            Key::Name(key) => self.key_match(key, param).is_some(),
        };
        (0..function.params.len()).filter(|&position| is_meant(position, &function.params[position])).collect_vec()
    }

    /// The keys of a parent's arguments that a child has replaced under another key.
    pub fn replaced_arguments(&self, function: &Function, arguments: &Arguments) -> Vec<Key> {
        if arguments.given.iter().all(|argument| argument.inherited == 0) {
            return Vec::new();
        }
        let (values, _) = self.assign(function, arguments);
        let is_replaced = |argument: &&Argument| {
            let is_used = values.iter().flatten().any(|value| std::ptr::eq(*value, &argument.value));
            argument.inherited > 0 && !is_used && !self.targets(function, &argument.key).is_empty()
        };
        arguments.given.iter().filter(is_replaced).map(|argument| argument.key.clone()).collect_vec()
    }

    /// Whether `Type $name`, `$name` or `Type` means this parameter. The lowest rank is the most specific.
    pub fn key_match(&self, key: &Selector, param: &Param) -> Option<u8> {
        // A leading underscore only says that the body doesn't use it.
        if key.name().is_some_and(|name| name != param.name && Some(name) != param.name.strip_prefix('_')) {
            return None;
        }
        let Some(written) = key.ty() else { return key.name().map(|_| 1) };
        let ty = as_service_type(self.index, self.index.written_type(written).ok()?);
        let is_its_type = ty == param.ty || Wanted::of(&param.ty).is_some_and(|wanted| wanted.ty == ty);
        let rank = if key.name().is_some() { 0 } else { 2 };
        is_its_type.then_some(rank)
    }

    fn unknown_argument(&self, function: &Function, key: &str, origin: &Origin) -> Diagnostic {
        let names: Vec<String> = function.params.iter().map(|param| format!("${}", param.name)).collect_vec();
        let advice = if names.is_empty() {
            "it takes no arguments".to_owned()
        } else {
            format!("it takes `{}`", names.join("`, `"))
        };
        Diagnostic::error(codes::UNKNOWN_ARGUMENT, format!("{} has no parameter `{key}`", self.describe(function)))
            .at(origin, "unknown argument")
            .also(&function.origin, "declared here")
            .suggest(key, &names, advice)
    }

    fn too_many(&self, function: &Function, arguments: &Arguments, first: &Argument) -> Diagnostic {
        let takes = function.params.iter().filter(|param| param.setter.is_none()).count();
        let count = |number: usize| format!("{number} argument{}", if number == 1 { "" } else { "s" });
        let name = self.describe(function);
        if function.is_assumed {
            return Diagnostic::error(codes::UNSEEN, format!("the index can't see the signature of {name}"))
                .at(&first.origin, "without one, it is taken to have no arguments")
                .help(BY_FACTORY)
                .help("or describe it in the definition, like `signature: 'fn(name: &str) -> Self'`");
        }
        Diagnostic::error(
            codes::TOO_MANY_ARGUMENTS,
            format!("{name} takes {}, but gets {}", count(takes), arguments.given.len().max(takes + 1)),
        )
        .at(&first.origin, "no parameter is left for this")
        .also(&function.origin, format!("takes {}", count(takes)))
        .help(match first.inherited == 0 && arguments.given.iter().any(|argument| argument.inherited > 0) {
            true => "a child's arguments follow its parent's; to replace one, give it as `$name` or as `index_0`",
            false => "remove the argument, or add a parameter for it",
        })
    }
}

/// Labels a parameter that has no value, and the definition or call that should give it one. Whichever the user
/// wrote the service in comes first.
pub fn at_parameter(fault: Diagnostic, definition: &Definition, origin: &Origin, param: &Param) -> Diagnostic {
    if definition.provenance.is_found() && *origin == definition.origin {
        fault.at(&param.origin, "this needs a value")
    } else {
        fault.at(origin, format!("this gives no `${}`", param.name)).also(&param.origin, "this needs a value")
    }
}
