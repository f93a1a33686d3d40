//! A random graph. The build script turns it into definitions, and the tests compare the container with it.

/// One service. Direct dependencies have lower numbers; handles may lead anywhere, and so form cycles.
#[derive(Clone, Debug, Default)]
pub struct Spec {
    /// 0 can't fail, 1 can, 2 is async.
    pub constructor: u8,
    pub needs: Vec<usize>,
    pub handles: Vec<usize>,
    /// A `select` among `needs`, of which the first is chosen.
    pub is_choice: bool,
    /// It wraps the service before it, and takes over its id.
    pub is_decorator: bool,
    pub is_fresh: bool,
    pub is_scoped: bool,
    pub is_public: bool,
    pub is_eager: bool,
    /// How it gets from its constructor to its id: 0 at once, 1 moved through a generic factory, 2 as part of a tuple.
    pub detour: u8,
    /// The caller of its accessor gives its position.
    pub is_assisted: bool,
    /// 0 for none, 1 for a plain method, 2 for an async one.
    pub start: u8,
    pub shutdown: u8,
}
