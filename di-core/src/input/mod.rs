//! Values that are settled at run time: environment variables, and whatever goes through `Deserialize` or `FromStr`.
//!
//! No message made here may hold a variable's value.

mod data;
pub mod parsed;
pub mod processors;
mod recipe;
mod rehearsal;
mod sources;

pub use data::Data;
use data::Misfit;
pub(crate) use data::convert;
pub use recipe::Recipe;
use serde::de::DeserializeOwned;
pub use sources::EnvSources;
use sources::Variables;

/// One argument that is settled at run time.
pub struct Input {
    /// How to compute it.
    pub recipe: Recipe,
    /// [`fits`], for the parameter's type.
    pub check: fn(&Data) -> Result<(), Misfit>,
    /// The parameter's type.
    pub expected: &'static str,
    /// The service that takes it, and the file and line of the value.
    pub place: &'static str,
}

/// Whether a value converts to a `T`.
pub fn fits<T: DeserializeOwned>(data: &Data) -> Result<(), Misfit> {
    convert::<T>(data).map(drop)
}

impl Input {
    pub(crate) fn has_variables(&self) -> bool {
        !self.recipe.variable_names().is_empty()
    }

    /// The value or its faults. With `cases`, it must be the name of one.
    pub(crate) fn read<T>(&self, variables: &Variables, cases: Option<&[(&str, T)]>) -> Result<Data, Vec<String>> {
        // `named` are the variables that the problem is about.
        let located = |problem: &dyn std::fmt::Display, named: &[&str]| {
            let mut message = format!("{problem} (for {})", self.place);
            for name in self.recipe.defaulted_names(variables).into_iter().filter(|name| named.contains(name)) {
                message += &format!("; `{name}` is not set, so this is its default, the parameter `env({name})`");
            }
            message
        };
        let data = self
            .recipe
            .cook(variables)
            .map_err(|faults| faults.iter().map(|fault| located(fault, &[fault.variable])).collect::<Vec<_>>())?;

        let names = self.recipe.variable_names();
        let subject = match names.as_slice() {
            [] => "the value".to_owned(),
            [name] => format!("the environment variable `{name}`"),
            names => format!("the value made from the environment variables `{}`", names.join("`, `")),
        };
        if let Some(cases) = cases {
            let cases: Vec<&str> = cases.iter().map(|(case, _)| *case).collect();
            if !convert::<String>(&data).is_ok_and(|name| cases.contains(&name.as_str())) {
                return Err(vec![located(&format!("{subject} must be one of `{}`", cases.join("`, `")), &names)]);
            }
        }
        (self.check)(&data).map_err(|misfit| {
            let detail = misfit.detail(!names.is_empty()).map(|detail| format!(": {detail}")).unwrap_or_default();
            vec![located(&format!("{subject} is not a valid `{}`{detail}", self.expected), &names)]
        })?;
        Ok(data)
    }
}
