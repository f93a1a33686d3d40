//! Lets `cargo di env --check` judge a variable exactly as `build()` does.

use super::{EnvSources, Input, convert};

impl Input {
    /// The value, if it is text, or its faults. With `cases`, it must be the name of one.
    pub fn rehearse(&self, sources: EnvSources, cases: Option<&[(&str, ())]>) -> Result<Option<String>, Vec<String>> {
        let variables = sources.open().map_err(|error| vec![error.to_string()])?;
        Ok(convert(&self.read(&variables, cases)?).ok())
    }
}
