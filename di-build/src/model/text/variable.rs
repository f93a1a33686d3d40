//! What stands between `%env(` and `)%`.

/// An environment variable with its processors, as in `int:default:port:PORT`. The plan refuses a malformed one.
#[derive(Clone)]
pub struct Variable {
    text: String,
    pub name: String,
    /// The outermost first.
    pub processors: Vec<Processor>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Processor {
    /// `key:NAME:`. `None` if the key is missing.
    Key(Option<String>),
    /// `default:PARAMETER:`, where an empty name stands for null. `None` if the name is missing.
    Default(Option<String>),
    Resolve,
    /// Any other takes nothing but the value: `int`, `json`, or one of the user's.
    Unary(String),
}

behaves_as_text!(Variable);

impl Variable {
    pub fn parse(text: String) -> Self {
        let mut words = text.split(':').map(str::to_owned);
        let name = words.next_back().unwrap_or_default();
        let mut processors = Vec::new();
        while let Some(word) = words.next() {
            processors.push(match word.as_str() {
                "key" => Processor::Key(words.next()),
                "default" => Processor::Default(words.next()),
                "resolve" => Processor::Resolve,
                _ => Processor::Unary(word),
            });
        }
        Self { text, name, processors }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The name of the parameter that stands in for the variable if it isn't set.
    pub fn default_parameter(&self) -> String {
        format!("env({})", self.name)
    }

    /// All parameters that may stand in for it, in the order in which they are tried. An empty name stands for null.
    pub fn fallbacks(&self) -> Vec<String> {
        let mut names = vec![self.default_parameter()];
        for processor in self.processors.iter().rev() {
            if let Processor::Default(Some(name)) = processor {
                names.push(name.clone());
            }
        }
        names
    }

    /// Whether a parameter with this name is some variable's [`default_parameter`](Self::default_parameter).
    pub fn is_default_parameter(name: &str) -> bool {
        name.starts_with("env(")
    }
}

impl Processor {
    const PARAMETER_START: &str = "env_processor(";

    pub fn name(&self) -> &str {
        match self {
            Self::Key(_) => "key",
            Self::Default(_) => "default",
            Self::Resolve => "resolve",
            Self::Unary(name) => name,
        }
    }

    pub fn argument(&self) -> Option<&str> {
        match self {
            Self::Key(argument) | Self::Default(argument) => argument.as_deref(),
            Self::Resolve | Self::Unary(_) => None,
        }
    }

    /// The name of the parameter that holds the path of a user's processor.
    pub fn parameter_for(name: &str) -> String {
        format!("{}{name})", Self::PARAMETER_START)
    }

    /// The processor that a parameter with this name declares.
    pub fn declared_by(parameter: &str) -> Option<&str> {
        parameter.strip_prefix(Self::PARAMETER_START)?.strip_suffix(')')
    }
}

#[cfg(test)]
mod tests {
    use super::{Processor, Variable};

    #[test]
    fn an_argument_belongs_to_its_processor_and_the_last_word_is_the_name() {
        let variable = Variable::from("key:default:default::json:DSN");
        let (key, null) = (Processor::Key(Some("default".into())), Processor::Default(Some(String::new())));
        assert_eq!(variable.processors, [key, null, Processor::Unary("json".into())]);
        assert_eq!(variable.fallbacks(), ["env(DSN)", ""]);

        let lacking = Variable::from("key:DSN");
        assert_eq!((lacking.name.as_str(), &lacking.processors[..]), ("DSN", &[Processor::Key(None)][..]));
    }
}
