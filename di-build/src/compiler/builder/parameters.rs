//! What a build script or a pass can do with parameters.

use di_source::{Error, Origin};

use super::ContainerBuilder;
use crate::model::definition::Value;
use crate::model::parameters;
use crate::model::text::Processor;

impl ContainerBuilder {
    /// Makes `%env(name:VARIABLE)%` call the function at this path, like the parameter `env_processor(name)`.
    ///
    /// It takes a `&str`, and returns anything that implements `Serialize`, perhaps in a `Result`. Only an error of the
    /// type `&'static str` is shown, since any other may hold the variable's value.
    #[track_caller]
    pub fn add_env_processor(&mut self, name: &str, function: &str) -> &mut Self {
        self.set_parameter(Processor::parameter_for(name), function)
    }

    /// Sets a parameter.
    #[track_caller]
    pub fn set_parameter(&mut self, name: impl Into<String>, value: impl Into<Value>) -> &mut Self {
        self.registry.set_parameter(name.into(), value.into().placed(&Origin::caller()));
        self
    }

    /// Whether there is such a parameter.
    pub fn has_parameter(&self, name: &str) -> bool {
        self.registry.lookups.parameter(name);
        self.registry.parameters.contains_key(name)
    }

    /// A parameter's value, with the parameters inside it filled in. [`Value::deserialize_into`] converts it.
    ///
    /// # Errors
    ///
    /// There is no such parameter, or one that it uses is faulty.
    #[track_caller]
    pub fn parameter(&self, name: &str) -> Result<Value, Error> {
        self.registry.lookups.parameter(name);
        let mut resolver = self.registry.resolver();
        match resolver.parameter(name) {
            Some(value) if resolver.faults.is_empty() => Ok(value),
            Some(_) => Err(resolver.faults.into_iter().collect()),
            None => Err(parameters::unknown(name, &Origin::caller(), self.registry.parameters.keys()).into()),
        }
    }

    /// The parameters, each as it stands now.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> {
        self.registry.parameters.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// The parameters, to change their values.
    pub fn parameters_mut(&mut self) -> impl ExactSizeIterator<Item = (&str, &mut Value)> {
        self.registry.parameters.iter_mut().map(|(name, value)| (name.as_str(), value))
    }

    /// Removes a parameter, and returns its value.
    pub fn remove_parameter(&mut self, name: &str) -> Option<Value> {
        self.registry.parameters.shift_remove(name)
    }
}
