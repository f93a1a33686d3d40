//! Notes the definitions of macros, and expands their calls.
//!
//! A macro that is in scope by its place in the text is expanded at once. One that takes a path to find is deferred,
//! since resolving a path needs the module's imports.

use std::path::PathBuf;
use std::rc::Rc;

use super::attributes::Attributes;
use super::{Place, Reader};
use crate::cfg::Gate;
use crate::expand::{MAX_DEPTH, Macro};
use crate::ids::ItemId;
use crate::std_names;
use crate::syntax::{Excerpt, RawItem, Tokens, split_items};
use crate::tree::{DEFAULT_CONTAINER, Include, ItemKind, MacroCall, Visibility};

/// Finds the macro that a path means in a module.
pub type FindMacro<'a> = dyn Fn(ItemId, &[String]) -> Option<Rc<Macro>> + 'a;

/// The macros that have been defined before some place, the last one first.
#[derive(Clone, Default)]
pub struct MacroScope(Option<Rc<Defined>>);

struct Defined {
    name: String,
    rules: Rc<Macro>,
    gate: Gate,
    earlier: MacroScope,
}

impl MacroScope {
    fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Defined> {
        std::iter::successors(self.0.as_deref(), |it| it.earlier.0.as_deref()).filter(move |it| it.name == name)
    }

    pub fn nearest(&self, name: &str) -> Option<Rc<Macro>> {
        self.all(name).next().map(|defined| Rc::clone(&defined.rules))
    }
}

#[derive(Clone)]
struct Call {
    place: Place,
    path: Vec<String>,
    written_path: Excerpt,
    arguments: Excerpt,
}

pub struct Deferred {
    call: Call,
    scope: MacroScope,
}

impl Deferred {
    pub fn gate(&self) -> &Gate {
        &self.call.place.gate
    }

    pub fn mentions(&self, word: &str) -> bool {
        self.call.arguments.mentions(word)
    }
}

impl Call {
    fn of(place: &Place, item: &RawItem<'_>) -> Self {
        let (depth, budget) = place.expansion.clone().unwrap_or_default();
        Self {
            place: Place { expansion: Some((depth + 1, budget)), ..place.clone() },
            path: item.tokens.path(item.head).0,
            written_path: item.tokens.span(item.head, item.name - 1),
            arguments: item.body().unwrap_or_else(|| item.whole()),
        }
    }

    fn name(&self) -> &str {
        self.path.last().map_or("", String::as_str)
    }

    fn expand(&self, rules: &Macro) -> Option<Excerpt> {
        let (_, budget) = self.place.expansion.as_ref().filter(|(depth, _)| *depth <= MAX_DEPTH)?;
        rules.expand(&self.arguments, budget)
    }

    /// The call once for each definition in scope that some build has, since a `cfg` may choose among several.
    fn in_scope(&self, scope: &MacroScope) -> Vec<(Self, Rc<Macro>)> {
        let (mut found, mut rest) = (Vec::new(), self.place.gate.clone());
        for defined in scope.all(self.name()).filter(|_| self.path.len() == 1) {
            let (written, formula) = (&self.written_path, defined.gate.formula());
            let others = rest.and(!formula.clone(), written);
            let is_last = !others.can_hold();
            let gate = if is_last { rest } else { rest.and(formula, written) };
            if gate.can_hold() {
                found.push((
                    Self { place: Place { gate, ..self.place.clone() }, ..self.clone() },
                    defined.rules.clone(),
                ));
            }
            if is_last {
                break;
            }
            rest = others;
        }
        found
    }
}

impl Reader<'_> {
    pub(super) fn add_macro(&self, place: &Place, scope: &mut MacroScope, item: &RawItem<'_>, attributes: &Attributes) {
        let Some((name, body)) = item.tokens.name(item.name).zip(item.tokens.content(item.name + 1)) else { return };
        if !self.krate.id.is_library && body.mentions("factory") {
            self.tree.has_factory_macro.set(true);
        }
        let rules = Rc::new(Macro::new(body, self.krate.id.position));
        if attributes.has("macro_export") {
            let root = Place { module: ItemId::root(self.krate.id), ..place.clone() };
            let written = item.tokens.span(item.name, item.name + 1);
            self.declare(&root, written, Visibility::Public, ItemKind::Macro(Rc::clone(&rules)));
        }
        let defined = Defined { name: name.to_owned(), rules, gate: place.gate.clone(), earlier: scope.clone() };
        *scope = MacroScope(Some(Rc::new(defined)));
    }

    pub(super) fn add_call(&self, place: &Place, scope: &mut MacroScope, item: &RawItem<'_>) {
        let call = Call::of(place, item);
        let textual = call.in_scope(scope);
        if !textual.is_empty() {
            return textual.iter().for_each(|(call, rules)| self.add_expansion(call, Some(rules), scope));
        }
        match call.name() {
            "include_container" => {
                let name = Tokens::of(&call.arguments).and_then(|tokens| tokens.string(0));
                let container = name.unwrap_or_else(|| DEFAULT_CONTAINER.to_owned());
                self.tree.includes.borrow_mut().push(Include {
                    container,
                    module: place.module,
                    gate: place.gate.clone(),
                });
            }
            "include" => match self.included_path(&call).filter(|path| self.host.is_file(path)) {
                Some(path) => self.add_file(&call.place, scope, &path, None, &|| call.written_path.origin()),
                None => self.note_unexpanded(&call, None, None),
            },
            name @ ("cfg_if" | "cfg_select") => match self.arms(&call.place, name, &call.arguments) {
                Some(arms) if !is_too_deep(&call.place) => {
                    arms.iter().for_each(|(place, items)| _ = self.add_items(place, scope, items));
                }
                _ => self.note_unexpanded(&call, None, None),
            },
            name if std_names::is_macro_without_items(name) => {}
            // Such a call declares only statics, and its macro may take a whole library to find.
            _ if declares_only_statics(&call.arguments) => self.note_unexpanded(&call, None, None),
            _ => self.content(place).deferred.push(Deferred { call, scope: scope.clone() }),
        }
    }

    pub fn expand_deferred(&self, Deferred { call, scope: before }: Deferred, find: &FindMacro<'_>) {
        let mut scope = before.clone();
        self.add_expansion(&call, find(call.place.module, &call.path).as_deref(), &mut scope);
        let is_new = |it: &&Defined| before.0.as_deref().is_none_or(|old| !std::ptr::eq(old, *it));
        for defined in std::iter::successors(scope.0.as_deref(), |it| it.earlier.0.as_deref()).take_while(is_new) {
            self.tree.late_macros.borrow_mut().entry(defined.name.clone()).or_insert_with(|| defined.rules.clone());
        }
    }

    /// The members that a call in an impl or a trait makes, each text in its place.
    pub(super) fn expand_member(
        &self,
        place: &Place,
        scope: &MacroScope,
        item: &RawItem<'_>,
        heading: &Excerpt,
        find: &FindMacro<'_>,
    ) -> Vec<(Place, Excerpt)> {
        let call = Call::of(place, item);
        let mut definitions = call.in_scope(scope);
        if definitions.is_empty() {
            if matches!(call.name(), "cfg_if" | "cfg_select") && !is_too_deep(&call.place) {
                return self.arms(&call.place, call.name(), &call.arguments).unwrap_or_default();
            }
            match find(place.module, &call.path) {
                Some(rules) => definitions.push((call, rules)),
                None => self.note_unexpanded(&call, None, Some(heading)),
            }
        }
        let mut texts = Vec::new();
        for (call, rules) in definitions {
            match call.expand(&rules) {
                Some(text) => texts.push((call.place, text)),
                None => self.note_unexpanded(&call, Some(&rules), Some(heading)),
            }
        }
        texts
    }

    fn add_expansion(&self, call: &Call, rules: Option<&Macro>, scope: &mut MacroScope) {
        let text = rules.and_then(|rules| call.expand(rules));
        if !text.is_some_and(|text| self.add_items(&call.place, scope, &text)) {
            self.note_unexpanded(call, rules, None);
        }
    }

    fn note_unexpanded(&self, call: &Call, rules: Option<&Macro>, within: Option<&Excerpt>) {
        let Place { module, files, gate, .. } = &call.place;
        if within.is_none() {
            self.content(&call.place).unexpanded.push(gate.clone());
        }
        self.tree.unexpanded.borrow_mut().push(Rc::new(MacroCall {
            path: call.written_path.clone(),
            arguments: call.arguments.clone(),
            rules: rules.map(|rules| rules.body.clone()),
            within: within.cloned(),
            module: *module,
            file: Rc::clone(&files.own),
            gate: gate.clone(),
        }));
    }

    fn included_path(&self, call: &Call) -> Option<PathBuf> {
        Some(call.place.files.own.parent()?.join(self.constant_text(&Tokens::of(&call.arguments)?, 0, 0)?))
    }

    /// The text that a literal, `concat!` or `env!` at this position gives.
    fn constant_text(&self, tokens: &Tokens, at: usize, nesting: usize) -> Option<String> {
        let (path, end) = tokens.path(at);
        let Some(name) = path.last() else { return tokens.string(at) };
        let arguments = tokens.inside(end + 1).filter(|_| nesting < MAX_DEPTH)?;
        match (name.as_str(), arguments.string(0).as_deref()) {
            ("env", Some("CARGO_MANIFEST_DIR")) => self.krate.folder().to_str().map(str::to_owned),
            // The variables of another package's build are unknown here.
            ("env", Some(variable)) if self.krate.folder() == self.host.package() => self.host.variable(variable),
            ("concat", _) => {
                let (mut text, mut start) = (String::new(), 0);
                while start < arguments.len() {
                    text += &self.constant_text(&arguments, start, nesting + 1)?;
                    start = arguments.find(start, b',') + 1;
                }
                Some(text)
            }
            _ => None,
        }
    }
}

fn is_too_deep(place: &Place) -> bool {
    place.expansion.as_ref().is_some_and(|(depth, _)| *depth > MAX_DEPTH)
}

/// As the arguments of `thread_local!` and `lazy_static!` do.
fn declares_only_statics(arguments: &Excerpt) -> bool {
    let Some(tokens) = arguments.mentions("static").then(|| Tokens::of(arguments)).flatten() else { return false };
    let (_, items) = split_items(&tokens);
    !items.is_empty() && items.iter().all(|item| tokens.word(item.head) == "static")
}
