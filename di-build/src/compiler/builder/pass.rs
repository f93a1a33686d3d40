//! What a pass is, and when it runs.

use std::rc::Rc;

use di_source::Error;

use super::{BundleCrate, ContainerBuilder};

/// A step that reads and rewrites the definitions before the container is generated.
///
/// ```
/// use di_build::{CompilerPass, ContainerBuilder, Error, Reference};
///
/// struct Transports;
///
/// impl CompilerPass for Transports {
///     fn process(&self, container: &mut ContainerBuilder) -> Result<(), Error> {
///         for tagged in container.find_tagged("transport") {
///             let alias: String = tagged.attribute("alias")?;
///             container.definition_mut("chain")?.add_call("add", (alias, Reference::new(tagged.id())));
///         }
///         Ok(())
///     }
/// }
/// ```
///
/// A function with the signature of `process`, without `self`, is a pass too.
pub trait CompilerPass {
    /// Does the work.
    ///
    /// # Errors
    ///
    /// An error stops the build after this phase. To report a fault and go on, use [`ContainerBuilder::report`].
    fn process(&self, container: &mut ContainerBuilder) -> Result<(), Error>;
}

impl<F: Fn(&mut ContainerBuilder) -> Result<(), Error>> CompilerPass for F {
    fn process(&self, container: &mut ContainerBuilder) -> Result<(), Error> {
        self(container)
    }
}

/// When a pass runs. The phases run in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Phase {
    /// Definitions are as written. Stacks, attributes and `_instanceof` are applied at priority 100.
    BeforeOptimization,
    /// Parents, parameters, decorators, autowiring and tagged collections are resolved at priority 0.
    Optimize,
    /// Everything is resolved, and nothing is removed yet.
    BeforeRemoving,
    /// Abstract and unused private services are removed at priority 0.
    Remove,
    /// Only what the container will have is left.
    AfterRemoving,
}

impl Phase {
    pub(crate) const ALL: [Self; 5] =
        [Self::BeforeOptimization, Self::Optimize, Self::BeforeRemoving, Self::Remove, Self::AfterRemoving];
}

#[derive(Clone)]
pub struct Scheduled {
    pub name: &'static str,
    pub kind: PassKind,
    pub phase: Phase,
    pub priority: i32,
    pub pass: Rc<dyn CompilerPass>,
    /// The bundle that added it.
    pub bundle: Option<BundleCrate>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum PassKind {
    User,
    BuiltIn,
    /// The built-in pass that removes what is unused.
    Removal,
}

impl ContainerBuilder {
    /// Adds a pass to the first phase, with priority 0. It sees definitions with their attributes and `_instanceof`
    /// applied, and otherwise as they were written.
    pub fn add_pass(&mut self, pass: impl CompilerPass + 'static) -> &mut Self {
        self.add_pass_at(Phase::BeforeOptimization, 0, pass)
    }

    /// Adds a pass to a phase. A higher priority runs earlier, and equal ones run in the order added.
    pub fn add_pass_at(&mut self, phase: Phase, priority: i32, pass: impl CompilerPass + 'static) -> &mut Self {
        let bundle = self.author.as_ref().map(|author| author.bundle);
        let name = std::any::type_name_of_val(&pass);
        self.passes.push(Scheduled { name, kind: PassKind::User, phase, priority, pass: Rc::new(pass), bundle });
        self
    }
}
