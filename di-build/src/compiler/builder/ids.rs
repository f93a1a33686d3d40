//! Finds a service by any spelling of its id.

use di_source::{Diagnostic, Origin};

use super::ContainerBuilder;
use crate::codes;
use crate::compiler::reflect;
use crate::model::definition::{Alias, CONTAINER_ID, Definition, Written};

impl ContainerBuilder {
    /// The id under which a definition or an alias is stored.
    pub(crate) fn find_id(&self, id: &str) -> Option<&str> {
        let stored = |id: &str| {
            let definition = self.definitions.get_key_value(id).map(|(id, _)| id);
            definition.or_else(|| self.aliases.get_key_value(id).map(|(id, _)| id)).map(String::as_str)
        };
        stored(id).or_else(|| stored(self.spellings.get(id).or_else(|| self.spellings.get(&self.type_key(id)?))?))
    }

    /// For an id that is a type, the one spelling that all its paths share.
    pub(crate) fn type_key(&self, id: &str) -> Option<String> {
        let index = self.index.as_deref()?;
        let (ty, argument) = reflect::type_of_id(index, id)?;
        Some(index.show(&ty) + &argument.map(|name| format!(" ${name}")).unwrap_or_default())
    }

    /// The id to store under: that of an earlier spelling of the same type, if there is one.
    fn claim(&mut self, id: &str) -> String {
        let stored = self.find_id(id).unwrap_or(id).to_owned();
        if let Some(key) = self.type_key(id) {
            self.spellings.extend([key, id.to_owned()].map(|spelling| (spelling, stored.clone())));
        }
        stored
    }

    pub(crate) fn insert_definition(&mut self, id: &str, mut definition: Definition) -> &mut Definition {
        let id = &self.inward(id);
        let stored = self.claim(id);
        definition.bundle = definition.bundle.or(self.context.as_ref().map(|context| context.owner.key));
        if stored != *id && definition.parent.is_none() {
            definition.class = definition.class_or_id(id);
        }
        self.aliases.shift_remove(&stored);
        self.definitions.entry(stored).insert_entry(definition).into_mut()
    }

    pub(crate) fn insert_alias(&mut self, id: &str, alias: Alias) -> &mut Alias {
        let stored = self.claim(&self.inward(id));
        self.definitions.shift_remove(&stored);
        self.aliases.entry(stored).insert_entry(alias).into_mut()
    }

    /// The stored ids that matter on the way from this one to its service: the first, each that is a type, the last
    /// alias and the service. It stops early at a missing target or in a cycle.
    pub(crate) fn alias_chain(&self, id: &str) -> impl Iterator<Item = &str> {
        let is_plain = move |id: &&str| !id.starts_with("dyn ") && self.type_key(id).is_none();
        let next_plain = move |alias: &Alias| self.aliases.get_index_of(self.find_id(alias.target()).filter(is_plain)?);
        let next = move |id: &&str| {
            let (at, _, alias) = self.aliases.get_full(*id)?;
            match self.aliases.last_of_run(at, next_plain)? {
                last if last == at => self.find_id(alias.target()),
                last => Some(self.aliases.get_index(last)?.0.as_str()),
            }
        };
        std::iter::successors(self.find_id(id), next).take(self.aliases.len() + 1)
    }

    /// The definition that an id leads to, through any aliases.
    pub(crate) fn follow(&self, id: &str) -> Option<(&str, &Definition)> {
        let id = self.alias_chain(id).last()?;
        Some((id, self.definitions.get(id)?))
    }

    pub(crate) fn origin_of(&self, id: &str) -> Origin {
        let alias = || self.aliases.get(id).map(|alias| &alias.origin);
        self.definitions.get(id).map(|definition| &definition.origin).or_else(alias).cloned().unwrap_or_default()
    }

    /// `role` says who asks, as in "`newsletter` refers to".
    pub(crate) fn unknown_service(&self, role: &str, wanted: &Written) -> Diagnostic {
        let id = wanted.text.as_str();
        let fault = Diagnostic::error(codes::UNKNOWN_SERVICE, format!("{role} `{id}`, but there is no such service"))
            .at(&wanted.origin, "unknown service");
        if let Some(origin) = self.removed.get(id) {
            return fault
                .also(origin, "this was removed, since nothing used it then")
                .help("run the pass in an earlier phase, or make the service public");
        }
        if let Some(bare) = id.strip_prefix('@').filter(|bare| self.find_id(bare).is_some()) {
            return fault.help(format!("leave out the `@` here: `{bare}`"));
        }
        if id != ".inner" && id.ends_with(".inner") {
            return fault.help("a decorator gets the service that it wraps as '@.inner'");
        }
        let advice = match id {
            CONTAINER_ID => {
                "the container can't be injected; take a `Locator` of the services that you need".to_owned()
            }
            ".inner" => "`.inner` exists only in a service that has `decorates`".to_owned(),
            _ if id.starts_with("dyn ") => format!("bind the trait to a service: `{id}: '@some.service'`"),
            _ => "define it under `services:`".to_owned(),
        };
        let known = self.definitions.keys().chain(self.aliases.keys()).chain(self.removed.keys());
        fault.suggest(id, self.suggestions.among(known).filter(|known| !known.starts_with('.')), advice)
    }
}
