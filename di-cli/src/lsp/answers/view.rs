//! A package as it is now, seen from one of its files.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::wiring::Wiring;
use crate::files::Files;
use crate::lsp::documents::Documents;
use crate::lsp::index::{Indexes, Target, Written};
use crate::lsp::places::Place;
use crate::lsp::projects::Project;
use crate::syntax::{Callable, Definition, File, Kind, Language, Mention, Owner, is_type};
use di_description::Parameter;

/// A longer chain of parents or aliases is a cycle, or not worth following.
const MOST_STEPS: usize = 32;

pub struct View<'a> {
    pub file: Arc<File>,
    pub files: Files,
    pub wiring: Wiring<'a>,
    pub indexes: &'a Indexes,
    secrets: &'a BTreeSet<String>,
}

/// A definition, with the file that has it.
#[derive(Clone, Copy)]
pub struct Defined<'a> {
    pub file: &'a File,
    pub definition: &'a Definition,
}

impl Defined<'_> {
    fn written(self, text: &str) -> Written {
        written(self.file, self.definition.id_span.start, text)
    }
}

pub fn written(file: &File, offset: usize, text: &str) -> Written {
    Written { text: text.to_owned(), place: Some((file.path.clone(), offset)) }
}

pub fn around<'a>(file: &'a File, mention: &Mention) -> Option<Defined<'a>> {
    Some(Defined { file, definition: file.outline().definition_of(mention)? })
}

impl<'a> View<'a> {
    pub fn new(project: &'a Project, documents: &Documents, file: Arc<File>) -> Self {
        let mut files = project.files(documents);
        files.insert(Arc::clone(&file));
        Self {
            file,
            files,
            wiring: Wiring(&project.survey.containers),
            indexes: &project.survey.indexes,
            secrets: &project.survey.secrets,
        }
    }

    pub fn mentions(&self) -> impl Iterator<Item = (&File, &Mention)> {
        self.files.iter().flat_map(|file| file.outline().mentions.iter().map(move |mention| (&**file, mention)))
    }

    /// The id that a mention of a service stands for, as the container has it.
    pub fn id(&self, file: &File, mention: &Mention) -> String {
        let text = mention.text.as_str();
        if text == ".inner"
            && let Some(decorated) = file.outline().definition_of(mention).and_then(|it| it.decorates.as_ref())
        {
            return self.wiring.stored(decorated).to_owned();
        }
        // An attribute may name a type as the code around it would.
        let may_be_relative =
            file.language == Language::Rust && (is_type(text) || text.starts_with(char::is_uppercase));
        if may_be_relative && self.wiring.behind(text).is_none() {
            let (ty, name) =
                text.split_once(" $").map_or((text, String::new()), |(ty, name)| (ty, format!(" ${name}")));
            let ty = written(file, mention.span.start, ty);
            if let Some(id) = self.indexes.ask(move |reader| reader.id_of_type(&ty)) {
                return self.wiring.stored(&(id + &name)).to_owned();
            }
        }
        self.wiring.stored(text).to_owned()
    }

    /// Where a stored id is declared. One outside a `when` comes first.
    pub fn declarations(&self, id: &str) -> Vec<(&File, &Mention)> {
        let is_it = |(_, it): &(&File, &Mention)| matches!(it.kind, Kind::Id) && self.wiring.stored(&it.text) == id;
        let mut all: Vec<_> = self.mentions().filter(is_it).collect();
        all.sort_by_key(|(file, it)| file.outline().definition_of(it).is_some_and(|it| it.is_conditional));
        all
    }

    pub fn defined(&self, id: &str) -> Option<Defined<'_>> {
        let (file, mention) = *self.declarations(self.wiring.stored(id)).first()?;
        around(file, mention)
    }

    /// Whether some run has read all files, so that nothing of the package is out of sight.
    pub fn is_complete(&self) -> bool {
        !self.wiring.0.is_empty() && self.wiring.0.iter().all(|it| it.is_complete)
    }

    /// Gives each parameter's value as it may be shown. What a parameter is passed to says whether it is a secret, so it has
    /// none while that is unknown.
    pub fn shown_values(&self) -> impl Fn(&Parameter) -> Option<String> {
        let services = self.wiring.services().filter(|it| !it.is_abstract && !it.is_settings);
        let arguments =
            services.flat_map(|it| it.arguments.iter().chain(it.calls.iter().flat_map(|call| &call.arguments)));
        let doubtful: BTreeSet<&String> =
            arguments.filter(|it| it.ty.is_none()).filter_map(|it| it.parameter.as_ref()).collect();
        move |parameter| match self.secrets.contains(&parameter.name) {
            true if !parameter.text.contains(di_source::MASK) => Some(di_source::MASK.to_owned()),
            is_secret => (is_secret || (self.is_complete() && !doubtful.contains(&parameter.name)))
                .then(|| parameter.text.clone()),
        }
    }

    pub fn at_origin(&self, origin: Option<&String>) -> Option<Place> {
        self.files.at_origin(origin?).map(|(file, span)| Place::of(&file, &span))
    }

    /// A definition, and then its parents or the service that it is an alias of.
    fn lineage<'v>(&'v self, first: Defined<'v>) -> impl Iterator<Item = Defined<'v>> {
        let next = |it: &Defined<'v>| self.defined(it.definition.parent.as_ref().or(it.definition.alias.as_ref())?);
        std::iter::successors(Some(first), next).take(MOST_STEPS)
    }

    /// What the text says, which may be newer, and else what the build has found.
    pub fn class(&self, defined: Defined<'_>) -> Option<Written> {
        let is_plain = |class: &&String| !class.contains('%');
        let of_class =
            || self.lineage(defined).find_map(|it| Some(it.written(it.definition.class.as_ref().filter(is_plain)?)));
        let id = &defined.definition.id;
        let of_id = || is_type(id).then(|| defined.written(id.split(" $").next().unwrap_or(id)));
        let found = || {
            let service = self.wiring.defined_as(id).or_else(|| Some(self.wiring.behind(id)?.1))?;
            Some(Written { text: service.class.clone()?, place: None })
        };
        of_class().or_else(of_id).or_else(found)
    }

    pub fn class_of_id(&self, id: &str) -> Option<Written> {
        let found = || Some(Written { text: self.wiring.behind(id)?.1.class.clone()?, place: None });
        self.defined(id).and_then(|it| self.class(it)).or_else(found)
    }

    pub fn owner(&self, owner: &Owner, defined: Defined<'_>) -> Option<Written> {
        match owner {
            Owner::Own => self.class(defined),
            Owner::Type(class) => Some(defined.written(class)),
            Owner::Service(id) => self.class_of_id(id),
        }
    }

    pub fn target(&self, callable: &Callable, defined: Defined<'_>) -> Option<Target> {
        match callable {
            Callable::Path(path) => Some(Target::Path(defined.written(path))),
            Callable::Function(owner, name) | Callable::Method(owner, name) => {
                Some(Target::Function(self.owner(owner, defined)?, name.clone()))
            }
        }
    }

    /// The method that a definition calls, or without a name what builds it.
    pub fn callee(&self, defined: Defined<'_>, call: Option<&String>) -> Option<Target> {
        if let Some(method) = call {
            return Some(Target::Function(self.class(defined)?, method.clone()));
        }
        match self.lineage(defined).find_map(|it| it.definition.factory.as_ref()) {
            Some(factory) => self.target(factory, defined),
            None => Some(Target::Constructor(self.class(defined)?)),
        }
    }
}
