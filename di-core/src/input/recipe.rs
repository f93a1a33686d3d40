use std::fmt;

use super::{Data, Variables};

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
    /// A processor such as `int:`. Its error says what the value is not.
    Process(fn(Data) -> Result<Data, String>, &'static Recipe),
    /// `key:name:`
    Key(&'static str, &'static Recipe),
    /// `default:parameter:`, with the fallback first.
    Default(&'static Recipe, &'static Recipe),
    /// `resolve:`, with the parameters that it can fill in.
    Resolve(&'static [(&'static str, Recipe)], &'static Recipe),
}

pub struct Fault {
    pub variable: &'static str,
    /// `None` if the value is absent, which `default:` makes up for.
    malformed: Option<String>,
    key: Option<&'static str>,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the environment variable `{}` ", self.variable)?;
        match (&self.malformed, self.key) {
            (Some(problem), _) => f.write_str(problem),
            (None, Some(key)) => write!(f, "has no key `{key}`"),
            (None, None) => f.write_str("is not set"),
        }
    }
}

type Cooked<T> = Result<T, Vec<Fault>>;

impl Recipe {
    pub(super) fn cook(&self, variables: &Variables) -> Cooked<Data> {
        Ok(match self {
            Self::Null => Data::Null,
            Self::Bool(flag) => Data::Bool(*flag),
            Self::Int(number) => Data::Int(*number),
            Self::Float(number) => Data::Float(*number),
            Self::Text(text) => Data::Text((*text).to_owned()),
            Self::List(items) => Data::List(each(items.iter().map(|item| item.cook(variables)))?),
            Self::Map(entries) => {
                Data::Map(each(entries.iter().map(|(key, value)| Ok(((*key).to_owned(), value.cook(variables)?))))?)
            }
            Self::Join(parts) => Data::Text(each(parts.iter().map(|part| part.cook_text(variables)))?.concat()),
            Self::Variable(name, default) => match (variables.get(name), default) {
                (Ok(Some(value)), _) => Data::Text(value),
                (Ok(None), Some(default)) => default.cook(variables)?,
                (Ok(None), None) => return Err(self.fault(None, None)),
                (Err(_), _) => return Err(self.malformed("is not valid Unicode")),
            },
            Self::Process(process, inner) => match inner.cook(variables)? {
                Data::Null => Data::Null,
                data => process(data).map_err(|problem| self.malformed(problem))?,
            },
            Self::Key(key, inner) => match inner.cook(variables)? {
                Data::Map(entries) => entries.into_iter().find(|(name, _)| name == key).map(|(_, value)| value),
                Data::List(items) => key.parse().ok().and_then(|position| items.into_iter().nth(position)),
                _ => return Err(self.malformed(format!("is not a map or a list, so it has no key `{key}`"))),
            }
            .ok_or_else(|| self.fault(None, Some(key)))?,
            Self::Default(fallback, inner) => match inner.cook(variables) {
                Ok(Data::Null) => fallback.cook(variables)?,
                Ok(Data::Text(text)) if text.is_empty() => fallback.cook(variables)?,
                Err(faults) if faults.iter().all(|fault| fault.malformed.is_none()) => fallback.cook(variables)?,
                other => other?,
            },
            Self::Resolve(parameters, inner) => {
                Data::Text(self.fill_in(&inner.cook_text(variables)?, parameters, variables)?)
            }
        })
    }

    fn cook_text(&self, variables: &Variables) -> Cooked<String> {
        self.cook(variables)?.into_text().map_err(|problem| self.malformed(problem))
    }

    fn fill_in(&self, mut text: &str, parameters: &[(&str, Recipe)], variables: &Variables) -> Cooked<String> {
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
                    filled.push_str(&value.cook_text(variables)?);
                    rest
                }
            };
        }
        Ok(filled + text)
    }

    /// The variables that the value depends on, each once.
    pub(super) fn variable_names(&self) -> Vec<&'static str> {
        self.names_where(&|_, _| true)
    }

    /// Those of them for which their `env(NAME)` parameter stands in.
    pub(super) fn defaulted_names(&self, variables: &Variables) -> Vec<&'static str> {
        self.names_where(&|name, has_default| has_default && matches!(variables.get(name), Ok(None)))
    }

    fn names_where(&self, test: &dyn Fn(&str, bool) -> bool) -> Vec<&'static str> {
        let parts: Vec<&Recipe> = match self {
            Self::Variable(name, default) if test(name, default.is_some()) => return vec![name],
            Self::List(parts) | Self::Join(parts) => parts.iter().collect(),
            Self::Map(entries) => entries.iter().map(|(_, value)| value).collect(),
            Self::Process(_, inner) | Self::Key(_, inner) | Self::Resolve(_, inner) => vec![inner],
            Self::Default(fallback, inner) => vec![inner, fallback],
            _ => Vec::new(),
        };
        let mut names = Vec::new();
        for name in parts.into_iter().flat_map(|part| part.names_where(test)) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    fn malformed(&self, problem: impl Into<String>) -> Vec<Fault> {
        self.fault(Some(problem.into()), None)
    }

    fn fault(&self, malformed: Option<String>, key: Option<&'static str>) -> Vec<Fault> {
        vec![Fault { variable: self.variable_names().first().copied().unwrap_or_default(), malformed, key }]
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
