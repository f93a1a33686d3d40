//! Rewrites the paths that a bundle wrote into the application's terms, so that all later steps have one `crate::`.

use std::borrow::Cow;
use std::path::Path;

use di_index::{Index, ItemId};
use di_source::{KeyMap, KeySet, Origin, PushAll};

use super::ContainerBuilder;
use crate::compiler::paths_in_text::path_starts;
use crate::model::definition::{Respell, Spelling};
use crate::model::load::{self, Loader};
use crate::model::registry::Registry;
use crate::model::text::{Id, Processor, Template};

/// Where a bundle comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BundleCrate {
    pub key: &'static str,
    pub folder: &'static Path,
    pub root: ItemId,
}

/// Which of a bundle's code is running.
#[derive(Clone, Copy, PartialEq)]
pub enum Activity {
    Defining,
    /// A pass also handles the application's ids. There, `crate::` is the bundle only if the bundle has the item.
    Pass,
}

/// The bundle whose code is running.
#[derive(Clone)]
pub struct Author {
    pub bundle: BundleCrate,
    /// Whether it has chosen its `Injectable` types itself.
    pub has_resource: bool,
    activity: Activity,
    /// The application's ids that would mean the bundle's own, each with a spelling that doesn't.
    unambiguous: KeyMap<Id, Id>,
    /// The texts that were there before its code ran, and so are in the application's terms.
    earlier: KeySet<(String, Origin)>,
}

impl Author {
    /// What the bundle's text is for the application, where that differs.
    fn respell(&self, index: &Index, text: &str, spelling: Spelling) -> Option<String> {
        if spelling == Spelling::Id && (!text.contains("::") || Id::from(text).is_hidden()) {
            return None;
        }
        let root = self.bundle.root;
        let respelt = path_starts(text, &mut |path| {
            let is_path = path.len() > 1 || (spelling == Spelling::Type && path[0].starts_with(char::is_uppercase));
            let is_own = || self.activity == Activity::Defining || index.has_item(root, path);
            index.respell(root, &path[0]).filter(|_| is_path && is_own())
        });
        (respelt != text).then_some(respelt)
    }

    /// Like [`respell`](Self::respell), for any text of the registry.
    fn respell_if_own(&self, index: &Index, text: &str, origin: &Origin, spelling: Spelling) -> Option<String> {
        if self.earlier.contains(&(text.to_owned(), origin.clone())) {
            return None;
        }
        self.respell(index, text, spelling)
    }

    /// Whether a text that may decide the type of this service is still in the bundle's terms.
    fn has_written_type_of(&self, id: &Id, registry: &Registry, index: &Index) -> bool {
        let mut is_own = false;
        let mut test = |text: &str, origin: &Origin, spelling| {
            let may_be_parameter = spelling == Spelling::Type && text.contains('%');
            is_own |= may_be_parameter || self.respell_if_own(index, text, origin, spelling).is_some();
            None
        };
        let (mut pending, mut seen) = (vec![id], KeySet::new());
        while let Some(id) = pending.pop() {
            let Some(id) = registry.find_id(id).filter(|&id| seen.insert(id)) else { continue };
            if let Some(definition) = registry.definitions.get(id) {
                definition.clone().respell(&mut test);
                pending.push_all(definition.type_givers());
            } else {
                let target = &registry.aliases[id].target;
                test(&target.text, &target.origin, Spelling::Id);
                pending.push(&target.text);
            }
        }
        is_own
    }

    /// The application's text with its crate's name for `crate`, if the bundle would take it for its own.
    fn disambiguate(&self, index: &Index, text: &str) -> Option<String> {
        if !text.contains("crate::") {
            return None;
        }
        self.respell(index, text, Spelling::Id)?;
        Some(path_starts(text, &mut |path| (path[0] == "crate").then(|| index.application_name().to_owned())))
    }

    /// An id as the author, if there is one, should see it.
    pub fn outward<'a>(author: Option<&'a Self>, id: &'a Id) -> &'a Id {
        author.and_then(|author| author.unambiguous.get(id)).unwrap_or(id)
    }
}

/// An author, as a loader needs it.
struct Loading<'a> {
    author: &'a Author,
    index: &'a Index,
}

impl load::Author for Loading<'_> {
    fn key(&self) -> &'static str {
        self.author.bundle.key
    }

    fn inward(&self, id: &Id) -> Id {
        self.author.respell(self.index, id, Spelling::Id).map_or_else(|| id.clone(), Id::from)
    }
}

impl ContainerBuilder {
    /// Runs a bundle's code, and then respells what it wrote.
    pub(crate) fn on_behalf_of(&mut self, bundle: BundleCrate, activity: Activity, work: &mut dyn FnMut(&mut Self)) {
        let Some(program) = &self.program else { return work(self) };
        let mut author =
            Author { bundle, has_resource: false, activity, unambiguous: KeyMap::new(), earlier: KeySet::new() };
        for id in self.registry.ids() {
            if let Some(other) = author.disambiguate(&program.index, id) {
                author.unambiguous.insert(id.clone(), other.into());
            }
        }
        respell_all(&mut self.registry, &mut |text, origin, _| {
            author.earlier.insert((text.to_owned(), origin.clone()));
            None
        });

        let outer = self.author.replace(author);
        work(self);
        // `work` may have added a bundle, and so changed the program.
        if let (Some(author), Some(program)) = (std::mem::replace(&mut self.author, outer), &self.program) {
            respell_all(&mut self.registry, &mut |text, origin, spelling| {
                author.respell_if_own(&program.index, text, origin, spelling)
            });
        }
    }

    /// A registry in which all that decides this service's type is in the application's terms. What a running bundle
    /// has written is not yet, so that takes a copy.
    pub(super) fn registry_for(&self, id: &Id, index: &Index) -> Cow<'_, Registry> {
        let mut registry = Cow::Borrowed(&self.registry);
        if let Some(author) = self.author.as_ref().filter(|it| it.has_written_type_of(id, &self.registry, index)) {
            respell_all(registry.to_mut(), &mut |text, origin, kind| author.respell_if_own(index, text, origin, kind));
        }
        registry
    }

    pub(crate) fn with_loader(&mut self, work: impl FnOnce(&mut Loader<'_>)) {
        let loading = match (&self.author, &self.program) {
            (Some(author), Some(program)) => Some(Loading { author, index: &program.index }),
            _ => None,
        };
        let author = loading.as_ref().map(|loading| loading as &dyn load::Author);
        let mut loader = Loader::new(&mut self.registry, &mut self.diagnostics, &self.host, author);
        work(&mut loader);
        let has_resource = loader.has_resource;
        if let Some(author) = &mut self.author {
            author.has_resource |= has_resource;
        }
    }

    /// An id that a caller gave, in the application's terms.
    pub(super) fn inward(&self, id: &str) -> Id {
        // An id that is stored has been parsed already.
        let stored = self.registry.definitions.get_key_value(id).filter(|_| self.author.is_none());
        if let Some((stored, _)) = stored {
            return stored.clone();
        }
        self.inward_text(id, Spelling::Id).into()
    }

    pub(super) fn inward_text(&self, text: &str, spelling: Spelling) -> String {
        let author = self.author.as_ref().zip(self.program.as_ref());
        let respelt = author.and_then(|(author, program)| author.respell(&program.index, text, spelling));
        respelt.unwrap_or_else(|| text.to_owned())
    }

    /// A type or an id of the application's as the caller should see it.
    pub(super) fn outward_text(&self, text: String) -> String {
        let author = self.author.as_ref().zip(self.program.as_ref());
        author.and_then(|(author, program)| author.disambiguate(&program.index, &text)).unwrap_or(text)
    }
}

fn respell_all(registry: &mut Registry, respell: &mut Respell<'_>) {
    // A parameter that stands for a class or a path holds one itself.
    let mut holding_paths = KeySet::new();
    let mut noting = |text: &str, origin: &Origin, spelling| {
        if text.starts_with('%') {
            holding_paths.extend(Template::from(text).as_parameter().map(str::to_owned));
        }
        respell(text, origin, spelling)
    };
    for definition in registry.definitions.values_mut().chain(registry.generics.iter_mut().map(|it| &mut it.definition))
    {
        definition.respell(&mut noting);
    }
    for rule in &mut registry.rules {
        rule.respell(&mut noting);
    }
    for alias in registry.aliases.values_mut() {
        alias.target.respell(Spelling::Id, respell);
    }
    for (name, value) in &mut registry.parameters {
        value.respell(holding_paths.contains(name) || Processor::declared_by(name).is_some(), respell);
    }
}
