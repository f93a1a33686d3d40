use di_source::Origin;

use crate::model::text::{Id, Written};

/// Another id for a service. With an id like `dyn Trait`, it binds the trait.
#[derive(Clone, Debug)]
pub struct Alias {
    pub(crate) origin: Origin,
    pub(crate) target: Written<Id>,
    pub(crate) is_public: bool,
    pub(crate) deprecation: Option<String>,
    /// Autowiring made it, since only one service implements the trait.
    pub(crate) is_implied: bool,
}

impl Alias {
    pub(crate) fn new(origin: &Origin, target: Written<Id>) -> Self {
        Self { origin: origin.clone(), target, is_public: false, deprecation: None, is_implied: false }
    }

    /// Where it was written.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// Has errors about it and its target point here.
    pub fn set_origin(&mut self, origin: &Origin) -> &mut Self {
        self.origin = origin.clone();
        self.target.origin = origin.clone();
        self
    }

    /// Where its target is named.
    pub fn target_origin(&self) -> &Origin {
        &self.target.origin
    }

    /// The id that it stands for.
    pub fn target(&self) -> &str {
        &self.target.text
    }

    /// Makes it stand for another id.
    #[track_caller]
    pub fn set_target(&mut self, id: impl Into<String>) -> &mut Self {
        self.target = Written::by_caller(id.into());
        self
    }

    /// Whether the container has an accessor for it.
    pub fn is_public(&self) -> bool {
        self.is_public
    }

    /// Gives it an accessor.
    pub fn set_public(&mut self, public: bool) -> &mut Self {
        self.is_public = public;
        self
    }

    /// What its users are told, if it is deprecated.
    pub fn deprecation(&self) -> Option<&str> {
        self.deprecation.as_deref()
    }

    /// With some advice, warns each service that uses it.
    pub fn set_deprecation(&mut self, advice: Option<&str>) -> &mut Self {
        self.deprecation = advice.map(str::to_owned);
        self
    }
}
