//! Values that are settled at run time: environment variables, settings inside text, and whatever goes through
//! `Deserialize` or `FromStr`.
//!
//! No message made here may hold the value of a variable or of a setting.

mod data;
pub mod limits;
mod misfit;
pub mod parsed;
pub mod processors;
mod recipe;
mod rehearsal;
mod urls;

pub use data::{Data, convert};
use di_env::Variables;
use di_env::settings::Loaded;
pub use misfit::Misfit;
pub use recipe::Recipe;
use recipe::{Fault, Problem, Subject};
use serde::de::DeserializeOwned;

/// One argument that is settled at run time.
pub struct Input {
    /// How to compute it.
    pub recipe: Recipe,
    /// [`fits`], for the parameter's type.
    pub check: fn(&Data) -> Result<(), Misfit>,
    /// The parameter's type, or for a limit the bundle's setting.
    pub expected: &'static str,
    /// The service that takes it, and the file and line of the value.
    pub place: &'static str,
    /// What it is for.
    pub purpose: Purpose,
    /// Whether a secret is written in it.
    pub is_secret: bool,
}

/// What an [`Input`] is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// An argument that must have a value.
    Required,
    /// One for which null will do.
    Optional,
    /// It only checks what another input passes on.
    Limit,
}

/// What values are made from.
pub(crate) struct Pantry<'a> {
    pub variables: &'a Variables,
    /// `None` for settings that are faulty.
    pub settings: &'a [Option<Loaded>],
}

/// Whether a value converts to a `T`.
pub fn fits<T: DeserializeOwned>(data: &Data) -> Result<(), Misfit> {
    convert::<T>(data).map(drop)
}

impl Input {
    pub(crate) fn has_variables(&self) -> bool {
        self.recipe.subjects().iter().any(|subject| matches!(subject, Subject::Variable(_)))
    }

    pub(crate) fn has_source_of(&self, other: &Self) -> bool {
        self.recipe.subjects().iter().any(|subject| other.recipe.subjects().contains(subject))
    }

    /// The value or its faults, of which there are none if they are reported elsewhere. With `cases`, it must be the
    /// name of one.
    pub(crate) fn read(&self, pantry: &Pantry<'_>, cases: Option<&[&str]>) -> Result<Data, Vec<String>> {
        let explain = |faults: Vec<Fault>| faults.iter().filter_map(|it| self.explain(it, pantry)).collect::<Vec<_>>();
        let data = self.recipe.cook(pantry).map_err(explain)?;
        let subjects = self.recipe.subjects();
        let refuse = |problem: String| Err(vec![self.located(&problem, &subjects, pantry)]);
        if let Some(cases) = cases
            && !convert::<String>(&data).is_ok_and(|name| cases.contains(&name.as_str()))
        {
            return refuse(format!("must be one of `{}`", cases.join("`, `")));
        }
        let Err(misfit) = (self.check)(&data) else { return Ok(data) };
        if data.is_null() && !subjects.is_empty() {
            return refuse(format!("gives null here, which is not a valid `{}`", self.expected));
        }
        let detail = misfit.detail(self.is_secret || !subjects.is_empty());
        refuse(format!("is not a valid `{}`{}", self.expected, detail.map(|it| format!(": {it}")).unwrap_or_default()))
    }

    fn explain(&self, fault: &Fault, pantry: &Pantry<'_>) -> Option<String> {
        let message = self.located(&fault.problem.words()?, fault.subject.as_slice(), pantry);
        Some(match (&fault.problem, fault.subject) {
            (Problem::Unset, Some(Subject::Variable(name))) if self.purpose == Purpose::Optional => {
                format!("{message}; if it may be absent, write `%env(default::{name})%`")
            }
            _ => message,
        })
    }

    fn located(&self, problem: &str, subjects: &[Subject], pantry: &Pantry<'_>) -> String {
        let names = |subjects: &[Subject]| subjects.iter().map(Subject::name).collect::<Vec<_>>().join("`, `");
        let mut message = match subjects {
            [] => "the value".to_owned(),
            [Subject::Variable(name)] => format!("the environment variable `{name}`"),
            [Subject::Setting(_, path)] => format!("the setting `{path}`"),
            all if all.iter().all(|it| matches!(it, Subject::Variable(_))) => {
                format!("the value made from the environment variables `{}`", names(all))
            }
            all => format!("the value made from `{}`", names(all)),
        };
        message += &format!(" {problem} (for {})", self.place);
        for subject in subjects {
            let name = subject.name();
            if self.recipe.defaulted(pantry.variables).contains(subject) {
                message += &format!("; `{name}` is not set, so this is its default, the parameter `env({name})`");
            } else if let Some(place) = subject.place(pantry) {
                message += &format!("; `{name}` comes from {place}");
            }
        }
        message
    }
}
