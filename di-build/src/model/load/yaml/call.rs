//! The service format in YAML: factories, configurators, calls and hooks.

use di_source::{Kind as Plain, Value as Node};

use super::shape::{entries, flag, only_keys, optional_text, text, wrong_shape};
use crate::model::definition::{Call, Callable, Kind};
use crate::model::load::{Loader, Read, forms};
use crate::model::text::Written;

impl Loader<'_> {
    pub(super) fn callable(&mut self, node: &Node, name: &str) -> Read<Option<Callable>> {
        Ok(Some(match node.kind() {
            Plain::Null => return Ok(None),
            Plain::String(path) if path.starts_with('@') => {
                Callable::Method { service: self.value(node), name: Written::new("__invoke", node.origin()) }
            }
            Plain::String(_) => Callable::Path(text(node, name)?),
            Plain::List(parts) if parts.len() == 2 => {
                let (owner, method) = (self.value(&parts[0]), text(&parts[1], "a method's name")?);
                match owner.kind {
                    Kind::Null | Kind::Text(_) => {
                        Callable::Associated { owner: optional_text(&parts[0], name)?, name: method }
                    }
                    _ => Callable::Method { service: owner, name: method },
                }
            }
            Plain::List(parts) if parts.iter().filter_map(Node::as_str).any(|part| part.contains('<')) => {
                return Err(wrong_shape(node, name, "a type and a function")
                    .help("inside `[ ]`, a comma ends the value; put the type in quotes: `['Foo<A, B>', new]`"));
            }
            _ => return Err(wrong_shape(node, name, "a function's path, or `['@service', method]`")),
        }))
    }

    pub(super) fn call(&mut self, node: &Node) -> Read<Call> {
        let forms = "`method: [arguments]`, `[method, [arguments]]` or `{ method: …, arguments: … }`";
        let (method, arguments, returns_clone) =
            match (node.kind(), node.get("method").filter(|method| method.as_str().is_some())) {
                (_, Some(method)) => {
                    self.warn_of_other_keys(node, &["method", "arguments", "returns_clone", "signature"])?;
                    (text(method, "`method`")?, node.get("arguments"), node.get("returns_clone"))
                }
                (Plain::List(parts), _) if (1..=3).contains(&parts.len()) => {
                    (text(&parts[0], "a method's name")?, parts.get(1), parts.get(2))
                }
                (Plain::Map(map), _)
                    if map.len() == 1 + usize::from(node.get("signature").is_some_and(|it| it.as_str().is_some())) =>
                {
                    let entry = map
                        .iter()
                        .find(|entry| map.len() == 1 || entry.key() != "signature")
                        .ok_or_else(|| wrong_shape(node, "a call", forms))?;
                    (Written::new(entry.key(), entry.origin()), Some(entry.value()), None)
                }
                _ => return Err(wrong_shape(node, "a call", forms)),
            };
        let mut call = Call::new(method);
        call.signature =
            node.get("signature").filter(|it| it.as_str().is_some()).map(|it| text(it, "`signature`")).transpose()?;
        call.returns_clone = returns_clone.map(|it| flag(it, "`returns_clone`")).transpose()?.flatten() == Some(true);
        match arguments.map(|arguments| (arguments, arguments.kind())) {
            Some((_, Plain::Tagged(tag, arguments))) if tag == "returns_clone" => {
                (call.arguments, call.returns_clone) = (self.arguments(arguments)?, true);
            }
            Some((alone, Plain::String(_) | Plain::Int(_) | Plain::Float(_) | Plain::Bool(_) | Plain::Tagged(..))) => {
                let name = format!("the arguments of `{}`", call.method());
                return Err(wrong_shape(alone, &name, "a list in `[ ]`"));
            }
            Some((arguments, _)) => call.arguments = self.arguments(arguments)?,
            None => {}
        }
        Ok(call)
    }

    fn warn_of_other_keys(&mut self, call: &Node, known: &[&str]) -> Read<()> {
        for entry in entries(call, "a call")?.into_iter().filter(|entry| !known.contains(&entry.key())) {
            let advice = format!("the keys of a call are `{}`", known.join("`, `"));
            self.diagnostics.add(forms::no_effect(&format!("`{}`", entry.key()), entry.origin(), &advice));
        }
        Ok(())
    }
}

pub fn hook(node: &Node, name: &str) -> Read<Option<Call>> {
    let Some(method) = node.get("method") else { return Ok(optional_text(node, name)?.map(Call::new)) };
    only_keys(node, name, &["method", "signature"])?;
    let signature = node.get("signature").map(|signature| text(signature, "`signature`")).transpose()?;
    Ok(Some(Call { signature, ..Call::new(text(method, "`method`")?) }))
}
