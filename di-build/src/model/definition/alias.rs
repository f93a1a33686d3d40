use di_source::Origin;

use super::Written;

/// Another id for a service. With an id like `dyn Trait`, it binds the trait.
#[derive(Clone, Debug)]
pub struct Alias {
    pub(crate) origin: Origin,
    pub(crate) target: Written,
    pub(crate) is_public: bool,
    pub(crate) deprecation: Option<String>,
}

impl Alias {
    pub(crate) fn new(origin: &Origin, target: Written) -> Self {
        Self { origin: origin.clone(), target, is_public: false, deprecation: None }
    }

    /// Where it was written.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The id that it stands for.
    pub fn target(&self) -> &str {
        &self.target.text
    }

    /// Makes it stand for another id.
    #[track_caller]
    pub fn set_target(&mut self, id: impl Into<String>) -> &mut Self {
        self.target = Written::by_caller(id);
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
}
