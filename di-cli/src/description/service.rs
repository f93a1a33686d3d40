//! One service or alias. Values are text, as a service file would spell them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Deserialize, Serialize)]
pub struct Service {
    pub id: String,
    pub class: Option<String>,
    pub origin: Option<String>,
    pub bundle: Option<String>,
    pub accessor: Option<String>,
    pub public: bool,
    pub shared: bool,
    pub eager: bool,
    pub lazy: bool,
    pub synthetic: bool,
    #[serde(rename = "abstract")]
    pub is_abstract: bool,
    pub inline: bool,
    pub scope: Option<String>,
    pub deprecated: Option<String>,
    pub decorates: Option<String>,
    /// The id that it had before a decorator took it.
    pub former_id: Option<String>,
    pub constructor: Option<String>,
    pub arguments: Vec<Argument>,
    pub properties: Vec<Argument>,
    pub calls: Vec<Call>,
    pub configurator: Option<String>,
    pub select: Option<Select>,
    pub start: Option<String>,
    pub shutdown: Option<String>,
    pub tags: Vec<Tag>,
    pub dependencies: Vec<Dependency>,
    #[serde(skip_serializing)]
    pub variables: Vec<VariableUse>,
    /// Why the container doesn't have it.
    pub removed: Option<String>,
    pub changes: Vec<Change>,
}

#[derive(Deserialize, Serialize)]
pub struct Alias {
    pub id: String,
    pub target: String,
    /// At the end of all aliases.
    pub service: Option<String>,
    pub origin: Option<String>,
    pub public: bool,
    pub accessor: Option<String>,
    pub deprecated: Option<String>,
    pub removed: Option<String>,
    pub changes: Vec<Change>,
}

#[derive(Deserialize, Serialize)]
pub struct Argument {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: Option<String>,
    pub value: Option<String>,
    pub chosen: Chosen,
    /// The parameter that it is the value of.
    pub parameter: Option<String>,
    /// The tag that it collects.
    pub tag: Option<String>,
    pub origin: Option<String>,
}

/// How a parameter gets its value, or why it doesn't.
#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Chosen {
    Argument,
    Attribute,
    Bind,
    Inner,
    NamedAlias,
    TypeAlias,
    TypeId,
    OnlyCandidate,
    NoCandidate,
    Default,
    Missing,
    Ambiguous,
    PrivateToBundle,
}

impl Chosen {
    pub fn words(self) -> &'static str {
        match self {
            Self::Argument => "given",
            Self::Attribute => "from #[di]",
            Self::Bind => "from bind",
            Self::Inner => "the decorated service",
            Self::NamedAlias => "by an alias for the type and name",
            Self::TypeAlias => "by an alias for the type",
            Self::TypeId => "the type is its id",
            Self::OnlyCandidate => "the only service that fits",
            Self::NoCandidate => "optional, and no service fits",
            Self::Default => "the field's default",
            Self::Missing => "no value",
            Self::Ambiguous => "several fit",
            Self::PrivateToBundle => "private to a bundle",
        }
    }

    pub fn is_autowired(self) -> bool {
        matches!(self, Self::NamedAlias | Self::TypeAlias | Self::TypeId | Self::OnlyCandidate | Self::NoCandidate)
    }
}

#[derive(Deserialize, Serialize)]
pub struct Call {
    pub method: String,
    pub arguments: Vec<Argument>,
    pub origin: Option<String>,
}

#[derive(Deserialize, Serialize)]
pub struct Select {
    pub selector: Argument,
    pub cases: Vec<Argument>,
}

#[derive(Deserialize, Serialize)]
pub struct Tag {
    pub name: String,
    pub attributes: BTreeMap<String, String>,
    pub origin: Option<String>,
}

#[derive(Deserialize, Serialize)]
pub struct Dependency {
    /// The service or alias that is named.
    pub id: String,
    /// `None` if there is no such service.
    pub service: Option<String>,
    /// `$name`, `method($name)`, `case(name)`, `factory` or `configurator`.
    pub via: String,
    /// Whether it is what a decorator wraps.
    pub inner: bool,
    pub handle: Option<String>,
    pub tag: Option<String>,
}

impl Dependency {
    /// The case of a `select` that it is.
    pub fn case(&self) -> Option<&str> {
        self.via.strip_prefix("case(")?.strip_suffix(')')
    }

    /// Where it is passed, and what is special about that.
    pub fn manner(&self) -> String {
        let tag = self.tag.as_ref().map(|tag| format!("tag {tag}"));
        let special = [self.inner.then(|| "decorated".to_owned()), self.handle.clone(), tag];
        [self.via.clone()].into_iter().chain(special.into_iter().flatten()).collect::<Vec<_>>().join(", ")
    }
}

#[derive(Deserialize)]
pub struct VariableUse {
    pub name: String,
    /// The outermost first.
    pub processors: Vec<Processor>,
    /// `None` if it is only part of a value.
    #[serde(rename = "type")]
    pub ty: Option<String>,
    pub default: Option<String>,
    /// The default as the variable would hold it, if that is plain text and no secret.
    pub default_text: Option<String>,
    /// It is read only if this other variable isn't set.
    pub fallback_for: Option<String>,
    pub via: String,
    pub origin: Option<String>,
}

#[derive(Deserialize)]
pub struct Processor {
    pub name: String,
    pub argument: Option<String>,
}

#[derive(Deserialize, Serialize)]
pub struct Change {
    pub pass: String,
    pub built_in: bool,
    pub added: Vec<String>,
    pub removed: Vec<String>,
}

impl Service {
    pub fn class(&self) -> &str {
        self.class.as_deref().unwrap_or_default()
    }

    /// What sets it apart from a plain shared service, in a word or two each.
    pub fn traits(&self) -> Vec<String> {
        let flags = [
            (self.eager, "eager"),
            (self.lazy, "lazy"),
            (!self.shared, "not shared"),
            (self.synthetic, "synthetic"),
            (self.is_abstract, "abstract"),
            (self.inline, "inline"),
            (self.select.is_some(), "chosen at run time"),
            (self.deprecated.is_some(), "deprecated"),
        ];
        let named = [("scope", &self.scope), ("decorates", &self.decorates), ("bundle", &self.bundle)];
        let flags = flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, word)| word.to_owned());
        flags.chain(named.into_iter().filter_map(|(key, name)| Some(format!("{key} {}", name.as_ref()?)))).collect()
    }
}
