use di_env::settings::Loaded;
use di_env::{Unusable, Variables};

use super::processors::{Processed, Refusal};
use super::{Data, Pantry};

/// How to compute a value. The build script has parsed everything; a variable's value is only ever data.
pub enum Recipe {
    /// Null.
    Null,
    /// A boolean.
    Bool(bool),
    /// A whole number.
    Int(i128),
    /// Any other number.
    Float(f64),
    /// Text.
    Text(&'static str),
    /// A list.
    List(&'static [Recipe]),
    /// A map.
    Map(&'static [(&'static str, Recipe)]),
    /// Text made of parts.
    Join(&'static [Recipe]),
    /// A variable, and its `env(NAME)` parameter if there is one.
    Variable(&'static str, Option<&'static Recipe>),
    /// The position of a settings service, a path in it, and how to read what is there.
    Setting(usize, &'static str, fn(&Loaded) -> Result<Data, &'static str>),
    /// A processor such as `int:`. Its error says what the value is not.
    Process(fn(Data) -> Processed, &'static Recipe),
    /// Like `Process`, for one that makes something of null.
    Cast(fn(Data) -> Processed, &'static Recipe),
    /// `defined:`
    Defined(&'static Recipe),
    /// `key:name:`
    Key(&'static str, &'static Recipe),
    /// `default:parameter:`, with the fallback first.
    Default(&'static Recipe, &'static Recipe),
    /// `resolve:`, with the parameters that it can fill in.
    Resolve(&'static [(&'static str, Recipe)], &'static Recipe),
}

/// What a value is read from.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Variable(&'static str),
    /// With the position of its service.
    Setting(usize, &'static str),
}

impl Subject {
    pub fn name(&self) -> &'static str {
        let (Self::Variable(name) | Self::Setting(_, name)) = self;
        name
    }

    /// The line that sets it, or for a setting its variable.
    pub(super) fn place(&self, pantry: &Pantry<'_>) -> Option<String> {
        match *self {
            Self::Variable(name) => {
                pantry.variables.place(name).map(|(file, line)| format!("{}:{line}", file.display()))
            }
            Self::Setting(position, path) => pantry.settings.get(position)?.as_ref()?.merged.as_ref()?.place(path),
        }
    }
}

pub struct Fault {
    pub subject: Option<Subject>,
    pub problem: Problem,
}

pub enum Problem {
    Unset,
    /// A key or a file is absent. `default:` makes up for that too.
    Missing(String),
    Malformed(String),
    /// Its file has a fault, which is in the same report.
    Reported,
}

impl Problem {
    pub fn words(&self) -> Option<String> {
        match self {
            Self::Unset => Some("is not set".to_owned()),
            Self::Missing(words) | Self::Malformed(words) => Some(words.clone()),
            Self::Reported => None,
        }
    }
}

type Cooked<T> = Result<T, Vec<Fault>>;

impl Recipe {
    pub(super) fn cook(&self, pantry: &Pantry<'_>) -> Cooked<Data> {
        Ok(match self {
            Self::Null => Data::Null,
            Self::Bool(flag) => Data::Bool(*flag),
            Self::Int(number) => Data::Int(*number),
            Self::Float(number) => Data::Float(*number),
            Self::Text(text) => Data::Text((*text).to_owned()),
            Self::List(items) => Data::List(each(items.iter().map(|item| item.cook(pantry)))?),
            Self::Map(entries) => {
                Data::Map(each(entries.iter().map(|(key, value)| Ok(((*key).to_owned(), value.cook(pantry)?))))?)
            }
            Self::Join(parts) => Data::Text(each(parts.iter().map(|part| part.cook_text(pantry)))?.concat()),
            Self::Variable(name, default) => match (pantry.variables.get(name), default) {
                (Ok(Some(value)), _) => Data::Text(value),
                (Ok(None), Some(default)) => default.cook(pantry)?,
                (Ok(None), None) => return Err(self.fault(Problem::Unset)),
                (Err(Unusable::NotUnicode), _) => return Err(self.malformed("is not valid Unicode")),
                (Err(Unusable::Reported), _) => return Err(self.fault(Problem::Reported)),
            },
            Self::Setting(position, _, read) => match pantry.settings.get(*position) {
                Some(Some(settings)) => read(settings).map_err(|problem| self.malformed(problem))?,
                _ => return Err(self.fault(Problem::Reported)),
            },
            Self::Process(process, inner) | Self::Cast(process, inner) => {
                let apply = |data| {
                    process(data).map_err(|refusal| match refusal {
                        Refusal::Missing(words) => self.fault(Problem::Missing(words)),
                        Refusal::Malformed(words) => self.malformed(words),
                    })
                };
                match inner.cook(pantry)? {
                    Data::Null if matches!(self, Self::Cast(..)) => Data::NullOr(Box::new(apply(Data::Null)?)),
                    Data::Null => Data::Null,
                    Data::NullOr(data) => apply(*data).map_or(Data::Null, |data| Data::NullOr(Box::new(data))),
                    data => apply(data)?,
                }
            }
            Self::Key(key, inner) => match inner.cook(pantry)? {
                Data::Map(entries) => entries.into_iter().find(|(name, _)| name == key).map(|(_, value)| value),
                Data::List(items) => key.parse().ok().and_then(|position| items.into_iter().nth(position)),
                _ => return Err(self.malformed(format!("is not a map or a list, so it has no key `{key}`"))),
            }
            .ok_or_else(|| self.fault(Problem::Missing(format!("has no key `{key}`"))))?,
            Self::Default(fallback, inner) => match inner.content(pantry)? {
                Some(data) => data,
                None => fallback.cook(pantry)?,
            },
            Self::Defined(inner) => Data::Bool(inner.content(pantry)?.is_some()),
            Self::Resolve(parameters, inner) => match inner.cook(pantry)? {
                Data::Null => Data::NullOr(Box::new(Data::Text(String::new()))),
                data => {
                    let text = data.into_text().map_err(|problem| self.malformed(problem))?;
                    Data::Text(self.fill_in(&text, parameters, pantry)?)
                }
            },
        })
    }

    /// `None` if the value is absent, null or empty text.
    fn content(&self, pantry: &Pantry<'_>) -> Cooked<Option<Data>> {
        match self.cook(pantry) {
            Ok(data) => Ok(Some(data).filter(|data| !data.is_null() && !data.is_empty_text())),
            Err(faults) if faults.iter().all(|it| matches!(it.problem, Problem::Unset | Problem::Missing(_))) => {
                Ok(None)
            }
            Err(faults) => Err(faults),
        }
    }

    fn cook_text(&self, pantry: &Pantry<'_>) -> Cooked<String> {
        self.cook(pantry)?.into_text().map_err(|problem| self.malformed(problem))
    }

    fn fill_in(&self, mut text: &str, parameters: &[(&str, Recipe)], pantry: &Pantry<'_>) -> Cooked<String> {
        let mut filled = String::new();
        while let Some((before, after)) = text.split_once('%') {
            filled.push_str(before);
            text = match after.split_once('%').filter(|(name, _)| !name.contains(char::is_whitespace)) {
                None | Some(("", _)) => {
                    filled.push('%');
                    after.strip_prefix('%').unwrap_or(after)
                }
                Some((name, rest)) => {
                    let known = parameters.iter().find(|(known, _)| *known == name);
                    let (_, value) =
                        known.ok_or_else(|| self.malformed("names a parameter that `resolve:` can't fill in"))?;
                    filled.push_str(&value.cook_text(pantry)?);
                    rest
                }
            };
        }
        Ok(filled + text)
    }

    /// The variables and settings that the value depends on, each once.
    pub(super) fn subjects(&self) -> Vec<Subject> {
        self.subjects_where(&|_| true)
    }

    /// The variables for which their `env(NAME)` parameter stands in.
    pub(super) fn defaulted(&self, variables: &Variables) -> Vec<Subject> {
        self.subjects_where(
            &|it| matches!(it, Self::Variable(name, Some(_)) if matches!(variables.get(name), Ok(None))),
        )
    }

    fn subjects_where(&self, test: &dyn Fn(&Self) -> bool) -> Vec<Subject> {
        let parts: Vec<&Recipe> = match self {
            Self::Variable(name, _) if test(self) => return vec![Subject::Variable(name)],
            Self::Setting(position, path, _) if test(self) => return vec![Subject::Setting(*position, path)],
            Self::List(parts) | Self::Join(parts) => parts.iter().collect(),
            Self::Map(entries) => entries.iter().map(|(_, value)| value).collect(),
            Self::Process(_, inner) | Self::Cast(_, inner) | Self::Defined(inner) => vec![inner],
            Self::Key(_, inner) | Self::Resolve(_, inner) => vec![inner],
            Self::Default(fallback, inner) => vec![inner, fallback],
            _ => Vec::new(),
        };
        let mut subjects = Vec::new();
        for subject in parts.into_iter().flat_map(|part| part.subjects_where(test)) {
            if !subjects.contains(&subject) {
                subjects.push(subject);
            }
        }
        subjects
    }

    fn malformed(&self, problem: impl Into<String>) -> Vec<Fault> {
        self.fault(Problem::Malformed(problem.into()))
    }

    fn fault(&self, problem: Problem) -> Vec<Fault> {
        vec![Fault { subject: self.subjects().first().copied(), problem }]
    }
}

/// Like `collect`, but with every fault and not only the first.
fn each<T>(results: impl Iterator<Item = Cooked<T>>) -> Cooked<Vec<T>> {
    let (mut values, mut faults) = (Vec::new(), Vec::new());
    for result in results {
        match result {
            Ok(value) => values.push(value),
            Err(more) => faults.extend(more),
        }
    }
    if faults.is_empty() { Ok(values) } else { Err(faults) }
}
