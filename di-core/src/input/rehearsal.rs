//! Lets `cargo di env --check` judge a variable exactly as `build()` does.

use di_env::Variables;

use super::{Input, Pantry, convert};

impl Input {
    /// The value, if it is text, or its faults. With `cases`, it must be the name of one.
    pub fn rehearse(&self, variables: &Variables, cases: Option<&[&str]>) -> Result<Option<String>, Vec<String>> {
        Ok(convert(&self.read(&Pantry { variables, settings: &[] }, cases)?).ok())
    }
}
