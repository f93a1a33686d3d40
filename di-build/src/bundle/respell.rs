//! Rewrites the paths that a bundle wrote into the application's terms, so that all later steps have one `crate::`.

use std::collections::{HashMap, HashSet};

use di_index::Index;
use di_source::Origin;

use super::Owner;
use crate::ContainerBuilder;
use crate::model::definition::Spelling;

/// The bundle whose code is running.
#[derive(Clone)]
pub struct Context {
    pub owner: Owner,
    /// Whether it has chosen its `Injectable` types itself.
    pub has_resource: bool,
    /// A pass also handles the application's ids. There, `crate::` is the bundle only if the bundle has the item.
    is_pass: bool,
    /// The application's ids that would mean the bundle's own, each with a spelling that doesn't.
    unambiguous: HashMap<String, String>,
}

impl Context {
    pub fn respell(&self, index: &Index, text: &str, spelling: Spelling) -> String {
        // These are made up, and don't lead anywhere.
        if spelling == Spelling::Id && text.starts_with('.') {
            return text.to_owned();
        }
        path_starts(text, &mut |path| {
            let is_path = path.len() > 1 || (spelling == Spelling::Type && path[0].starts_with(char::is_uppercase));
            let is_own = || !self.is_pass || index.has_item(self.owner.root, path);
            index.respell(self.owner.root, &path[0]).filter(|_| is_path && is_own())
        })
    }

    /// An id as this bundle should see it.
    pub fn outward<'a>(context: Option<&'a Self>, id: &'a str) -> &'a str {
        context.and_then(|context| context.unambiguous.get(id)).map_or(id, String::as_str)
    }
}

impl ContainerBuilder {
    /// Runs a bundle's code, and then respells what it wrote.
    pub(crate) fn on_behalf_of<T>(&mut self, owner: Owner, is_pass: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let Some(index) = self.index.clone() else { return work(self) };
        let mut context = Context { owner, has_resource: false, is_pass, unambiguous: HashMap::new() };
        for id in self.definitions.keys().chain(self.aliases.keys()) {
            if id.contains("crate::") && context.respell(&index, id, Spelling::Id) != *id {
                let by_name =
                    path_starts(id, &mut |path| (path[0] == "crate").then(|| index.application_name().to_owned()));
                context.unambiguous.insert(id.clone(), by_name);
            }
        }
        // `work` may add a bundle, which changes the index in place if nobody else holds it.
        drop(index);
        let mut earlier = HashSet::new();
        self.visit_spellings(&mut |text, origin, _| _ = earlier.insert(identity(text, origin)));

        let outer = self.context.replace(context);
        let result = work(self);
        if let Some((context, index)) = std::mem::replace(&mut self.context, outer).zip(self.index.clone()) {
            self.visit_spellings(&mut |text, origin, spelling| {
                if !earlier.contains(&identity(text, origin)) {
                    *text = context.respell(&index, text, spelling);
                }
            });
        }
        result
    }

    /// An id that a caller gave, in the application's terms.
    pub(crate) fn inward(&self, id: &str) -> String {
        let context = self.context.as_ref().zip(self.index.as_deref());
        context.map_or_else(|| id.to_owned(), |(context, index)| context.respell(index, id, Spelling::Id))
    }

    fn visit_spellings(&mut self, visit: &mut dyn FnMut(&mut String, &Origin, Spelling)) {
        let mut holding_paths = HashSet::new();
        let mut noting = |text: &mut String, origin: &Origin, spelling| {
            let parameter = text.strip_prefix('%').and_then(|rest| rest.strip_suffix('%'));
            holding_paths.extend(parameter.map(str::to_owned));
            visit(text, origin, spelling);
        };
        self.definitions.values_mut().for_each(|definition| definition.visit_spellings(&mut noting));
        for (name, rule) in &mut self.autoconfiguration {
            noting(&mut name.text, &name.origin, Spelling::Type);
            rule.visit_spellings(&mut noting);
        }
        self.aliases.values_mut().for_each(|alias| visit(&mut alias.target.text, &alias.target.origin, Spelling::Id));
        for (name, value) in &mut self.parameters {
            let is_path = holding_paths.contains(name) || name.starts_with(crate::model::parameters::PROCESSOR);
            value.visit_spellings(is_path, visit);
        }
    }
}

fn identity(text: &str, origin: &Origin) -> String {
    format!("{origin} {text}")
}

/// Replaces the first segment of each path in Rust text by what `replace` makes of the path's segments.
pub fn path_starts(text: &str, replace: &mut dyn FnMut(&[String]) -> Option<String>) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let (mut done, mut rest) = (String::new(), text);
    while let Some(next) = rest.chars().next() {
        let mut length = next.len_utf8();
        if rest.starts_with("'\"'") {
            length = 3;
        } else if next == '"' && done.trim_end().ends_with("service(") {
            // An id, which is treated like the code around it.
            let (id, after) = rest[1..].split_once('"').unwrap_or((&rest[1..], ""));
            done += &format!("\"{}\"", path_starts(id, replace));
            rest = after;
            continue;
        } else if next == '"' {
            length = string_length(rest);
        } else if is_word(next) {
            length = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
            let before = done.strip_suffix("::").filter(|before| !before.ends_with(|c| is_word(c) || c == '>'));
            let is_start = before.is_some() || !(done.ends_with(['.', '$', '%', '\\', '#']) || done.ends_with("::"));
            let path = rest.split(|c| !is_word(c) && c != ':').next().unwrap_or_default().split("::");
            let path: Vec<String> = path.filter(|segment| !segment.is_empty()).map(str::to_owned).collect();
            if let Some(replacement) = is_start.then(|| replace(&path)).flatten() {
                done.truncate(before.map_or(done.len(), str::len));
                done += &replacement;
                rest = &rest[length..];
                continue;
            }
        }
        done += &rest[..length];
        rest = &rest[length..];
    }
    done
}

/// Of the string literal that the text starts with.
fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    for (at, character) in text.char_indices() {
        if character == '"' && !is_escaped {
            return at + 1;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    text.len()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_start_of_a_path_is_replaced() {
        let mut replace = |path: &[String]| (path.len() > 1 && path[0] == "a").then(|| "b".to_owned());
        for (text, expected) in [
            ("a::X<a::Y, c::a::Z>", "b::X<b::Y, c::a::Z>"),
            ("dyn ::a::T $a", "dyn b::T $a"),
            ("fn(a: a::X) -> <a::X>::a::Y", "fn(a: b::X) -> <b::X>::a::Y"),
            (
                r#"a::f("a::\"a::", '"', service("a::S").a::<u8>(), a::é)"#,
                r#"b::f("a::\"a::", '"', service("b::S").a::<u8>(), b::é)"#,
            ),
        ] {
            assert_eq!(super::path_starts(text, &mut replace), expected);
        }
    }
}
